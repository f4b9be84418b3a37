namespace MtlSi.Benchmarks;

internal enum Outcomes
{
    Gaussian,
    Binary,

    /// <summary>The first task is a time to an event, and the others are binary.</summary>
    SurvivalAndBinary,
}

/// <summary>
/// Predictors that correlate with their neighbours, of which 30, evenly spaced, have effects of six standard errors.
/// </summary>
internal sealed record Regression(int Rows, int Predictors, int Tasks)
{
    private const int MostSignals = 30;
    private const double EffectInStandardErrors = 6;

    public double Correlation { get; init; } = 0.5;

    public int? Components { get; init; }

    /// <summary>Those of the column `group`, which is there only if this is above 0.</summary>
    public int Levels { get; init; }

    /// <summary>Whether each level is a task of the one response.</summary>
    public bool IsByLevel { get; init; }

    public double MissingShare { get; init; }

    public Outcomes Outcomes { get; init; }

    public string Name => $"{Rows:N0} x {Predictors:N0} x {(IsByLevel ? $"{Levels:N0} groups" : Tasks)}"
        + (Components is null ? "" : $", {Components} components");

    /// <summary>The folder of these data, which are written if they are not there.</summary>
    public string In(Bench bench) => bench.Data(
        $"regression-{Rows}-{Predictors}-{Tasks}-{Correlation}-{Components}-{Levels}-{MissingShare}-{Outcomes}", Write);

    private void Write(string folder)
    {
        var count = Math.Min(MostSignals, Predictors / 2);
        int[] signalColumns = [.. Enumerable.Range(0, count).Select(signal => signal * (Predictors / count))];
        var signals = Matrix.Zeros(Rows, count);
        DataFiles.Predictors(folder, Rows, Predictors, rows =>
        {
            var block = Draws.Chained(rows.Length, Predictors, Correlation, $"x from {rows[0]}");
            block.SelectColumns(signalColumns).Values.CopyTo(signals.Values, rows[0] * count);
            return block;
        });

        var responses =
            Draws.Responses(signals, Tasks, EffectInStandardErrors / Math.Sqrt(IsByLevel ? Rows / Levels : Rows));
        DataFiles.Responses(folder, Observed(responses), Levels);
        var tasks = IsByLevel ? "{ response: y1, by: group }"
            : Outcomes == Outcomes.SurvivalAndBinary ? "[{ name: y1, family: survival, time: y3 }, y2]"
            : null;
        DataFiles.Spec(
            folder, Tasks, Components is null ? "" : $"preprocess: {{ pca: {Components} }}", taskLine: tasks);
    }

    // A time follows the last response, and is censored at 2.
    private Matrix Observed(Matrix latent)
    {
        var random = new KeyedRandom(0, "missing");
        double Time(int row) => 0.001 + Math.Exp(-latent[row, 0]);
        return Outcomes switch
        {
            Outcomes.Gaussian => Matrix.Create(
                Rows, Tasks, (i, k) => random.NextUniform() < MissingShare ? double.NaN : latent[i, k]),
            Outcomes.Binary => Matrix.Create(Rows, Tasks, (i, k) => latent[i, k] > 0.5 ? 1 : 0),
            Outcomes.SurvivalAndBinary => Matrix.Create(Rows, 3, (i, k) => k == 2
                ? Math.Min(2, Time(i))
                : (k == 0 ? Time(i) < 2 : latent[i, 1] > 0.5) ? 1 : 0),
        };
    }
}
