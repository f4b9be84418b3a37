namespace MtlSi.Statistics.Preprocessing;

/// <summary>A kept predictor: a numeric covariate, or one level of a factor against its reference.</summary>
internal sealed record KeptTerm(string Name, int Covariate, string? Level = null);

/// <summary>The whole data on one stack of rows.</summary>
/// <param name="Features">The predictors, or their principal component scores (rows x p).</param>
/// <param name="Covariates">What is adjusted for, beside the intercept.</param>
/// <param name="Tasks">The tasks' names.</param>
/// <param name="Responses">Each task's working response on every row; NaN marks a row that is not the task's.</param>
/// <param name="Subjects">The subject of each row, numbered from 0. A subject has at most one row in a task.</param>
/// <param name="Clusters">The cluster of each row, for robust errors; null makes each subject one.</param>
internal sealed record Sample(
    IMatrixSource Features,
    CovariateColumn[] Covariates,
    string[] Tasks,
    double[][] Responses,
    int[] Subjects,
    int[]? Clusters = null)
{
    /// <summary>The features' names. By default x1, x2, ...</summary>
    public string[] Names
    {
        get => field ??= [.. Enumerable.Range(1, Features.Columns).Select(number => $"x{number}")];
        init;
    }

    /// <summary>What keys the features' draws, if not their names in any letter case.</summary>
    public string[]? DrawKeys { get; init; }

    /// <summary>The responses in their families, if those are not all Gaussian.</summary>
    public Response[] Observed
    {
        get => field ??= Array.ConvertAll(Responses, values => new Response(ResponseFamily.Gaussian, values));
        init;
    }

    /// <summary>The covariates, or levels of them, that get an interval.</summary>
    public KeptTerm[] Kept { get; init; } = [];

    /// <summary>Each row's sampling weight, above 0; null if all count alike.</summary>
    public double[]? Weights { get; init; }

    /// <summary>The features that belong together. Any other is a term by itself.</summary>
    public ModelTerm[] Terms { get; init; } = [];

    /// <summary>The same rows with other features, which form no terms.</summary>
    public Sample WithFeatures(IMatrixSource features, string[] names) =>
        this with { Features = features, Names = names, Terms = [] };

    /// <summary>The sample as one task's fit sees it, with that task's own covariates in effect.</summary>
    public Sample ForTask(int task)
    {
        var own = OwnCovariates(task);
        var covariates = Covariates.Select((one, c) => own.Contains(c) ? one with { Tasks = null } : one);
        return own is [] ? this : this with { Covariates = [.. covariates] };
    }

    public int[] OwnCovariates(int task) =>
        Array.FindAll(Arrays.Indices(Covariates.Length), c => Covariates[c].Tasks?.Contains(Tasks[task]) == true);

    public Observations At(int[] rows) =>
        new(rows, Subjects.At(rows), (Clusters ?? Subjects).At(rows), Weights?.At(rows));

    /// <summary>A kept predictor's values, or the indicator of its level.</summary>
    public double[] ValuesOf(KeptTerm term, int[] rows) => Covariates[term.Covariate].Numbers?.At(rows)
        ?? Array.ConvertAll(rows, row => Covariates[term.Covariate].Levels![row] == term.Level ? 1.0 : 0);

    /// <summary>The same for any predictor that gets an interval, by its name.</summary>
    public double[] ValuesOf(string predictor, bool isKept, int[] rows) => isKept
        ? ValuesOf(Kept.First(term => term.Name == predictor), rows)
        : Matrices.Read(Features, rows, Array.IndexOf(Names, predictor), 1).Values;

    /// <summary>Those of the given rows that have the task's response.</summary>
    public int[] RowsOf(int task, int[] rows)
    {
        var response = Responses[task];
        List<int> own = [];
        foreach (var row in rows)
        {
            if (!double.IsNaN(response[row]))
                own.Add(row);
        }

        return [.. own];
    }
}
