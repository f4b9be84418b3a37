namespace MtlSi.Statistics.Simulation;

/// <summary>
/// A factor among a study's predictors. Its first level is like the reference and the rest are not, so from about five
/// levels on a sparse fit selects the one that has no effect, and sets it against all the others.
/// </summary>
/// <param name="FirstColumn">Where its indicators start.</param>
/// <param name="Levels">With the reference.</param>
/// <param name="ReferenceShare">Of the rows. The other levels share the rest evenly.</param>
/// <param name="Effect">Of each later level, in standard deviations of the noise.</param>
internal sealed record SimulatedFactor(int FirstColumn, int Levels, double ReferenceShare, double Effect)
{
    private const int Reference = -1;

    public ModelTerm Term() => new("factor", [.. Enumerable.Range(FirstColumn, Levels - 1)]);

    public int ReferenceRows(int rows) => (int)Math.Round(ReferenceShare * rows);

    /// <summary>Writes its indicators into rows of p.</summary>
    public void Fill(Span<double> values, int p, KeyedRandom random)
    {
        var levels = LevelOfRow(values.Length / p);
        random.Shuffle<int>(levels);
        foreach (var (row, level) in levels.Index())
        {
            var indicators = values.Slice((row * p) + FirstColumn, Levels - 1);
            indicators.Clear();
            if (level != Reference)
                indicators[level] = 1;
        }
    }

    /// <summary>On the indicators, once they are centred and have unit norm.</summary>
    public double[] Coefficients(int rows)
    {
        var levels = LevelOfRow(rows);
        double Norm(int count) => Math.Sqrt(count * (1 - (count / (double)rows)));
        return [.. Arrays.Indices(Levels - 1).Select(level => level == 0 ? 0 : Effect * Norm(levels.Count(level)))];
    }

    private int[] LevelOfRow(int rows) =>
        Array.ConvertAll(Arrays.Indices(rows), row => row < ReferenceRows(rows) ? Reference : row % (Levels - 1));
}
