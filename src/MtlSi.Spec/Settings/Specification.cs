namespace MtlSi.Spec;

/// <summary>
/// A whole spec, with defaults filled in. Cache keys come from these records, so they hold no positions, and whatever
/// a YAML mapping names (sources, groups, contrasts) is sorted by name. Paths are as written, with forward slashes.
/// </summary>
internal sealed record Specification : FitSettings
{
    public Specification()
    {
    }

    /// <summary>The defaults of a version.</summary>
    public Specification(int version)
        : base(Defaults(version))
    {
        Report = new() { Maps = version > 1 ? MapsSetting.Supported : MapsSetting.All };
    }

    public string? Title { get; init; }

    /// <summary>Empty in a study.</summary>
    public SourceSpec[] Data { get; init; } = [];

    public Expression? Where { get; init; }

    /// <summary>Null: every column with no other role.</summary>
    public TermList? Predictors { get; init; }

    public TermList? Covariates { get; init; }

    /// <summary>Terms that are never penalized, and always get an interval.</summary>
    public TermList? Keep { get; init; }

    /// <summary>Each row's sampling weight.</summary>
    public Expression? Weights { get; init; }

    public TaskSpec[] Tasks { get; init; } = [];

    public LabelsSpec? Labels { get; init; }

    public GroupSpec[] Groups { get; init; } = [];

    public PreprocessSpec Preprocess { get; init; } = new();

    public Method[] Compare { get; init; } = [new MleMethod()];

    public ReportSpec Report { get; init; } = new();

    /// <summary>Null in an analysis.</summary>
    public StudySpec? Study { get; init; }

    public CalibrateSpec Calibrate { get; init; } = new();

    public SlurmSpec Slurm { get; init; } = new();

    /// <summary>Every method to run, once each. In an analysis the main method comes first.</summary>
    public Method[] Methods()
    {
        var listed = Study?.Methods ?? [Inference.Method, .. Compare];
        return [.. listed.Select(method => method.Under(this)).Distinct()];
    }

    /// <summary>The settings of the fit alone, for a cache key.</summary>
    public FitSettings Fit() => new()
    {
        Version = Version,
        Seed = Seed,
        Split = Split,
        Noise = Noise,
        Selection = Selection,
        Inference = Inference,
        Evaluate = Evaluate,
    };
}

/// <summary>A task, or with <paramref name="By"/> one for each value of that column, as the only entry.</summary>
/// <param name="Name">The task's name in the results.</param>
/// <param name="Response">What is predicted.</param>
/// <param name="From">The sources that give the task's rows, sorted; empty for all of them.</param>
/// <param name="By">The column whose values name the tasks.</param>
internal sealed record TaskSpec(string Name, Expression Response, string[] From, string? By = null)
{
    /// <summary>Null where the data decide.</summary>
    public ResponseFamily? Family { get; init; }

    /// <summary>The value of a binomial response, or of a survival task's status, that counts as 1.</summary>
    public string? Event { get; init; }

    /// <summary>What it is adjusted for beside the common covariates.</summary>
    public TermList? Covariates { get; init; }

    /// <summary>Whether it may stand for many columns. Only the headers can tell a pattern from a product.</summary>
    public bool MayBePattern => By is null
        && Name.AsSpan().ContainsAny('*', '?')
        && !Name.AsSpan().ContainsAny('(', '`')
        && !Name.Contains(" * ", StringComparison.Ordinal)
        && Response == Expression.Of(Name);

    /// <summary>The same for one column that its pattern found.</summary>
    public TaskSpec OfColumn(string column) =>
        this with { Name = column, Response = Expression.Of(Canonical.Name(column)) };

    /// <summary>When follow-up ended.</summary>
    public Expression? Time { get; init; }

    /// <summary>When it began.</summary>
    public Expression? Entry { get; init; }

    /// <summary>The columns whose combinations each have a baseline hazard.</summary>
    public string[] Strata { get; init; } = [];

    /// <summary>Those of an ordinal response, from the lowest up.</summary>
    public string[] Levels { get; init; } = [];

    public Expression? Offset { get; init; }

    public IEnumerable<Expression> Expressions => new[] { Response, Time, Entry, Offset }.OfType<Expression>();

    /// <summary>With backticks around the odd names in its expressions.</summary>
    public TaskSpec Quoting(IColumnNames columns) => this with
    {
        Response = Response.Quoting(columns),
        Time = Time?.Quoting(columns),
        Entry = Entry?.Quoting(columns),
        Offset = Offset?.Quoting(columns),
        Covariates = Covariates?.Quoting(columns),
    };
}

/// <summary>
/// Tasks are spelt as in <see cref="TaskSpec.Name"/>, or in a study "1" to "K". None is in two groups.
/// </summary>
internal sealed record GroupSpec(string Name, string[] Tasks);

internal sealed record ReportSpec
{
    public FormatSetting[] Formats { get; init; } = [FormatSetting.Html];

    public double Threshold { get; init; } = 1.5;

    public MapsSetting Maps { get; init; } = MapsSetting.All;

    /// <summary>Whether a run also calibrates, and reports the verdict.</summary>
    public bool Calibration { get; init; }

    /// <summary>A .sbn-tex file replaces report.tex, and any other replaces report.html.</summary>
    public string[] Templates { get; init; } = [];
}

/// <summary>Which tasks get maps in the report.</summary>
internal enum MapsSetting
{
    Supported,
    All,
}

internal enum FormatSetting
{
    Html,
    Latex,
}

internal sealed record CalibrateSpec
{
    public int Replications { get; init; } = 200;
}

/// <summary>What sbatch is asked for; null leaves the choice to the cluster. None of it enters a cache key.</summary>
internal sealed record SlurmSpec
{
    public string? Partition { get; init; }

    public string? Account { get; init; }

    /// <summary>In one of sbatch's forms, such as 90, 1:30:00 or 2-12.</summary>
    public string? Time { get; init; }

    /// <summary>In sbatch's form, such as 8G.</summary>
    public string? Memory { get; init; }

    public int? Cores { get; init; }
}
