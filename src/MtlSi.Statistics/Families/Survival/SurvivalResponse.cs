namespace MtlSi.Statistics.Families;

/// <summary>Follow-up that ended in the event (1) or was censored (0).</summary>
/// <param name="status">NaN marks a row that is not the task's.</param>
/// <param name="times">When it ended.</param>
internal sealed class SurvivalResponse(double[] status, double[] times) : Response(ResponseFamily.Survival, status)
{
    [NonSerialized]
    private EventTimes? eventTimes;

    public double[] Times => times;

    public EventTimes EventTimes => eventTimes ??= EventTimes.Of(this);

    /// <summary>A row is at risk only after this time. Null puts it at risk from the start.</summary>
    public double[]? Entries { get; init; }

    /// <summary>The groups, numbered from 0, that each have a baseline hazard of their own.</summary>
    public int[]? Strata { get; init; }

    public double EntryOf(int row) => Entries?[row] ?? double.NegativeInfinity;

    public int StratumOf(int row) => Strata?[row] ?? 0;

    public override Response At(int[] rows) => new SurvivalResponse(Values.At(rows), times.At(rows))
    {
        Entries = Entries?.At(rows),
        Strata = Strata?.At(rows),
        Offset = Offset?.At(rows),
    };
}
