namespace MtlSi.Statistics.Scoring;

/// <summary>
/// For each row, the pairs that it is in whose order is known, and those of them that the predictions put right. A tie
/// of predictions counts half. For survival these are the pairs of Harrell's C: an event, and a row of its stratum that
/// is then at risk and has no event at that time. A pair counts by the weight of its other row.
/// </summary>
internal sealed record PairCounts(double[] All, double[] Right)
{
    // Predictions that agree to this share are equal but for rounding, as those of two levels with the same counts.
    private const double TiedWithin = 1e-9;

    public static PairCounts Of(Ranking ranking, double[] weights)
    {
        var (response, eta) = ranking;
        var counts = new PairCounts(new double[eta.Length], new double[eta.Length]);

        // A higher level is an earlier event.
        var rows = response as SurvivalResponse
            ?? new SurvivalResponse(Arrays.Filled(eta.Length, 1.0), response.Values.Times(-1));
        var ranks = new int[eta.Length];
        foreach (var stratum in Arrays.Indices(eta.Length).GroupBy(rows.StratumOf))
            counts.Add(rows, [.. stratum], eta, weights, ranks);
        return counts;
    }

    // From 1, and the same for tied predictions.
    private static void SetRanks(int[] ranks, int[] stratum, double[] eta)
    {
        var (sorted, order) = (eta.At(stratum), stratum.ToArray());
        Array.Sort(sorted, order);
        for (var (i, rank) = (0, 0); i < order.Length; i++)
        {
            var isTied = i > 0 && !(sorted[i] - sorted[i - 1] > TiedWithin * Math.Abs(sorted[i]));
            ranks[order[i]] = isTied ? rank : ++rank;
        }
    }

    // Goes forward in time. A row meets the events that are recorded between its entry and its exit.
    private void Add(SurvivalResponse rows, int[] stratum, double[] eta, double[] weights, int[] ranks)
    {
        RankCounter atRisk = new(stratum.Length), events = new(stratum.Length);
        SetRanks(ranks, stratum, eta);
        void Meet(int row, int sign)
        {
            All[row] += sign * events.Total;
            Right[row] += sign * (events.Total - events.Below(ranks[row]));
            atRisk.Add(ranks[row], -sign * weights[row]);
        }

        var entering = new Queue<int>(rows.Entries is null ? stratum : stratum.OrderBy(rows.EntryOf));
        var times = rows.Times.At(stratum);
        Array.Sort(times, stratum);
        for (var (first, end) = (0, 0); first < stratum.Length; first = end)
        {
            while (entering.TryPeek(out var next) && rows.EntryOf(next) < times[first])
                Meet(entering.Dequeue(), -1);
            while (end < stratum.Length && times[end] == times[first])
                end++;

            var ended = Array.FindAll(stratum[first..end], row => rows.Values[row] == 1);
            foreach (var row in ended)
                Meet(row, 1);
            foreach (var row in ended)
            {
                All[row] += atRisk.Total;
                Right[row] += atRisk.Below(ranks[row]);
                events.Add(ranks[row], weights[row]);
            }

            foreach (var row in stratum.AsSpan(first..end))
            {
                if (rows.Values[row] == 0)
                    Meet(row, 1);
            }
        }
    }

    // A Fenwick tree over the ranks of the predictions.
    private sealed class RankCounter(int ranks)
    {
        private readonly double[] tree = new double[ranks + 1];

        public double Total { get; private set; }

        public void Add(int rank, double count)
        {
            Total += count;
            for (var node = rank; node < tree.Length; node += node & -node)
                tree[node] += count;
        }

        // Those that equal it count half.
        public double Below(int rank) => (Lowest(rank) + Lowest(rank - 1)) / 2;

        private double Lowest(int count)
        {
            double sum = 0;
            for (var node = count; node > 0; node -= node & -node)
                sum += tree[node];
            return sum;
        }
    }
}
