using MtlSi.Numerics;

namespace MtlSi.Statistics;

internal static class Draws
{
    /// <summary>z (K x p), keyed by the seed and by names, so that no draw depends on the order or the number of the others.</summary>
    public static double[][] Keyed(long seed, string[] tasks, string[] predictors) =>
        Work.Map(
            tasks.Length, k => predictors.Select(predictor => new KeyedRandom(seed, "draws", tasks[k], predictor).NextNormal()).ToArray());
}
