namespace MtlSi.Statistics;

/// <summary>A caller's arrays as the steps take them. Rows with no response are left out, as under a spec.</summary>
internal sealed class LibraryInput
{
    private readonly AnalysisData data;
    private readonly int[] rows;

    public LibraryInput(AnalysisData data, int version)
    {
        this.data = data;
        var tasks = Arrays.Indices(data.Responses.GetLength(1));
        bool HasResponse(int row) => tasks.Any(task => !double.IsNaN(data.Responses[row, task]));
        bool Counts(int row) => HasResponse(row) && data.Weights?[row] != 0;
        rows = Array.FindAll(Arrays.Indices(data.Responses.GetLength(0)), Counts);

        var clusters = data.Clusters?.ToArray().At(rows);
        Units = new(Subjects: Array.ConvertAll(rows, row => $"{row + 1}"), Groups: clusters, clusters);

        var features = RowsOf(data.Predictors);
        var responses = Array.ConvertAll(tasks, RowsOf(data.Responses).Column);
        var names = Names(data.TaskNames, "y", tasks.Length);
        var families = Array.ConvertAll(tasks, k => FamilyOf(data, k, names[k]) ?? ResponseFamily.Gaussian);
        foreach (var task in tasks.Where(k => FamilyOf(data, k, names[k]) is null && version > 1))
        {
            if (responses[task].Where(double.IsFinite).Distinct().Order().ToArray() is not [var low, var high])
                continue;
            families[task] = ResponseFamily.Binomial;
            responses[task] = Array.ConvertAll(responses[task], value => (value - low) / (high - low));
            Notices.Add(Notice.Note("family-binomial",
                $"Task '{names[task]}' has two values, so it is binomial: the event is {high}, against {low}."));
        }

        var observed = Array.ConvertAll(tasks, k => ResponseOf(names[k], families[k], responses[k]));
        var firstKept = data.Covariates.Count + data.Factors.Count;
        Sample = new(
            features,
            Covariates(),
            names,
            Response.WorkingOf(observed),
            Subjects: Arrays.Indices(rows.Length),
            clusters is null ? null : Arrays.Number(clusters))
        {
            Names = Names(data.PredictorNames, "x", features.Columns),
            Observed = observed,
            Weights = data.Weights?.ToArray().At(rows),
            Kept = [.. data.Kept.Keys.Select((name, t) => new KeptTerm(name, firstKept + t))],
        };
    }

    public Sample Sample { get; }

    public RowUnits Units { get; }

    public List<Notice> Notices { get; } = [];

    public RowSplit Split(FitSettings settings)
    {
        var split = data.Parts is { } given
            ? RowSplit.Of(given.ToArray().At(rows))
            : SplitStep.Draw(Units, settings.Split, settings.Seed);
        return split.Train.Length > 0
            ? split
            : throw new InputException("no training row has a response; check Responses and Parts");
    }

    public static string[] Names(IReadOnlyList<string>? given, string prefix, int count) =>
        [.. given ?? Enumerable.Range(1, count).Select(number => prefix + number)];

    /// <summary>Null where the caller leaves it open.</summary>
    public static ResponseFamily? FamilyOf(AnalysisData data, int task, string name) =>
        data.Families?.Count > task ? ResponseFamily.Named($"{data.Families[task]}")
        : data.FollowUps.ContainsKey(name) ? ResponseFamily.Survival
        : null;

    private Response ResponseOf(string task, ResponseFamily family, double[] values)
    {
        var offset = data.Offsets.GetValueOrDefault(task)?.At(rows);
        if (!data.FollowUps.TryGetValue(task, out var followUp))
            return new(family, values) { Offset = offset };
        var strata = followUp.Strata?.Select(name => name ?? "").ToArray().At(rows);
        return new SurvivalResponse(values, followUp.Times.ToArray().At(rows))
        {
            Entries = followUp.Entries?.ToArray().At(rows),
            Strata = strata is null ? null : Arrays.Number(strata),
            Offset = offset,
        };
    }

    private Matrix RowsOf(double[,] values) =>
        Matrix.Create(rows.Length, values.GetLength(1), (i, j) => values[rows[i], j]);

    private CovariateColumn[] Covariates() =>
    [
        .. data.Covariates.Select(pair => new CovariateColumn(pair.Key, pair.Value.At(rows), Levels: null)),
        .. data.Factors.Select(pair => new CovariateColumn(pair.Key, Numbers: null, pair.Value.At(rows))),
        .. data.Kept.Select(pair => new CovariateColumn(pair.Key, pair.Value.At(rows), Levels: null)),
    ];
}
