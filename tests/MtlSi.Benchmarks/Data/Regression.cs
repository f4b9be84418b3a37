namespace MtlSi.Benchmarks;

/// <summary>
/// Predictors that correlate with their neighbours, of which 30, evenly spaced, have effects of six standard errors.
/// </summary>
internal sealed record Regression(int Rows, int Predictors, int Tasks)
{
    private const double NeighbourCorrelation = 0.5;
    private const int Signals = 30;
    private const double EffectInStandardErrors = 6;

    public int? Components { get; init; }

    /// <summary>Those of the column `group`, which is there only if this is above 0.</summary>
    public int Levels { get; init; }

    public string Name =>
        $"{Rows:N0} x {Predictors:N0} x {Tasks}{(Components is null ? "" : $", {Components} components")}";

    /// <summary>The folder of these data, which are written if they are not there.</summary>
    public string In(Bench bench) => bench.Data($"regression-{Rows}-{Predictors}-{Tasks}-{Components}-{Levels}", Write);

    private void Write(string folder)
    {
        int[] signalColumns = [.. Enumerable.Range(0, Signals).Select(signal => signal * (Predictors / Signals))];
        var signals = Matrix.Zeros(Rows, Signals);
        DataFiles.Predictors(folder, Rows, Predictors, rows =>
        {
            var block = Draws.Chained(rows.Length, Predictors, NeighbourCorrelation, $"x from {rows[0]}");
            block.SelectColumns(signalColumns).Values.CopyTo(signals.Values, rows[0] * Signals);
            return block;
        });

        var responses = Draws.Responses(signals, Tasks, EffectInStandardErrors / Math.Sqrt(Rows));
        DataFiles.Responses(folder, responses, Levels);
        DataFiles.Spec(folder, Tasks, Components is null ? "" : $"preprocess: {{ pca: {Components} }}");
    }
}
