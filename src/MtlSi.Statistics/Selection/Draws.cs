using MtlSi.Numerics;

namespace MtlSi.Statistics;

internal static class Draws
{
    /// <summary>z (K x p), keyed by the seed and by names, so that no draw depends on the order or the number of the others.</summary>
    public static double[][] Keyed(long seed, string[] tasks, string[] predictors) =>
        Work.Map(
            tasks.Length, k => predictors.Select(predictor => new KeyedRandom(seed, "draws", tasks[k], predictor).NextNormal()).ToArray());

    /// <summary>The keys for users' predictors. A header's letter case must not change a result, but no two may share a draw.</summary>
    public static string[] KeysOf(string[] names)
    {
        var folded = Array.ConvertAll(names, name => name.Trim().ToUpperInvariant());
        var counts = folded.CountBy(name => name).ToDictionary();
        return [.. names.Zip(folded, (name, key) => counts[key] == 1 ? key : name)];
    }
}
