namespace MtlSi.Statistics.Families;

/// <summary>
/// The risk sets of observed follow-up, with a slot for each event. Of d tied events, each counts for 1 - k / d in the
/// k-th of their slots (Efron, 1977). A row is at risk over a run of event times, so every sum is a running one.
/// </summary>
internal sealed class EfronRiskSets : RiskSets
{
    private const int Never = EventTimes.Never;

    private readonly SurvivalResponse response;
    private readonly double[] caseWeights;
    private readonly EventTime[] times;
    private readonly int[] beforeEntry;
    private readonly int[] last;
    private readonly int[] rowsAtRisk;

    public EfronRiskSets(SurvivalResponse response, double[] caseWeights)
    {
        this.response = response;
        this.caseWeights = caseWeights;
        (times, beforeEntry, last) = response.EventTimes;
        rowsAtRisk = response.EventTimes.RowsAtRisk;
        EventsOfRows = response.Values.Times(caseWeights);
        EventsOfSlots = new double[times.Sum(one => one.Rows.Length)];
        foreach (var (_, _, first, tied) in times)
            EventsOfSlots.AsSpan(first, tied.Length).Fill(SumAt(caseWeights, tied) / tied.Length);
    }

    public override double[] EventsOfRows { get; }

    public override double[] EventsOfSlots { get; }

    public double[] TimesOfSlots() => [.. times.SelectMany(one => one.Rows.Select(_ => one.Time))];

    public override Matrix OverRows(Matrix x, double[] factors)
    {
        var changes = Matrix.Zeros(times.Length, x.Columns);
        foreach (var i in rowsAtRisk)
        {
            Vectors.AddScaled(changes.Row(last[i]), factors[i], x.Row(i));
            if (beforeEntry[i] != Never)
                Vectors.AddScaled(changes.Row(beforeEntry[i]), -factors[i], x.Row(i));
        }

        var sums = Matrix.Unfilled(EventsOfSlots.Length, x.Columns);
        var ofTied = new double[x.Columns];
        for (var t = times.Length - 1; t >= 0; t--)
        {
            if (Continues(t + 1))
                Vectors.AddScaled(changes.Row(t), 1, changes.Row(t + 1));
            var (_, _, first, tied) = times[t];
            changes.Row(t).CopyTo(sums.Row(first));
            if (tied is [_])
                continue;
            Array.Clear(ofTied);
            foreach (var i in tied)
                Vectors.AddScaled(ofTied, factors[i], x.Row(i));
            for (var k = 1; k < tied.Length; k++)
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
        foreach (var i in rowsAtRisk)
        {
            running.Row(last[i]).CopyTo(sums.Row(i));
            if (beforeEntry[i] != Never)
                Vectors.AddScaled(sums.Row(i), -1, running.Row(beforeEntry[i]));
        }

        if (times.Length < EventsOfSlots.Length)
            AddToTied(sums, v, (slot, k, tied) => -factors[slot] * k / tied, _ => 1);
        return sums;
    }

    // Every step of every fit takes these two, so they are written out for single numbers.
    public override double[] OverRows(double[] factors)
    {
        var changes = new double[times.Length];
        foreach (var i in rowsAtRisk)
        {
            changes[last[i]] += factors[i];
            if (beforeEntry[i] != Never)
                changes[beforeEntry[i]] -= factors[i];
        }

        var sums = new double[EventsOfSlots.Length];
        for (var t = times.Length - 1; t >= 0; t--)
        {
            changes[t] += Continues(t + 1) ? changes[t + 1] : 0;
            var (_, _, first, tied) = times[t];
            var meanOfTied = SumAt(factors, tied) / tied.Length;
            for (var k = 0; k < tied.Length; k++)
                sums[first + k] = changes[t] - (k * meanOfTied);
        }

        return sums;
    }

    public override double[] OverSlots(double[] factors)
    {
        var (running, sums) = (Running(factors), new double[last.Length]);
        foreach (var i in rowsAtRisk)
            sums[i] = running[last[i]] - (beforeEntry[i] == Never ? 0 : running[beforeEntry[i]]);
        foreach (var (_, _, first, tied) in times)
        {
            double missed = 0;
            for (var k = 1; k < tied.Length; k++)
                missed += factors[first + k] * k / tied.Length;
            foreach (var i in tied)
                sums[i] -= missed;
        }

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

    private static double SumAt(double[] values, int[] rows)
    {
        double sum = 0;
        foreach (var row in rows)
            sum += values[row];
        return sum;
    }

    // Whether an event time follows another of its stratum.
    private bool Continues(int t) => t > 0 && t < times.Length && times[t].Stratum == times[t - 1].Stratum;

    private double[] Running(double[] hazards)
    {
        var running = new double[times.Length];
        for (var t = 0; t < times.Length; t++)
        {
            running[t] = Continues(t) ? running[t - 1] : 0;
            foreach (var hazard in hazards.AsSpan(times[t].FirstSlot, times[t].Rows.Length))
                running[t] += hazard;
        }

        return running;
    }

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
}
