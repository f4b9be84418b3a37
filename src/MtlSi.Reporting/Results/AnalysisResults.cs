namespace MtlSi.Reporting.Results;

/// <summary>
/// All that an analysis found, as the pipeline hands it over. Tasks, predictors and methods go by name, and NaN marks a
/// number that does not exist. Counts, ratios and overlaps are derived from this.
/// </summary>
internal sealed record AnalysisResults
{
    public required string Title { get; init; }

    public required AnalysisSettings Settings { get; init; }

    public required TaskResults[] Tasks { get; init; }

    /// <summary>The rows left after each step of loading, in order.</summary>
    public required RowStep[] RowSteps { get; init; }

    /// <summary>The number of predictor columns, indicators included, before any PCA.</summary>
    public required int ColumnCount { get; init; }

    /// <summary>The predictors that selection chose among, in order: the components where there is a PCA.</summary>
    public required string[] Predictors { get; init; }

    /// <summary>What is adjusted for and gets no interval.</summary>
    public string[] Covariates { get; init; } = [];

    /// <summary>Those of some tasks alone. The report has them among the others.</summary>
    public OwnCovariate[] OwnCovariates { get; init; } = [];

    public BuiltResults Built { get; init; } = BuiltResults.None;

    /// <summary>The terms of <c>keep</c>.</summary>
    public string[] Kept { get; init; } = [];

    /// <summary>Set where the main method's scores come from cross-validation, and not from test rows.</summary>
    public FoldPlan? CrossValidation { get; init; }

    public QuestionResults Questions { get; init; } = new();

    public PredictionResults Prediction { get; init; } = new(new());

    /// <summary>Set where the main method is randomized.</summary>
    public OtherDraws? OtherDraws { get; init; }

    public ReferenceLevel[] ReferenceLevels { get; init; } = [];

    /// <summary>By the name of a level's indicator, what it is set against.</summary>
    public Dictionary<string, ReferenceLevel> Baselines { get; init; } = [];

    /// <summary>The standard deviation of each reported predictor that is no indicator.</summary>
    public Dictionary<string, double> Spreads { get; init; } = [];

    /// <summary>The columns with gaps that were filled, the most first.</summary>
    public ImputedColumn[] Imputed { get; init; } = [];

    /// <summary>For the report and the terminal. The other files keep the real names.</summary>
    public Labels Labels { get; init; } = Labels.None;

    /// <summary>Each component's share of the total variance, from 0 to 1; empty without a PCA.</summary>
    public double[] ExplainedVariance { get; init; } = [];

    /// <summary>The error correlations that inference used, task by task.</summary>
    public required double[][] ErrorCorrelation { get; init; }

    /// <summary>The methods in the order to show them. Exactly one is the main one.</summary>
    public required MethodResults[] Methods { get; init; }

    /// <summary>The tests of whole terms; null under the versions of the spec that have none.</summary>
    public TermTest[]? Terms { get; init; }

    /// <summary>The event of the main method's selection.</summary>
    public ConditioningResults? Conditioning { get; init; }

    public ConnectomeMap[] Connectomes { get; init; } = [];

    /// <summary>The map on the PCA's input columns that are not connectome edges.</summary>
    public ColumnMap? Columns { get; init; }

    /// <summary>At least the components that are discoveries.</summary>
    public ComponentProfile[] Components { get; init; } = [];

    /// <summary>Set under <c>report.calibration</c>.</summary>
    public CalibrationResults? Calibration { get; init; }

    public required SplitRows Rows { get; init; }

    /// <summary>Every source's id column, whose values must stay out of the reports.</summary>
    public string[] IdColumns { get; init; } = [];

    /// <summary>The draws z, by task and then by predictor. Empty where no method is randomized.</summary>
    public required double[][] Draws { get; init; }

    public required Notice[] Notices { get; init; }

    public required Provenance Provenance { get; init; }

    /// <summary>Whether the tables have the columns that came with version 2 of the spec.</summary>
    public bool HasNewColumns() =>
        Settings.Fit.Version > 1 || Settings.Adjust == Adjustment.Fdr || Methods.Any(one => one.Method.Version > 1);

    public bool AdjustsForAnything() => Covariates.Length + Kept.Length + OwnCovariates.Length > 0;

    public MethodResults Main() => Methods.Single(method => method.IsMain);

    /// <summary>The methods that infer from the main selection, the main one among them.</summary>
    public MethodResults[] OnMainSelection() =>
        Array.FindAll(Methods, method => method.Method.SharesSelectionWith(Main().Method, Settings.Fit));
}

/// <summary>A task's rows and noise.</summary>
internal sealed record TaskResults
{
    public required string Name { get; init; }

    /// <summary>The column or expression that is the response.</summary>
    public required string Response { get; init; }

    public ResponseFamily Family { get; init; } = ResponseFamily.Gaussian;

    public EffectScale Scale => Family.Scale;

    /// <summary>The two values of a binomial response.</summary>
    public EventCoding? Coding { get; init; }

    public CompanionNames Companions { get; init; } = CompanionNames.None;

    /// <summary>Those of an ordinal response, from the lowest up.</summary>
    public string[] Levels { get; init; } = [];

    /// <summary>Among the training rows of a survival task.</summary>
    public int? Events { get; init; }

    public OverallEvidence Overall { get; init; } = OverallEvidence.None;

    /// <summary>The p-value by which the findings call it predicted.</summary>
    public double OverallP => Overall.Adjusted;

    public required int TrainRows { get; init; }

    /// <summary>How many rows of equal weight the training rows are worth.</summary>
    public double EffectiveRows { get; init; } = double.NaN;

    public required int ValidationRows { get; init; }

    public required int TestRows { get; init; }

    /// <summary>In the response's units.</summary>
    public required double NoiseSd { get; init; }

    public required int NoiseDof { get; init; }

    public required NoiseSource NoiseSource { get; init; }

    /// <summary>
    /// Standardized training residuals against normal quantiles: see <see cref="ResidualQuantiles.Of"/>.
    /// </summary>
    public ResidualQuantiles Residuals { get; init; } = new([], []);
}

/// <summary>The value of a binomial response whose odds are modelled, and its other value.</summary>
internal sealed record EventCoding(string Event, string Other);

/// <summary>The columns or expressions that go with a response.</summary>
internal sealed record CompanionNames(string? Time, string? Entry, string[] Strata, string? Offset)
{
    public static CompanionNames None { get; } = new(null, null, [], null);
}

/// <summary>
/// On how many other draws each of the main method's coefficients, in their order, was selected again.
/// </summary>
internal sealed record OtherDraws(int Draws, int[] TimesSelected);

internal enum NoiseSource
{
    Given,
    LeastSquares,
    ScaledLasso,
}

internal sealed record RowStep(string Step, int Kept, int Dropped);

/// <summary>How many of the analysed rows lacked a column, and their share from 0 to 1.</summary>
internal sealed record ImputedColumn(string Name, bool IsCovariate, int Rows, double Share)
{
    public string Role => IsCovariate ? "covariate" : "predictor";
}

/// <summary>The level of a text predictor that has no indicator.</summary>
internal sealed record ReferenceLevel(string Predictor, string Level)
{
    /// <summary>For one indicator, the unselected levels that some model of it pools with the reference.</summary>
    public string[] PooledWith { get; init; } = [];

    /// <summary>Whether those differ between its tasks or methods.</summary>
    public bool PoolVaries { get; init; }
}

/// <summary>The split, one entry for each line of rows.csv. This is the only place that holds subject ids.</summary>
/// <param name="IdColumn">The header of the first column; null to write the parts alone.</param>
/// <param name="Subjects">The ids.</param>
/// <param name="Parts">train, validation or test; without ids, also dropped.</param>
/// <param name="PartOfEach">
/// The part of each subject analysed. Without ids it is needed, since two sources share lines.
/// </param>
internal sealed record SplitRows(string? IdColumn, string[] Subjects, string[] Parts, string[]? PartOfEach = null)
{
    public const string FoldColumn = "fold";
    public const string PredictedColumn = "predicted";

    public OutOfFold? OutOfFold { get; init; }

    /// <summary>If a source is a rows.csv, its columns that were made of the responses and must not predict.</summary>
    public static IEnumerable<string> PredictionColumns(IEnumerable<string> header) =>
        header.SkipWhile(name => name is not ("part" or "split_part")).ToArray() is [_, FoldColumn, _, ..] rest
        && rest[2..].All(name => name.StartsWith(PredictedColumn, StringComparison.Ordinal))
            ? rest[1..]
            : [];

    public string[] Analysed() => PartOfEach ?? Array.FindAll(Parts, part => part != "dropped");
}

/// <summary>The conditioning event, in units of one standard error.</summary>
/// <param name="Tasks">Each task's share of it.</param>
/// <param name="Shared">The predictors that any task selected.</param>
/// <param name="Sums">Gamma, for each of <paramref name="Shared"/>.</param>
/// <param name="OptimalityError">
/// The largest error with which the optimality conditions give back the randomization.
/// </param>
internal sealed record ConditioningResults(TaskEvent[] Tasks, string[] Shared, double[] Sums, double OptimalityError);

/// <summary>
/// A task's selected predictors with their signs, and a subgradient for every predictor (NaN where there is none).
/// </summary>
internal sealed record TaskEvent(string Task, string[] Selected, int[] Signs, double[] Subgradients);
