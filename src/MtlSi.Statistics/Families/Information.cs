using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics.Families;

/// <summary>
/// D'wD, factored. A large factor's block of it is diagonal, so that factor is absorbed by its weighted means.
/// </summary>
internal sealed unsafe class Information
{
    private readonly LevelColumns? levels;
    private readonly double[] levelWeights;
    private readonly Matrix means;
    private readonly Matrix centred;
    private readonly Cholesky? factor;

    private Information(ModelBasis weighted)
    {
        (levels, centred) = weighted;
        levelWeights = new double[weighted.LevelCount];
        means = Matrix.Zeros(0, centred.Columns);
        if (levels is not null)
        {
            for (var i = 0; i < centred.Rows; i++)
                levelWeights[levels.OfRow[i]] += levels.ScaleOf(i) * levels.ScaleOf(i);
            means = Matrices.ScaleRows(levels.Sums(centred), Array.ConvertAll(levelWeights, weight => 1 / weight));
            var rows = Arrays.Indices(centred.Rows);
            fixed (double* x = centred.Values, ofLevels = means.Values)
                levels.SubtractIndicators(Block.Of(centred, x), Block.Of(means, ofLevels), rows);
        }

        factor = levelWeights.All(weight => weight > 0) ? Cholesky.TryFactor(Products.Gram(centred)) : null;
    }

    /// <summary>Null where it is singular.</summary>
    public static Information? TryOf(ModelBasis d, double[] rootWeights) =>
        new Information(d.ScaleRows(rootWeights)) is { factor: not null } found ? found : null;

    /// <summary>The diagonal of the hat matrix of sqrt(w) D.</summary>
    public double[] Leverages()
    {
        var leverages = centred.Columns > 0 ? factor!.InverseQuadraticForms(centred) : new double[centred.Rows];
        for (var i = 0; i < leverages.Length && levels is not null; i++)
            leverages[i] += levels.ScaleOf(i) * levels.ScaleOf(i) / levelWeights[levels.OfRow[i]];
        return leverages;
    }

    public double[] Solve(double[] scores)
    {
        if (levels is null)
            return factor!.Solve(scores);
        var ofLevels = levels.Reflected(scores[..levels.Count]);
        var slopes = factor!.Solve(scores[levels.Count..].Minus(Products.TransposeMultiply(means, ofLevels)));
        return [.. levels.Reflected(ofLevels.Over(levelWeights).Minus(Products.Multiply(means, slopes))), .. slopes];
    }
}
