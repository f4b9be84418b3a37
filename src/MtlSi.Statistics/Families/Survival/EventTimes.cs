namespace MtlSi.Statistics.Families;

/// <summary>The rows that have their event at one time in one stratum, and the first of their slots.</summary>
internal sealed record EventTime(int Stratum, double Time, int FirstSlot, int[] Rows);

/// <summary>The order of some follow-up, which every fit to it shares.</summary>
/// <param name="Times">By stratum and then by time.</param>
/// <param name="BeforeEntry">A row is at risk at the event times after this one...</param>
/// <param name="Last">...and up to this one.</param>
internal sealed record EventTimes(EventTime[] Times, int[] BeforeEntry, int[] Last)
{
    public const int Never = -1;

    public int[] RowsAtRisk { get; } = Array.FindAll(Arrays.Indices(Last.Length), i => Last[i] != BeforeEntry[i]);

    public static EventTimes Of(SurvivalResponse response)
    {
        var rows = Arrays.Indices(response.Values.Length);
        var (beforeEntry, last) = (new int[rows.Length], new int[rows.Length]);
        List<EventTime> times = [];
        var slots = 0;
        foreach (var stratum in rows.GroupBy(response.StratumOf).OrderBy(stratum => stratum.Key))
        {
            var first = times.Count;
            var ties = stratum.Where(i => response.Values[i] > 0).GroupBy(i => response.Times[i]);
            foreach (var tied in ties.OrderBy(tied => tied.Key))
            {
                times.Add(new(stratum.Key, tied.Key, slots, [.. tied]));
                slots += times[^1].Rows.Length;
            }

            double[] own = [.. times[first..].Select(one => one.Time)];
            int LastUpTo(double time) => Arrays.CountUpTo(own, time) is > 0 and var count ? first + count - 1 : Never;
            foreach (var i in stratum)
                (beforeEntry[i], last[i]) = (LastUpTo(response.EntryOf(i)), LastUpTo(response.Times[i]));
        }

        return new([.. times], beforeEntry, last);
    }
}
