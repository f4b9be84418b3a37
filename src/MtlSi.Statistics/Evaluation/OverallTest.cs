using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// Whether a task is predicted at all: the sum of its squared scores, against what that sum is when each cluster's
/// adjusted responses take a random sign. The signs come from a fixed key, so that no seed moves the answer.
/// </summary>
internal static class OverallTest
{
    /// <summary>With the observed signs, these make p-values of whole thousandths.</summary>
    public const int Flips = 999;

    private const int FlipsInBatch = 111;

    // A flipped sum that is this near the observed one is a tie.
    private const double Rounding = 1e-9;

    /// <param name="design">The task's rows.</param>
    /// <param name="adjusted">Its response, adjusted for the covariates.</param>
    public static double PValue(AdjustedDesign design, double[] adjusted)
    {
        var x = design.Design.Columns!;
        var observed = Arrays.SumOfSquares(Products.TransposeMultiply(x, adjusted));

        // Adjusting shrinks the responses but not the scores, so the flipped ones are first restored to their size.
        var restored = new HatMatrix(design.Clusters.Plural, () => design.Basis).Unshrunk(adjusted);
        var scores = InOrderOfSize(Matrices.SumByGroup(x, restored, design.Clusters.OfRow, design.Clusters.Count));
        var products = scores.Columns > scores.Rows ? Products.RowGram(scores) : null;

        int CountAtLeastObserved(int batch)
        {
            var signs = Signs(batch, scores.Rows);
            var sums = Products.Multiply(signs, products ?? scores);
            double SumOfSquares(int flip) => Vectors.Dot(sums.Row(flip), products is null ? sums.Row(flip) : signs.Row(flip));
            return Arrays.Indices(FlipsInBatch).Count(flip => SumOfSquares(flip) >= observed * (1 - Rounding));
        }

        return (1.0 + Work.Map(Flips / FlipsInBatch, CountAtLeastObserved).Sum()) / (1 + Flips);
    }

    // Which cluster gets which sign then depends neither on their order nor on their names.
    private static Matrix InOrderOfSize(Matrix scores)
    {
        var sizes = Matrices.SquaredRowNorms(scores);
        return scores.SelectRows([.. Arrays.Indices(scores.Rows).OrderBy(cluster => sizes[cluster])]);
    }

    private static Matrix Signs(int batch, int clusters)
    {
        const int BitsInDraw = 64;
        var random = new KeyedRandom(0, "overall", $"{batch}");
        var signs = Matrix.Zeros(FlipsInBatch, clusters);
        ulong bits = 0;
        for (var i = 0; i < signs.Values.Length; i++)
        {
            bits = i % BitsInDraw == 0 ? random.NextBits() : bits >> 1;
            signs.Values[i] = (2 * (int)(bits & 1)) - 1;
        }

        return signs;
    }
}
