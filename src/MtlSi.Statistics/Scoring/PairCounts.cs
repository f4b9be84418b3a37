namespace MtlSi.Statistics.Scoring;

/// <summary>
/// For each row, the pairs that it is in whose order is known, and those of them that the predictions put right. A tie
/// of predictions counts half. For survival these are the pairs of Harrell's C: an event, and a row of its stratum that
/// is then at risk and has no event at that time. A pair counts by the weight of its other row.
/// </summary>
internal sealed record PairCounts(double[] All, double[] Right)
{
    public static PairCounts Of(Ranking ranking, double[] weights)
    {
        var (response, eta) = ranking;
        var counts = new PairCounts(new double[eta.Length], new double[eta.Length]);

        // A higher level is an earlier event.
        var rows = response as SurvivalResponse
            ?? new SurvivalResponse(Arrays.Filled(eta.Length, 1.0), response.Values.Times(-1));
        foreach (var stratum in Arrays.Indices(eta.Length).GroupBy(rows.StratumOf))
            counts.Add(rows, [.. stratum], eta, weights);
        return counts;
    }

    // Goes forward in time. A row meets the events that are recorded between its entry and its exit.
    private void Add(SurvivalResponse rows, int[] stratum, double[] eta, double[] weights)
    {
        double[] sorted = [.. eta.At(stratum).Distinct().Order()];
        RankCounter atRisk = new(sorted), events = new(sorted);
        void Meet(int row, int sign)
        {
            All[row] += sign * events.Total;
            Right[row] += sign * (events.Total - events.Below(eta[row]));
            atRisk.Add(eta[row], -sign * weights[row]);
        }

        var entering = new Queue<int>(stratum.OrderBy(rows.EntryOf));
        foreach (var leaving in stratum.GroupBy(row => rows.Times[row]).OrderBy(tied => tied.Key))
        {
            while (entering.TryPeek(out var next) && rows.EntryOf(next) < leaving.Key)
                Meet(entering.Dequeue(), -1);

            var byStatus = leaving.ToLookup(row => rows.Values[row]);
            foreach (var row in byStatus[1])
                Meet(row, 1);
            foreach (var row in byStatus[1])
            {
                All[row] += atRisk.Total;
                Right[row] += atRisk.Below(eta[row]);
                events.Add(eta[row], weights[row]);
            }

            foreach (var row in byStatus[0])
                Meet(row, 1);
        }
    }

    // A Fenwick tree over the distinct predictions.
    private sealed class RankCounter(double[] sorted)
    {
        private readonly double[] tree = new double[sorted.Length + 1];

        public double Total { get; private set; }

        public void Add(double value, double count)
        {
            Total += count;
            for (var node = Arrays.CountUpTo(sorted, value); node < tree.Length; node += node & -node)
                tree[node] += count;
        }

        // Those that equal it count half.
        public double Below(double value)
        {
            var rank = Arrays.CountUpTo(sorted, value);
            return (Lowest(rank) + Lowest(rank - 1)) / 2;
        }

        private double Lowest(int ranks)
        {
            double sum = 0;
            for (var node = ranks; node > 0; node -= node & -node)
                sum += tree[node];
            return sum;
        }
    }
}
