namespace MtlSi.Statistics.Families;

/// <summary>Levels under proportional odds.</summary>
/// <param name="thresholds">Between the levels.</param>
/// <param name="eta">With the offsets. NaN marks a row that gets no response.</param>
/// <param name="offset">Those offsets.</param>
internal sealed class OrdinalLaw(Thresholds thresholds, double[] eta, double[]? offset) : ResponseLaw
{
    public override Response Noiseless => field ??= Expected();

    public override Response Draw(double[] errors, KeyedRandom random)
    {
        double OfRow(double own, double error)
        {
            var latent = own + Normal.LogCdf(error) - Normal.LogCdf(-error);
            return double.IsNaN(own) ? own : thresholds.Levels[Arrays.CountUpTo(thresholds.Cuts, latent)];
        }

        return new(ResponseFamily.Ordinal, [.. eta.Zip(errors, OfRow)]) { Offset = offset };
    }

    private ExpectedLevels Expected()
    {
        var chances = Matrices.OfRows(Array.ConvertAll(eta, thresholds.Chances));
        return new(Products.Multiply(chances, thresholds.Levels), chances) { Offset = offset };
    }
}

/// <summary>Levels with no noise.</summary>
/// <param name="means">Each row's mean level.</param>
/// <param name="chances">Rows x levels.</param>
internal sealed class ExpectedLevels(double[] means, Matrix chances) : Response(ResponseFamily.Ordinal, means)
{
    public Matrix Chances => chances;

    public override Response At(int[] rows) =>
        new ExpectedLevels(Values.At(rows), chances.SelectRows(rows)) { Offset = Offset?.At(rows) };
}
