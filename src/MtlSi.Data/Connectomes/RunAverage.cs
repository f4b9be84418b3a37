namespace MtlSi.Data;

/// <summary>
/// Combines the edges of one subject's runs. Joining time series that are standardized run by run gives the mean of
/// their correlations, weighted by their lengths, so both rules are means. An edge is taken from the runs that have it.
/// </summary>
internal sealed class RunAverage(int edgeCount, ConnectomeOptions options)
{
    private readonly double[] sums = new double[edgeCount];
    private readonly double[] weights = new double[edgeCount];
    private readonly bool isOfZ = options is { FisherZ: true, Runs: RunRule.Average };

    public void Add(SubjectMatrix run, ReadOnlySpan<double> edges)
    {
        var weight = options.Runs == RunRule.Concatenate ? run.TimePoints : 1;
        for (var edge = 0; edge < edges.Length; edge++)
        {
            var value = edges[edge];
            if (double.IsNaN(value))
                continue;
            if (isOfZ && Math.Abs(value) >= 1)
            {
                throw new InputException(
                    $"{run.Place}: an edge is {value:G6}, outside (-1, 1), so it has no Fisher's z; "
                    + "the values are probably z already, so remove  transform: fisher-z");
            }

            sums[edge] += weight * (isOfZ ? Math.Atanh(value) : value);
            weights[edge] += weight;
        }
    }

    /// <summary>The means, on the scale of the files, since the table takes Fisher's z of whatever it holds.</summary>
    public void WriteTo(Span<double> edges)
    {
        for (var edge = 0; edge < edges.Length; edge++)
        {
            var mean = sums[edge] / weights[edge];
            edges[edge] = isOfZ ? Math.Tanh(mean) : mean;
        }
    }

    public static Notice Describe(DataFile source, RunRule rule, int[] runCounts)
    {
        var counts = runCounts.CountBy(runs => runs).OrderBy(runs => runs.Key)
            .Select(runs => $"{Wording.Count(runs.Value, "subject")} with {Wording.Count(runs.Key, "file")}");
        var done = rule == RunRule.Average ? "edges were averaged" : "time series were standardized and joined";
        return Notice.Note("runs-combined", $"{source.Name}: each subject's {done}: {Wording.List(counts)}.");
    }
}
