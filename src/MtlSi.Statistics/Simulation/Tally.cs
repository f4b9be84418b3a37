namespace MtlSi.Statistics.Simulation;

/// <summary>A coefficient beside the truth.</summary>
/// <param name="Coefficient">What was inferred.</param>
/// <param name="Target">What its interval should cover.</param>
/// <param name="LengthUnit">The standard error that its length is measured in.</param>
/// <param name="IsSignal">Whether a discovery of it would be true.</param>
internal sealed record Judged(CoefficientResult Coefficient, double Target, double LengthUnit, bool IsSignal)
{
    /// <summary>The coefficient that generated the responses.</summary>
    public double TrueValue { get; init; }

    /// <summary>Whether it is one of several columns of a term, as a factor's level is.</summary>
    public bool IsOfWideTerm { get; init; }

    public bool IsCovered => Holds(Target);

    public bool CoversTruth => Holds(TrueValue);

    public double Width => Coefficient.Interval.Upper - Coefficient.Interval.Lower;

    public double Length => Width / LengthUnit;

    private bool Holds(double value) => Coefficient.Interval.Lower <= value && value <= Coefficient.Interval.Upper;
}

/// <summary>What one method's intervals came to in one replication.</summary>
/// <param name="Intervals">The number of intervals, one for each selected coefficient.</param>
/// <param name="Covered">Those that hold their own target.</param>
/// <param name="TotalLength">The sum of their lengths.</param>
/// <param name="Significant">Those that leave out 0.</param>
/// <param name="Found">The significant ones whose true coefficient is not 0.</param>
internal sealed record Tally(int Intervals, int Covered, double TotalLength, int Significant, int Found)
{
    /// <summary>The intervals that hold the true coefficient.</summary>
    public int TrueCovered { get; init; }

    /// <summary>The intervals of terms with several columns.</summary>
    public int TermIntervals { get; init; }

    public int TermTrueCovered { get; init; }

    /// <summary>The sum of the lengths, each over its own plain standard error.</summary>
    public double TotalRelativeLength { get; init; }

    /// <summary>The selected coefficients that stand after any adjustment.</summary>
    public int Discoveries { get; init; }

    /// <summary>The discoveries whose true coefficient is 0.</summary>
    public int FalseDiscoveries { get; init; }

    /// <summary>Kept predictors count here, and nowhere above.</summary>
    public int KeptIntervals { get; init; }

    public int KeptCovered { get; init; }

    /// <summary>The kept coefficients whose intervals miss the true one.</summary>
    public CoefficientName[] KeptMisses { get; init; } = [];

    /// <summary>The tasks with no signal that were given the overall test.</summary>
    public int NullTasks { get; init; }

    public int NullTasksRejected { get; init; }

    public double FalseShare => FalseDiscoveries / Math.Max(1.0, Discoveries);

    public double Coverage => Covered / (double)Intervals;

    public double Length => TotalLength / Intervals;

    public static Tally Of(IReadOnlyList<Judged> all, double level)
    {
        var kept = all.Where(one => one.Coefficient.IsKept).ToList();
        var judged = all.Where(one => !one.Coefficient.IsKept).ToList();
        var discoveries = judged.FindAll(one => one.Coefficient.IsDiscovery(level));
        return new(
            judged.Count,
            judged.Count(one => one.IsCovered),
            judged.Sum(one => one.Length),
            judged.Count(one => one.Coefficient.Interval.IsSignificant),
            judged.Count(one => one.Coefficient.Interval.IsSignificant && one.IsSignal))
        {
            TrueCovered = judged.Count(one => one.CoversTruth),
            TermIntervals = judged.Count(one => one.IsOfWideTerm),
            TermTrueCovered = judged.Count(one => one.IsOfWideTerm && one.CoversTruth),
            TotalRelativeLength = judged.Sum(one => one.Width / one.Coefficient.Interval.StandardError),
            Discoveries = discoveries.Count,
            FalseDiscoveries = discoveries.Count(one => !one.IsSignal),
            KeptIntervals = kept.Count,
            KeptCovered = kept.Count(one => one.IsCovered),
            KeptMisses = [.. kept.Where(one => !one.CoversTruth).Select(one => one.Coefficient.Name)],
        };
    }

    public static Tally Sum(IReadOnlyList<Tally> tallies) => new(
        tallies.Sum(tally => tally.Intervals),
        tallies.Sum(tally => tally.Covered),
        tallies.Sum(tally => tally.TotalLength),
        tallies.Sum(tally => tally.Significant),
        tallies.Sum(tally => tally.Found))
    {
        TrueCovered = tallies.Sum(tally => tally.TrueCovered),
        TermIntervals = tallies.Sum(tally => tally.TermIntervals),
        TermTrueCovered = tallies.Sum(tally => tally.TermTrueCovered),
        TotalRelativeLength = tallies.Sum(tally => tally.TotalRelativeLength),
        Discoveries = tallies.Sum(tally => tally.Discoveries),
        FalseDiscoveries = tallies.Sum(tally => tally.FalseDiscoveries),
        KeptIntervals = tallies.Sum(tally => tally.KeptIntervals),
        KeptCovered = tallies.Sum(tally => tally.KeptCovered),
        KeptMisses = [.. tallies.SelectMany(tally => tally.KeptMisses)],
        NullTasks = tallies.Sum(tally => tally.NullTasks),
        NullTasksRejected = tallies.Sum(tally => tally.NullTasksRejected),
    };

    /// <summary>NaN where there is no signal to find.</summary>
    public double F1(int signals) => signals > 0 ? 2.0 * Found / (Significant + signals) : double.NaN;
}
