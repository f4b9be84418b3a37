using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

/// <summary>A factor beside four numbers, and responses on which it has no effect or a moderate one.</summary>
/// <param name="Counts">The rows of each level, or its clusters if the factor lies between them.</param>
internal sealed record TermScenario(int[] Counts)
{
    private const int Numbers = 4;

    public int ClusterSize { get; init; } = 1;

    public bool IsBetween { get; init; }

    /// <summary>Of the errors within a cluster.</summary>
    public double Correlation { get; init; }

    /// <summary>The sd of a level's effect over the clusters.</summary>
    public double Slopes { get; init; }

    /// <summary>The noise sd of each level.</summary>
    public double[] Noise { get; init; }

    public ResponseFamily Family { get; init; } = ResponseFamily.Gaussian;

    public double Mean { get; init; }

    public double Dispersion { get; init; }

    /// <summary>How often the robust test and the plain one reject at 0.05.</summary>
    public (double Robust, double Plain) Rejections(int replications, bool hasEffect)
    {
        var random = new KeyedRandom(hasEffect ? 2 : 1);
        var rowsOfEach = IsBetween ? ClusterSize : 1;
        int[] ordered = [.. Counts.SelectMany((count, level) => Arrays.Filled(count * rowsOfEach, level))];
        var levels = IsBetween ? ordered : [.. ordered.OrderBy(_ => random.NextUniform())];
        var numbers = Synthetic.Predictors(random, levels.Length, Numbers);
        var x = Matrices.SideBySide(
            numbers, Matrix.Create(levels.Length, Counts.Length - 1, (i, j) => levels[i] == j + 1 ? 1 : 0));
        int[] clusters = [.. levels.Select((_, i) => i / ClusterSize)];
        var design = Synthetic.Training(x, [new double[x.Rows]], clusters).DesignOf(0).WithRows;
        var all = Arrays.Indices(x.Columns);

        var (robust, plain) = (0, 0);
        for (var replication = 0; replication < replications; replication++)
        {
            var response = Draw(random, levels, hasEffect);
            var fit = new PlainFit(new("y", design, response), all);
            var test = new JointTest(fit, all[Numbers..]);
            var freedom = Family.IsLinear ? x.Rows - x.Columns - 1 : double.PositiveInfinity;
            robust += test.RobustPValue() <= 0.05 ? 1 : 0;
            var noise = Family.IsLinear ? Arrays.SumOfSquares(fit.Residuals) / freedom : 1;
            plain += test.ModelPValue(noise, freedom) <= 0.05 ? 1 : 0;
        }

        return (robust / (double)replications, plain / (double)replications);
    }

    private Response Draw(KeyedRandom random, int[] levels, bool hasEffect)
    {
        var effects = Arrays.Centred(Synthetic.Normals(random, Counts.Length).At(levels));
        var noncentrality = hasEffect ? 5 + (3 * Math.Sqrt(Counts.Length - 1)) : 0;
        effects = effects.Times(Math.Sqrt(noncentrality * Variance(levels)) / Vectors.Norm(effects));
        var ofClusters = Synthetic.Normals(random, levels.Length).Times(Math.Sqrt(Correlation));
        var ofCells = Synthetic.Normals(random, levels.Length * Counts.Length / ClusterSize).Times(Slopes);
        var own = Synthetic.Normals(random, levels.Length).Times(Math.Sqrt(1 - Correlation));
        double Error(int i) => (Noise?[levels[i]] ?? 1)
            * (own[i] + ofClusters[i / ClusterSize] + ofCells[(i / ClusterSize * Counts.Length) + levels[i]]);
        var origin = Family.Baseline(Mean).Eta;
        var law = Family.StudyLaw([.. effects.Select(effect => origin + effect)], Mean, Dispersion);
        return law.Draw([.. levels.Select((_, i) => Error(i))], random);
    }

    // What one row's noise amounts to, roughly, so that the power is moderate everywhere.
    private double Variance(int[] levels) =>
        !Family.IsLinear ? (1 / Family.Baseline(Mean).Weight) + Dispersion
        : IsBetween ? 1 + (Correlation * (ClusterSize - 1))
        : levels.Average(level => Math.Pow(Noise?[level] ?? 1, 2))
            * (1 - Correlation + (Slopes * Slopes * ClusterSize / Counts.Length));
}
