namespace MtlSi.Data;

/// <summary>What the diagonal of a matrix tells of its edges, where Fisher's z is to be taken.</summary>
internal static class Diagonals
{
    // The z of a correlation of 1 is infinite, or 2.6 and more where it was first cut to 0.99.
    private const double SmallestZ = 2;

    // Standardized signals have variances this close to 1.
    private const double Slack = 0.05;

    /// <summary>Refuses a matrix of z, and tells whether the diagonal is that of correlations, or is blank.</summary>
    public static bool FitsCorrelations(string place, double[] diagonal)
    {
        var filled = Array.FindAll(diagonal, value => value is not (0 or double.NaN));
        if (filled.Length == 0)
            return true;
        if (filled.Min() > SmallestZ)
        {
            var found = double.IsInfinity(filled[0]) ? "infinite" : $"{filled[0]:G4}";
            throw new InputException($"{place}: the diagonal is {found}, where correlations have 1, so the values are "
                + "Fisher's z already, or covariances; remove  transform: fisher-z");
        }

        // nilearn divides the diagonal of its vectors by the root of 2.
        return Array.TrueForAll(
            filled, value => Math.Abs(value - 1) < Slack || Math.Abs(value - Math.Sqrt(0.5)) < 1e-3);
    }

    public static Notice NotCorrelations(DataFile source) => Notice.Warning(
        "not-correlations",
        $"{source.Name}: Fisher's z was taken, but the diagonal is not 1, so these may be covariances, which are "
            + "nilearn's default. If so, export correlations, or remove  transform: fisher-z");
}
