using MathNet.Numerics.RootFinding;

namespace MtlSi.Statistics.Families;

/// <summary>Times to an event under proportional hazards, with censoring that is independent of them.</summary>
/// <param name="known">
/// The entry times, strata and offsets, and what is known of the censoring: a row with status 0 is censored at its
/// time, and one with status 1 at some time from then on.
/// </param>
/// <param name="eta">With the offsets. NaN marks a row that gets no response.</param>
/// <param name="events">The baseline hazards of the event.</param>
/// <param name="censoring">Those of being censored, for any row.</param>
internal sealed class SurvivalLaw(
    SurvivalResponse known, double[] eta, BaselineHazards events, BaselineHazards censoring) : ResponseLaw
{
    // A study's times lie on a grid of these logarithms, so that a few are tied, as days are.
    private const int GridTimes = 8192;
    private const double FirstLogTime = -14;
    private const double LastLogTime = 10;

    // The noiseless fit compares the rows of a stratum at this many times, or at all that there are.
    private const int ComparedTimes = 48;

    private readonly double end = events.ByStratum.SelectMany(hazard => hazard.Times)
        .Concat(known.Times.Where(double.IsFinite)).Max();

    public override Response Noiseless => field ??= Expected();

    /// <summary>Constant hazards, and censoring at the rate that leaves a given share of events.</summary>
    public static SurvivalLaw Exponential(double[] eta, double shareOfEvents, double[]? offset = null)
    {
        double[] risks = [.. eta.Where(value => !double.IsNaN(value)).Select(Math.Exp)];
        double Excess(double logRate) => risks.Average(risk => risk / (risk + Math.Exp(logRate))) - shareOfEvents;
        var rate = shareOfEvents < 1 ? Math.Exp(Bisection.FindRoot(Excess, -100, 100, accuracy: 1e-10)) : 0;

        var step = (LastLogTime - FirstLogTime) / GridTimes;
        var times = Array.ConvertAll(Arrays.Indices(GridTimes), t => Math.Exp(FirstLogTime + (t * step)));
        var atStart = new SurvivalResponse(Arrays.Filled(eta.Length, 1.0), new double[eta.Length]) { Offset = offset };
        return new(atStart, eta, new([new(times, times)]), new([new(times, times.Times(rate))]));
    }

    /// <summary>With the data's own censoring, as in the conditional bootstrap of Davison and Hinkley (1997).</summary>
    public static SurvivalLaw Like(SurvivalResponse observed, double[] eta, BaselineHazards events)
    {
        var rows = Array.FindAll(Arrays.Indices(eta.Length), row => !double.IsNaN(eta[row]));
        var reversed = new SurvivalResponse(Array.ConvertAll(observed.Values, status => 1 - status), observed.Times)
        {
            Entries = observed.Entries,
            Strata = observed.Strata,
        };
        var ones = Arrays.Filled(rows.Length, 1.0);
        var sets = new EfronRiskSets((SurvivalResponse)reversed.At(rows), ones);
        return new(observed, eta, events, sets.Cumulative(new Hazards(sets, new double[rows.Length], ones).Baseline()));
    }

    public override Response Draw(double[] errors, KeyedRandom random)
    {
        var status = Arrays.Filled(eta.Length, double.NaN);
        var times = Arrays.Filled(eta.Length, double.NaN);
        foreach (var row in Rows())
        {
            var hazard = events.Of(known.StratumOf(row));
            var exposure = -Normal.LogCdf(errors[row]) / Math.Exp(eta[row]);
            var happens = hazard.TimeBeyond(hazard.At(known.EntryOf(row)) + exposure);
            var leaves = CensoringTime(row, -Math.Log(random.NextUniform()));
            status[row] = happens <= leaves ? 1 : 0;
            times[row] = Math.Min(happens, leaves);
        }

        return new SurvivalResponse(status, times)
        {
            Entries = known.Entries,
            Strata = known.Strata,
            Offset = known.Offset,
        };
    }

    private IEnumerable<int> Rows() => Enumerable.Range(0, eta.Length).Where(row => !double.IsNaN(eta[row]));

    private double CensoringTime(int row, double exposure)
    {
        if (known.Values[row] == 0)
            return known.Times[row];
        var hazard = censoring.Of(known.StratumOf(row));
        return Math.Min(end, hazard.TimeBeyond(hazard.At(known.Times[row]) + exposure));
    }

    private double ChanceAtRisk(int row, double time)
    {
        var stratum = known.StratumOf(row);
        if (time <= known.EntryOf(row) || (known.Values[row] == 0 && time > known.Times[row]))
            return 0;
        var justBefore = Math.BitDecrement(time);
        var ofEvent = events.Of(stratum).At(justBefore) - events.Of(stratum).At(known.EntryOf(row));
        var ofCensoring = censoring.Of(stratum).At(justBefore) - censoring.Of(stratum).At(known.Times[row]);
        return Math.Exp(-(ofEvent * Math.Exp(eta[row])) - Math.Max(0, ofCensoring));
    }

    // Each run of a stratum's event times is taken at its middle one.
    private ExpectedSurvival Expected()
    {
        static (double Time, double Hazard)[] Runs(CumulativeHazard hazard)
        {
            var length = Math.Max(1, (hazard.Times.Length + ComparedTimes - 1) / ComparedTimes);
            double Rise(int[] run) => hazard.Values[run[^1]] - hazard.Values.ElementAtOrDefault(run[0] - 1);
            var runs = Arrays.Indices(hazard.Times.Length).Chunk(length);
            return [.. runs.Select(run => (hazard.Times[run[run.Length / 2]], Rise(run)))];
        }

        var runs = Array.ConvertAll(events.ByStratum, Runs);
        var atRisk = Matrix.Zeros(eta.Length, runs.Max(own => own.Length));
        var expected = Matrix.Zeros(eta.Length, atRisk.Columns);
        var totals = Arrays.Filled(eta.Length, double.NaN);
        foreach (var row in Rows())
        {
            foreach (var (t, (time, hazard)) in runs[known.StratumOf(row)].Index())
            {
                atRisk[row, t] = ChanceAtRisk(row, time);
                expected[row, t] = atRisk[row, t] * hazard * Math.Exp(eta[row]);
            }

            totals[row] = expected.Row(row).ToArray().Sum();
        }

        return new(totals, atRisk, expected, known.Strata ?? new int[eta.Length]) { Offset = known.Offset };
    }
}
