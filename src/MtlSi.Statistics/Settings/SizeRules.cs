namespace MtlSi.Statistics;

/// <summary>What a numeric setting may depend on.</summary>
/// <param name="N">The training rows of the smallest task, before any data splitting.</param>
/// <param name="P">The predictors that some task can select.</param>
/// <param name="Tasks">K.</param>
internal sealed record Sizes(int N, int P, int Tasks);

/// <summary>One penalty or a grid, by its text in a spec.</summary>
internal abstract record PenaltyRule(string Text)
{
    /// <summary>How many penalties it asks for.</summary>
    public abstract int Count { get; }

    /// <summary>The distinct penalties, ascending.</summary>
    public abstract double[] Values(Sizes sizes);
}

internal sealed record DefaultGrid() : PenaltyRule("logspace(1, 6, 20)")
{
    public override int Count => 20;

    public override double[] Values(Sizes sizes) => Grids.Logarithmic(1, 6, Count);
}

internal sealed record ListedPenalties(double[] Listed) : PenaltyRule($"[{string.Join(", ", Listed)}]")
{
    public override int Count => Listed.Distinct().Count();

    public override double[] Values(Sizes sizes) => [.. Listed.Distinct().Order()];
}

/// <summary>The ridge term, by its text in a spec.</summary>
internal abstract record RidgeRule(string Text)
{
    public abstract double Value(Sizes sizes);
}

internal sealed record DefaultRidge() : RidgeRule("1 / sqrt(n)")
{
    public override double Value(Sizes sizes) => 1 / Math.Sqrt(sizes.N);
}

internal sealed record FixedRidge(double Given) : RidgeRule($"{Given}")
{
    public override double Value(Sizes sizes) => Given;
}
