using System.Collections.Concurrent;

namespace MtlSi.Statistics.Preprocessing;

/// <summary>
/// The tasks' designs on some rows of a sample. They depend on which responses are missing, not on their values, so
/// the replications of a simulation share them.
/// </summary>
internal sealed class TrainingSet
{
    // One degree of freedom for a predictor, and one for the noise.
    private const int LeastFreedom = 2;

    private readonly int[] designOfTask;
    private readonly ConcurrentDictionary<int[], Lazy<ExtendedRows[]>> extensions = new();

    public TrainingSet(Sample sample, int[] rows)
        : this(sample, rows, whole: null)
    {
    }

    private TrainingSet(Sample sample, int[] rows, TrainingSet? whole)
    {
        Sample = sample;
        Rows = rows;
        List<AdjustedDesign> designs = [];
        designOfTask = new int[sample.Tasks.Length];
        for (var k = 0; k < designOfTask.Length; k++)
        {
            var own = sample.RowsOf(k, rows);
            var covariates = sample.OwnCovariates(k);
            bool IsSame(int l) => designs[designOfTask[l]].Rows.AsSpan().SequenceEqual(own)
                && sample.OwnCovariates(l).AsSpan().SequenceEqual(covariates);
            designOfTask[k] = Array.FindIndex(Arrays.Indices(k), IsSame) is >= 0 and var same ? designOfTask[same] : -1;
            if (designOfTask[k] >= 0)
                continue;
            designOfTask[k] = designs.Count;
            designs.Add(NewDesign(k, own, whole?.DesignOf(k)));
        }

        Designs = [.. designs];
        DesignsWithoutRows = Array.ConvertAll(Designs, design => design.Design.WithoutRows());
        TasksOfDesigns = [.. Arrays.Indices(designOfTask.Length).GroupBy(DesignIndex, (_, own) => own.ToArray())];
    }

    public Sample Sample { get; }

    /// <summary>Each task has those on which its response is known.</summary>
    public int[] Rows { get; }

    /// <summary>The distinct designs.</summary>
    public AdjustedDesign[] Designs { get; }

    /// <summary>The same, as their Gram matrices alone where those can stand for the rows.</summary>
    public Design[] DesignsWithoutRows { get; }

    /// <summary>For each design, the tasks that have it.</summary>
    public int[][] TasksOfDesigns { get; }

    public bool TasksShareSubjects
    {
        get
        {
            HashSet<int> seen = [];
            return Designs.Length < designOfTask.Length
                || !Designs.All(design => Array.TrueForAll(design.Observations.Subjects, seen.Add));
        }
    }

    public int DesignIndex(int task) => designOfTask[task];

    public AdjustedDesign DesignOf(int task) => Designs[designOfTask[task]];

    /// <summary>On some of its rows, for fits at known noise, since its designs may have no columns.</summary>
    public TrainingSet Within(int[] rows) => new(Sample, rows, this);

    /// <summary>Works on all tasks of a design at once, and gives the results in the order of the tasks.</summary>
    public T[] ByDesign<T>(Func<int[], IEnumerable<T>> ofTasks)
    {
        var results = new T[designOfTask.Length];
        Work.For(Designs.Length, design =>
        {
            foreach (var (task, result) in TasksOfDesigns[design].Zip(ofTasks(TasksOfDesigns[design])))
                results[task] = result;
        });
        return results;
    }

    /// <summary>X'y for each task's adjusted response, in one pass over each design.</summary>
    public double[][] ProductsWith(double[][] adjusted) =>
        ByDesign(tasks => Matrices.ToRows(DesignOf(tasks[0]).ProductsWith(Matrices.OfRows(adjusted.At(tasks)))));

    /// <summary>A response's fit on the covariates alone, if the selection takes its residuals.</summary>
    /// <param name="task">Whose rows it has.</param>
    /// <param name="response">On all rows of the sample.</param>
    public FamilyModel? NullModelOf(int task, Response response)
    {
        if (!response.SelectsOnResiduals)
            return null;
        var design = DesignOf(task);
        var own = response.At(design.Rows);
        if (own.Family.Events(own) == 0)
        {
            throw new InputException(
                $"task '{Sample.Tasks[task]}' {own.Family.AllAlike(own.Values[0], design.Rows.Length)} in its " +
                $"{Wording.Count(design.Rows.Length, "training row")}; leave the task out");
        }

        return NullModel.Of(own, design.Basis, design.Observations, Sample.Tasks[task]);
    }

    /// <summary>What the selection and the overall test take for a response, at least on the training rows.</summary>
    public double[] Working(int task, Response response, FamilyModel? nullModel) => nullModel is null
        ? response.Working
        : Arrays.Scatter(DesignOf(task).Rows, nullModel.Residuals, response.Values.Length);

    /// <summary>That for each of the sample's own responses, on its training rows and after the covariates.</summary>
    public double[][] AdjustedResponses() => Work.Map(designOfTask.Length, k =>
        DesignOf(k).Adjust(Working(k, Sample.Observed[k], NullModelOf(k, Sample.Observed[k]))).Adjusted);

    /// <summary>Each task's share of rows outside training. The answer is kept for the same array of rows.</summary>
    public ExtendedRows[] Extend(int[] rows) => extensions.GetOrAdd(rows, _ => new(() => ExtendAfresh(rows))).Value;

    private ExtendedRows[] ExtendAfresh(int[] rows)
    {
        var extended = new ExtendedRows[designOfTask.Length];
        for (var k = 0; k < extended.Length; k++)
        {
            var own = Sample.RowsOf(k, rows);
            bool IsSame(int l) => designOfTask[l] == designOfTask[k] && extended[l].Rows.AsSpan().SequenceEqual(own);
            var same = Array.FindIndex(Arrays.Indices(k), IsSame);
            extended[k] = same >= 0 ? extended[same] : DesignOf(k).Extend(own);
        }

        return extended;
    }

    private AdjustedDesign NewDesign(int task, int[] rows, AdjustedDesign? whole)
    {
        var design = rows.Length > 0 ? new AdjustedDesign(Sample.ForTask(task), rows, whole) : null;
        if (design?.Design.Freedom >= LeastFreedom)
            return design;
        var covariates = design?.Covariates.Rank > 1 ? "its covariates and " : "";
        throw new InputException(
            $"task '{Sample.Tasks[task]}' has {Wording.Count(rows.Length, "training row")}, too few for " +
            $"{covariates}any predictor; leave the task out, or train on more rows");
    }
}

/// <summary>Rows outside training, adjusted by the covariate fit of the training rows.</summary>
/// <param name="Rows">Their places in the sample.</param>
/// <param name="Basis">The covariate basis (rows x rank).</param>
/// <param name="Predictors">The adjusted predictors (p x rows), in the user's units.</param>
internal sealed record ExtendedRows(int[] Rows, ModelBasis Basis, Matrix Predictors);
