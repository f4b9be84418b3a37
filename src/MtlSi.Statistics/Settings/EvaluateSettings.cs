namespace MtlSi.Statistics.Settings;

/// <summary>The spec's <c>evaluate</c>.</summary>
internal sealed record EvaluateSettings
{
    /// <summary>Up to this many training rows, <c>nested: auto</c> refits everything in each fold.</summary>
    public const int MostRowsNested = 2000;

    /// <summary>Whether to cross-validate the main method where there are no test rows.</summary>
    public bool CrossValidation { get; init; }

    public int Folds { get; init; } = 10;

    /// <summary>The key <c>folds</c> where it names a column, each of whose values is then a fold.</summary>
    public string? FoldColumn { get; init; }

    public int Repeats { get; init; } = 3;

    /// <summary>On how many other draws a randomized main method selects again.</summary>
    public int OtherDraws { get; init; } = 50;

    public PredictionModel Predictor { get; init; } = PredictionModel.Selected;

    /// <summary>Null is the spec's <c>auto</c>.</summary>
    public bool? Nested { get; init; } = false;

    /// <summary>Whether to repeat the analysis with half and twice the components. Null is <c>auto</c>.</summary>
    public bool? VaryPca { get; init; } = false;

    /// <summary>How often the rows are halved, to see whether the maps and components recur.</summary>
    public int Halves { get; init; }

    /// <summary>Whether the scores are those of version 2: of one model, with a new level's offset left in.</summary>
    public bool IsBasic => this is { Predictor: PredictionModel.Selected, Nested: false, FoldColumn: null };

    public bool IsNested(int trainingRows) => Nested ?? trainingRows <= MostRowsNested;
}
