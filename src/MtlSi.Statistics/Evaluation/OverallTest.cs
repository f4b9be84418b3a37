namespace MtlSi.Statistics.Evaluation;

/// <summary>
/// A sign-flipping score test (Hemerik, Goeman and Finos, 2020) of whether a task is predicted at all: the sum of its
/// squared scores, against that sum when each cluster's residuals on the covariates take a random sign. The signs come
/// from a fixed key, so that no seed moves the answer.
/// </summary>
internal sealed class OverallTest
{
    /// <summary>With the observed signs, these make p-values of whole thousandths.</summary>
    public const int Flips = 999;

    private const int FlipsInBatch = 111;

    // At this exponent of the tail bound, the chance that any flip passes it is under one in a thousand.
    private const double SafeExponent = 14;

    // A flipped sum that is this near the observed one is a tie.
    private const double Rounding = 1e-9;

    // A score whose empirical variance is under this share of the model's rests on a group with few events or none.
    private const double SparseBelow = 0.5;

    private readonly AdjustedDesign design;
    private readonly double[] corrected;
    private readonly double[] scores;
    private readonly ClusterScores clusterScores;

    // S S', which stands for the clusters' scores where those are the longer side.
    private readonly Matrix? clusterProducts;
    private readonly double[] squaredNorms;
    private readonly Lazy<double[]> flippedSums;
    private (double Frobenius, double Spectral)? norms;

    /// <param name="design">The task's rows.</param>
    /// <param name="adjusted">Its response, adjusted for the covariates.</param>
    /// <param name="products">X' times that, if it is at hand.</param>
    public OverallTest(AdjustedDesign design, double[] adjusted, double[]? products = null)
    {
        this.design = design;
        var x = design.Design.Columns!;
        scores = products ?? Products.TransposeMultiply(x, adjusted);

        // Adjusting shrinks the residuals but not the scores, so those that are flipped are corrected for leverage.
        corrected = new HatMatrix(design.Observations, () => design.Basis).Cr2Residuals(adjusted);
        clusterScores = new(x, corrected, design.Clusters);
        clusterProducts = x.Columns > x.Rows ? ClusterProducts(design, corrected) : null;
        squaredNorms = clusterProducts is null
            ? clusterScores.SquaredNorms()
            : [.. Arrays.Indices(clusterProducts.Rows).Select(cluster => clusterProducts[cluster, cluster])];
        flippedSums = new(FlipAll);
    }

    public double PValue => ShareAtLeast(Arrays.SumOfSquares(scores));

    /// <summary>
    /// Sign flips cannot see that a group with no events might have had some, so here its score counts only in the
    /// model's standard errors. Where no flip reaches the sum, a bound takes over, so that many tasks can be adjusted.
    /// </summary>
    public double GuardedPValue()
    {
        var x = design.Design.Columns!;
        var empiricalVariances = new double[x.Columns];
        for (var i = 0; i < x.Rows; i++)
            Arrays.AddSquares(empiricalVariances, corrected[i] * corrected[i], x.Row(i));
        var shares = empiricalVariances.Times(x.Rows / Arrays.SumOfSquares(corrected));
        var sum = scores.Zip(shares, (score, share) => score * score * (share < SparseBelow ? share : 1)).Sum();

        var p = ShareAtLeast(sum);
        return p > 1.0 / (1 + Flips) ? p : Math.Min(p, Math.Exp(-TailExponent(sum, Norms())));
    }

    private double ShareAtLeast(double sum)
    {
        var count = IsBeyondAnyFlip(sum) ? 0 : flippedSums.Value.Count(flipped => flipped >= sum * (1 - Rounding));
        return (1.0 + count) / (1 + Flips);
    }

    // The bound costs a fraction of the flips, unless the predictors are many.
    private bool IsBeyondAnyFlip(double sum)
    {
        if (clusterProducts is not null || scores.Length > Flips)
            return false;

        // The norms are least where all of M's eigenvalues are equal.
        double size = scores.Length;
        var trace = squaredNorms.Sum();
        var least = (trace / Math.Sqrt(size), trace / Math.Pow(size, 0.75));
        return TailExponent(sum, least) > SafeExponent && TailExponent(sum, Norms()) > SafeExponent;
    }

    // With M = S'S, a flipped sum exceeds tr(M) + 2 |M|_F sqrt(t) + 2 |M| t with a chance under exp(-t) (Hsu, Kakade
    // and Zhang, 2012). This is the t at which that bound is the given sum.
    private double TailExponent(double sum, (double Frobenius, double Spectral) norm)
    {
        var excess = sum - squaredNorms.Sum();
        if (!(excess > 0))
            return 0;
        var root = Math.Sqrt((norm.Frobenius * norm.Frobenius) + (2 * norm.Spectral * excess));
        return Math.Pow(excess / (norm.Frobenius + root), 2);
    }

    // |M|^2 is at most |M^2|_F, and that at most |M|_F^2, which serves where M is too large to square.
    private (double Frobenius, double Spectral) Norms()
    {
        if (norms is { } known)
            return known;
        var m = clusterProducts ?? clusterScores.Gram();
        var frobenius = Vectors.Norm(m.Values);
        norms = (frobenius, m.Rows > Flips ? frobenius : Math.Sqrt(Vectors.Norm(Products.Gram(m).Values)));
        return norms.Value;
    }

    private double[] FlipAll()
    {
        // Which cluster gets which sign then depends neither on their order nor on their names.
        int[] order = [.. Arrays.Indices(squaredNorms.Length).OrderBy(cluster => squaredNorms[cluster])];
        var ordered = clusterProducts?.SelectRows(order).SelectColumns(order)
            ?? design.Observations.ClusterScores(design.Design.Columns!, corrected).SelectRows(order);

        double[] OfBatch(int batch)
        {
            var signs = Signs(batch, order.Length);
            var sums = Products.Multiply(signs, ordered);
            return clusterProducts is not null
                ? [.. Arrays.Indices(signs.Rows).Select(flip => Vectors.Dot(sums.Row(flip), signs.Row(flip)))]
                : Matrices.SquaredRowNorms(sums);
        }

        return [.. Work.Map(Flips / FlipsInBatch, OfBatch).SelectMany(sums => sums)];
    }

    private static Matrix ClusterProducts(AdjustedDesign design, double[] response)
    {
        Matrix SumRows(Matrix x) => design.Observations.ClusterScores(x, response);
        return SumRows(SumRows(design.RowProducts).Transpose());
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
