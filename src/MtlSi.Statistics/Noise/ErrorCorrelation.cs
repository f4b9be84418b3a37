namespace MtlSi.Statistics.Noise;

/// <summary>rho, the correlation of two tasks' errors on one subject.</summary>
/// <param name="Matrix">K x K.</param>
/// <param name="WasRepaired">Whether the pairwise estimates had to be made positive semidefinite.</param>
internal sealed record ErrorCorrelation(Matrix Matrix, bool WasRepaired)
{
    private const int FewestSharedRows = 10;
    private const double NegativeBelow = -1e-10;

    public static ErrorCorrelation None(int tasks) => new(Matrix.Identity(tasks), WasRepaired: false);

    /// <summary>Estimates it from the residuals, pair by pair over the subjects that both tasks have.</summary>
    public static ErrorCorrelation Estimate(AdjustedDesign[] designs, NoiseEstimate[] noise)
    {
        var rho = Matrix.Identity(designs.Length);
        Work.For(designs.Length, k =>
        {
            for (var l = 0; l < k; l++)
                rho[k, l] = rho[l, k] = OfPair(designs[k], noise[k], designs[l], noise[l]);
        });

        // On one set of rows it is a Gram matrix already.
        return designs.Distinct().Count() == 1 ? new(rho, WasRepaired: false) : Repaired(rho);
    }

    /// <summary>Pairwise correlations, made positive semidefinite if they are not.</summary>
    public static ErrorCorrelation Repaired(Matrix rho)
    {
        var eigen = SymmetricEigen.All(rho);
        return eigen.Values[^1] > NegativeBelow ? new(rho, WasRepaired: false) : new(Repair(eigen), WasRepaired: true);
    }

    private static double OfPair(
        AdjustedDesign firstDesign, NoiseEstimate first, AdjustedDesign secondDesign, NoiseEstimate second)
    {
        if (firstDesign == secondDesign)
            return Cosine(first.Residuals, second.Residuals);

        var overlap = firstDesign.OverlapWith(secondDesign);
        var cosine = Cosine(first.Residuals.At(overlap.FirstRows), second.Residuals.At(overlap.SecondRows));
        if (cosine == 0 || first.UsedScaledLasso || second.UsedScaledLasso)
            return cosine;
        return Math.Clamp(cosine * overlap.CorrelationFactor, -1, 1);
    }

    private static double Cosine(double[] first, double[] second) =>
        first.Length >= FewestSharedRows ? Arrays.Cosine(first, second) : 0;

    // Sets the negative eigenvalues to 0, and rescales to a unit diagonal.
    private static Matrix Repair(SymmetricEigen eigen)
    {
        var size = eigen.Values.Length;
        var roots = Array.ConvertAll(eigen.Values, value => Math.Sqrt(Math.Max(0, value)));
        var clipped = Products.Gram(Matrices.ScaleRows(eigen.Vectors, roots));
        double Rescaled(int k, int l) => k == l ? 1 : clipped[k, l] / Math.Sqrt(clipped[k, k] * clipped[l, l]);
        return Matrix.Create(size, size, Rescaled);
    }
}
