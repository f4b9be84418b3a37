using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>Where the true coefficients of a simulation are not zero.</summary>
/// <param name="Predictors">p.</param>
/// <param name="Tasks">K.</param>
/// <param name="GlobalSparsity">
/// The share of predictors that are null in every task; unused where <paramref name="Active"/> is given.
/// </param>
/// <param name="Active">The number of signals in each task.</param>
/// <param name="TaskSparsity">The mean share of tasks in which each other predictor is null.</param>
/// <param name="Groups">The sets of tasks that may share a predictor. Each task is in exactly one.</param>
internal sealed record SignalPattern(int Predictors, int Tasks, double GlobalSparsity, int? Active, double TaskSparsity, int[][] Groups)
{
    /// <summary>The mean number of tasks in which a predictor with a signal has one.</summary>
    public double MeanSharing => Math.Round(Tasks * (1 - TaskSparsity), 9);

    /// <summary>The predictors that have a signal in some task.</summary>
    public int Signals => Active is { } each ? Groups.Sum(group => PoolSize(group, each))
        : Predictors - (int)Math.Round(Math.Round(GlobalSparsity * Predictors, 9));

    /// <summary>
    /// The coefficients (K x p). A predictor's values are drawn without replacement from K evenly spaced ones between
    /// sqrt(2 log p) and sqrt(6 log p), and get random signs.
    /// </summary>
    public double[][] Draw(KeyedRandom random)
    {
        var (least, most) = (Math.Sqrt(2 * Math.Log(Predictors)), Math.Sqrt(6 * Math.Log(Predictors)));
        double[] sizes = [.. Enumerable.Range(0, Tasks).Select(k => least + ((most - least) * k / Math.Max(1, Tasks - 1)))];
        double[][] coefficients = [.. sizes.Select(_ => new double[Predictors])];
        var positions = Shuffled(Arrays.Indices(Predictors), random);
        foreach (var (i, tasks) in (Active is { } each ? EvenlyDealt(each, random) : RandomlyDealt(random)).Index())
        {
            foreach (var (task, size) in tasks.Zip(Shuffled(sizes, random)))
                coefficients[task][positions[i]] = size * ((2 * random.NextInt(2)) - 1);
        }

        return coefficients;
    }

    private static T[] Shuffled<T>(T[] items, KeyedRandom random)
    {
        T[] copy = [.. items];
        random.Shuffle<T>(copy);
        return copy;
    }

    // Floors and ceilings alternate so that their mean is right, and the groups take turns in proportion to their sizes.
    private IEnumerable<int[]> RandomlyDealt(KeyedRandom random)
    {
        var turns = Shuffled([.. Arrays.Indices(Signals).Select(i => Array.Find(Groups, group => group.Contains(i % Tasks))!)], random);
        return turns.Select((group, i) =>
        {
            var count = (int)(Math.Floor(((i + 1) * MeanSharing) + 0.5) - Math.Floor((i * MeanSharing) + 0.5));
            return Shuffled(group, random)[..Math.Min(count, group.Length)];
        });
    }

    // Each task of a group takes the next predictors of the group's pool, going round, so each predictor is taken equally often.
    private IEnumerable<int[]> EvenlyDealt(int each, KeyedRandom random) =>
        from members in Groups
        let order = Shuffled(members, random)
        let pool = PoolSize(members, each)
        from first in Enumerable.Range(0, pool)
        select Enumerable.Range(0, each * order.Length).Where(slot => slot % pool == first).Select(slot => order[slot / each]).ToArray();

    private int PoolSize(int[] group, int each) =>
        Math.Clamp((int)Math.Round(each * group.Length / MeanSharing), each, each * group.Length);
}
