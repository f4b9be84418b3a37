namespace MtlSi.Statistics.Families;

/// <summary>
/// The risk sets of observed follow-up, with a slot for each event. Of d tied events, each counts for 1 - k / d in the
/// k-th of their slots (Efron, 1977). A row is at risk over a run of event times, so every sum is a running one.
/// </summary>
internal sealed class EfronRiskSets : RiskSets
{
    private const int Never = -1;

    private readonly SurvivalResponse response;
    private readonly double[] caseWeights;

    // By stratum and then by time.
    private readonly EventTime[] times;

    // A row is at risk at the event times after the one and up to the other.
    private readonly int[] beforeEntry;
    private readonly int[] last;

    public EfronRiskSets(SurvivalResponse response, double[] caseWeights)
    {
        this.response = response;
        this.caseWeights = caseWeights;
        var rows = Arrays.Indices(caseWeights.Length);
        EventsOfRows = Array.ConvertAll(rows, i => response.Values[i] * caseWeights[i]);

        List<EventTime> found = [];
        List<double> slots = [];
        var ties = rows.Where(i => EventsOfRows[i] > 0)
            .GroupBy(i => (Stratum: response.StratumOf(i), Time: response.Times[i]));
        foreach (var tied in ties.OrderBy(tied => tied.Key))
        {
            found.Add(new(tied.Key.Stratum, tied.Key.Time, slots.Count, [.. tied]));
            slots.AddRange(Enumerable.Repeat(tied.Average(i => caseWeights[i]), tied.Count()));
        }

        times = [.. found];
        EventsOfSlots = [.. slots];
        var keys = Array.ConvertAll(times, one => (one.Stratum, one.Time));
        int LastUpTo(int row, double time) =>
            Arrays.CountUpTo(keys, (response.StratumOf(row), time)) - 1 is >= 0 and var t
            && times[t].Stratum == response.StratumOf(row) ? t : Never;
        beforeEntry = Array.ConvertAll(rows, i => LastUpTo(i, response.EntryOf(i)));
        last = Array.ConvertAll(rows, i => LastUpTo(i, response.Times[i]));
    }

    public override double[] EventsOfRows { get; }

    public override double[] EventsOfSlots { get; }

    public double[] TimesOfSlots() => [.. times.SelectMany(one => one.Rows.Select(_ => one.Time))];

    public override Matrix OverRows(Matrix x, double[] factors)
    {
        var changes = Matrix.Zeros(times.Length, x.Columns);
        foreach (var i in RowsAtRisk())
        {
            Vectors.AddScaled(changes.Row(last[i]), factors[i], x.Row(i));
            if (beforeEntry[i] != Never)
                Vectors.AddScaled(changes.Row(beforeEntry[i]), -factors[i], x.Row(i));
        }

        var sums = Matrix.Zeros(EventsOfSlots.Length, x.Columns);
        var ofTied = new double[x.Columns];
        for (var t = times.Length - 1; t >= 0; t--)
        {
            if (Continues(t + 1))
                Vectors.AddScaled(changes.Row(t), 1, changes.Row(t + 1));
            var (_, _, first, tied) = times[t];
            Array.Clear(ofTied);
            foreach (var i in tied)
                Vectors.AddScaled(ofTied, factors[i], x.Row(i));
            for (var k = 0; k < tied.Length; k++)
            {
                changes.Row(t).CopyTo(sums.Row(first + k));
                Vectors.AddScaled(sums.Row(first + k), -(double)k / tied.Length, ofTied);
            }
        }

        return sums;
    }

    public override Matrix OverSlots(Matrix v, double[] factors)
    {
        var running = Running(v, factors);
        var sums = Matrix.Zeros(last.Length, v.Columns);
        foreach (var i in RowsAtRisk())
        {
            running.Row(last[i]).CopyTo(sums.Row(i));
            if (beforeEntry[i] != Never)
                Vectors.AddScaled(sums.Row(i), -1, running.Row(beforeEntry[i]));
        }

        AddToTied(sums, v, (slot, k, tied) => -factors[slot] * k / tied, _ => 1);
        return sums;
    }

    public override Matrix OverEvents(Matrix v)
    {
        var sums = Matrix.Zeros(last.Length, v.Columns);
        AddToTied(sums, v, (_, _, tied) => 1.0 / tied, row => caseWeights[row]);
        return sums;
    }

    /// <summary>From the slots' hazards: what has built up before each slot, and before each row enters.</summary>
    public (double[] Slots, double[] Entries) HazardsBefore(double[] hazards)
    {
        var running = Running(hazards);
        var before = new double[hazards.Length];
        foreach (var (t, (_, _, first, tied)) in times.Index())
        {
            before[first] = Continues(t) ? running[t - 1] : 0;
            for (var slot = first + 1; slot < first + tied.Length; slot++)
                before[slot] = before[slot - 1] + hazards[slot - 1];
        }

        return (before, Array.ConvertAll(beforeEntry, t => t == Never ? 0 : running[t]));
    }

    /// <summary>From the hazards of the slots.</summary>
    public BaselineHazards Cumulative(double[] hazards)
    {
        var running = Running(hazards);
        var byStratum = Arrays.Indices(times.Length).ToLookup(t => times[t].Stratum);
        var ends = Arrays.Indices(last.Length).ToLookup(response.StratumOf, row => response.Times[row]);
        CumulativeHazard Of(int stratum) =>
            new([.. byStratum[stratum].Select(t => times[t].Time)], running.At([.. byStratum[stratum]]))
            {
                End = ends[stratum].DefaultIfEmpty(double.NegativeInfinity).Max(),
            };
        return new(Array.ConvertAll(Arrays.Indices((response.Strata?.Max() ?? 0) + 1), Of));
    }

    private IEnumerable<int> RowsAtRisk() => Enumerable.Range(0, last.Length).Where(i => last[i] != beforeEntry[i]);

    // Whether an event time follows another of its stratum.
    private bool Continues(int t) => t > 0 && t < times.Length && times[t].Stratum == times[t - 1].Stratum;

    private double[] Running(double[] hazards) =>
        Running(new Matrix(hazards.Length, 1, hazards), Arrays.Filled(hazards.Length, 1.0)).Values;

    // For each event time, the sum over its stratum's slots up to its own.
    private Matrix Running(Matrix v, double[] factors)
    {
        var running = Matrix.Zeros(times.Length, v.Columns);
        foreach (var (t, (_, _, first, tied)) in times.Index())
        {
            if (Continues(t))
                running.Row(t - 1).CopyTo(running.Row(t));
            for (var slot = first; slot < first + tied.Length; slot++)
                Vectors.AddScaled(running.Row(t), factors[slot], v.Row(slot));
        }

        return running;
    }

    // Adds to each row with an event a combination of the slots at its time.
    private void AddToTied(Matrix sums, Matrix v, Func<int, int, int, double> ofSlot, Func<int, double> ofRow)
    {
        var combined = new double[v.Columns];
        foreach (var (_, _, first, tied) in times)
        {
            Array.Clear(combined);
            for (var k = 0; k < tied.Length; k++)
                Vectors.AddScaled(combined, ofSlot(first + k, k, tied.Length), v.Row(first + k));
            foreach (var i in tied)
                Vectors.AddScaled(sums.Row(i), ofRow(i), combined);
        }
    }

    private sealed record EventTime(int Stratum, double Time, int FirstSlot, int[] Rows);
}
