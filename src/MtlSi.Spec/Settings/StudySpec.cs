namespace MtlSi.Spec;

internal sealed record StudySpec
{
    public int Replications { get; init; } = 100;

    public MethodSpec[] Methods { get; init; } = [new(MethodKind.Exact), new(MethodKind.Mle)];

    public TuningSetting Tuning { get; init; }

    public DesignSpec Design { get; init; } = new();
}

/// <summary>Each key holds the values to sweep; the study runs every combination.</summary>
internal sealed record DesignSpec
{
    public int[] N { get; init; } = [6000];

    public int[] P { get; init; } = [500];

    public int[] Tasks { get; init; } = [4];

    public double[] Correlation { get; init; } = [0];

    /// <summary>Empty where <see cref="Active"/> is given.</summary>
    public double[] GlobalSparsity { get; init; } = [0.85];

    /// <summary>The number of predictors with a signal in each task; empty where <see cref="GlobalSparsity"/> is given.</summary>
    public int[] Active { get; init; } = [];

    public double[] TaskSparsity { get; init; } = [0.375];

    public SharingSetting[] Sharing { get; init; } = [SharingSetting.Random];

    public ErrorShapeSetting[] Errors { get; init; } = [ErrorShapeSetting.Gaussian];

    public bool[] SameRows { get; init; } = [false];

    public double[] ErrorCorrelation { get; init; } = [0];
}

/// <summary>One penalty for all replications, by their mean validation score, or each replication's own.</summary>
internal enum TuningSetting
{
    Averaged,
    Each,
}

internal enum SharingSetting
{
    Random,
    Pairs,
}

internal enum ErrorShapeSetting
{
    Gaussian,
    Laplace,
    Exponential,
}
