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

    // One of the flips passes a bound of this order with a chance under one in a thousand.
    private const double NeverBeyond = 14;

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
        if (x.Columns > x.Rows)
            return FromProducts(ClusterProducts(design, restored), observed);
        var scores = Matrices.SumByGroup(x, restored, design.Clusters.OfRow, design.Clusters.Count);
        return FromScores(scores, observed);
    }

    // The scores of a cluster are in a row.
    private static double FromScores(Matrix scores, double observed)
    {
        if (IsBeyondAnyFlip(scores, observed))
            return 1.0 / (1 + Flips);

        var order = OrderOf(Matrices.SquaredRowNorms(scores));
        var ordered = scores.SelectRows(order);
        double[] FlippedSums(Matrix signs) => Matrices.SquaredRowNorms(Products.Multiply(signs, ordered));
        return ShareAtLeast(observed, order.Length, FlippedSums);
    }

    // With M = S'S, a flipped sum exceeds tr(M) + 2 |M|_F sqrt(t) + 2 |M| t with a chance under exp(-t) (Hsu, Kakade
    // and Zhang, 2012). That costs a fraction of the flips, unless the predictors are many.
    private static bool IsBeyondAnyFlip(Matrix scores, double observed)
    {
        var trace = Arrays.SumOfSquares(scores.Values);
        bool Exceeds(double frobeniusNorm, double norm) =>
            observed > trace + (2 * frobeniusNorm * Math.Sqrt(NeverBeyond)) + (2 * norm * NeverBeyond);

        // The norms below are least where all of M's eigenvalues are equal.
        double size = scores.Columns;
        if (size > Flips || !Exceeds(trace / Math.Sqrt(size), trace / Math.Pow(size, 0.75)))
            return false;

        // |M|^2 is at most |M^2|_F.
        var m = Products.Gram(scores);
        return Exceeds(Vectors.Norm(m.Values), Math.Sqrt(Vectors.Norm(Products.Gram(m).Values)));
    }

    // The products of the clusters' scores stand for them where those are the longer side.
    private static double FromProducts(Matrix products, double observed)
    {
        var order = OrderOf([.. Arrays.Indices(products.Rows).Select(cluster => products[cluster, cluster])]);
        var ordered = products.SelectRows(order).SelectColumns(order);
        double[] FlippedSums(Matrix signs)
        {
            var sums = Products.Multiply(signs, ordered);
            return [.. Arrays.Indices(signs.Rows).Select(flip => Vectors.Dot(sums.Row(flip), signs.Row(flip)))];
        }

        return ShareAtLeast(observed, order.Length, FlippedSums);
    }

    private static Matrix ClusterProducts(AdjustedDesign design, double[] response)
    {
        Matrix SumRows(Matrix x) => Matrices.SumByGroup(x, response, design.Clusters.OfRow, design.Clusters.Count);
        return SumRows(SumRows(design.RowProducts).Transpose());
    }

    // Which cluster gets which sign then depends neither on their order nor on their names.
    private static int[] OrderOf(double[] sizes) => [.. Arrays.Indices(sizes.Length).OrderBy(i => sizes[i])];

    private static double ShareAtLeast(double observed, int clusters, Func<Matrix, double[]> flippedSums)
    {
        int Count(int batch) => flippedSums(Signs(batch, clusters)).Count(sum => sum >= observed * (1 - Rounding));
        return (1.0 + Work.Map(Flips / FlipsInBatch, Count).Sum()) / (1 + Flips);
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
