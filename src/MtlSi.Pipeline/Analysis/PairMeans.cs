using MtlSi.Numerics;
using MtlSi.Pipeline.Loading;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Each subject's mean edge within each network and between each two, as predictors.</summary>
internal static class PairMeans
{
    private const int NumbersAtOnce = 1 << 18;

    /// <summary>Null where no connectome has networks.</summary>
    public static PairEffects? Effects(Sample inputs, ConnectomeLayout[] connectomes, int[] train, double level)
    {
        var pairs = connectomes.Where(layout => layout.Networks is not null)
            .SelectMany(NetworkMeans.Pairs, (layout, pair) => (layout.Source, Pair: pair)).ToArray();
        if (pairs is [])
            return null;
        var named = Array.ConvertAll(pairs, one => new NetworkPairName(one.Source, one.Pair.First, one.Pair.Second));
        var means = Means(inputs.Features, Array.ConvertAll(pairs, one => one.Pair.Columns));
        var sample = inputs.WithFeatures(means, [.. named.Select(pair => $"{pair.First}–{pair.Second}")]);
        var (joint, obstacle) = JointEffects.Of(sample, train, level, "pair");
        return new(named, Associations.Of(sample, train, level), joint) { Obstacle = obstacle };
    }

    private static Matrix Means(IMatrixSource x, int[][] groups)
    {
        var means = Matrix.Zeros(x.Rows, groups.Length);
        int[][] blocks = [.. Arrays.Indices(x.Rows).Chunk(Math.Max(1, NumbersAtOnce / x.Columns))];
        Work.For(blocks.Length, b =>
        {
            var block = Matrices.Read(x, blocks[b], 0, x.Columns);
            foreach (var (i, row) in blocks[b].Index())
            {
                for (var g = 0; g < groups.Length; g++)
                    means[row, g] = Mean(block.Row(i), groups[g]);
            }
        });
        return means;
    }

    private static double Mean(ReadOnlySpan<double> row, int[] columns)
    {
        double sum = 0;
        foreach (var column in columns)
            sum += row[column];
        return sum / columns.Length;
    }
}
