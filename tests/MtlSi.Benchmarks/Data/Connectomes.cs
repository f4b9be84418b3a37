namespace MtlSi.Benchmarks;

/// <summary>Edges driven by factors of falling strength, and scores that follow some of the stronger ones.</summary>
internal sealed record Connectomes(int Subjects, int Regions, int Tasks, int Components)
{
    private const int Factors = 1500;
    private const double FirstStrength = 0.02;
    private const double Decay = 0.45;
    private const double EdgeNoise = 0.05;
    private const double SignalsPerComponent = 0.15;
    private const double EffectInStandardErrors = 4.2;

    /// <summary>With sites, the spec adjusts for them.</summary>
    public int Sites { get; init; }

    private int Edges => Regions * (Regions - 1) / 2;

    public string Name => $"{Subjects:N0} x {Edges:N0} x {Tasks}, {Components} components";

    /// <summary>The folder of these data, which are written if they are not there.</summary>
    public string In(Bench bench) =>
        bench.Data($"connectomes-{Subjects}-{Regions}-{Tasks}-{Components}-{Sites}", Write);

    private void Write(string folder)
    {
        var factors = Draws.Noise(Subjects, Factors, "factors");
        var patterns = Draws.Noise(Factors, Edges, "patterns");
        for (var f = 0; f < Factors; f++)
            Vectors.Scale(patterns.Row(f), FirstStrength / Math.Pow(f + 1, Decay));
        DataFiles.Predictors(folder, Subjects, Edges, rows =>
        {
            var block = Products.Multiply(factors.SelectRows(rows), patterns);
            Vectors.AddScaled(block.Values, EdgeNoise, Draws.Noise(rows.Length, Edges, $"edges from {rows[0]}").Values);
            return block;
        });

        var signalFactors = Enumerable.Range(0, (int)(SignalsPerComponent * Components)).Select(f => 4 * f);
        var signals = factors.SelectColumns([.. signalFactors]);
        var responses = Draws.Responses(signals, Tasks, EffectInStandardErrors / Math.Sqrt(Subjects));
        DataFiles.Responses(folder, responses, Sites);
        DataFiles.Regions(folder, Regions);
        var covariates = Sites > 0 ? "\ncovariates: group" : "";
        DataFiles.Spec(folder, Tasks, $"preprocess: {{ pca: {Components} }}{covariates}", isConnectome: true);
    }
}
