using MtlSi.Numerics;
using MtlSi.Pipeline.Analysis;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// The user's own predictors, covariates and missing responses, with responses made of a known mean and the user's own
/// leverage-corrected residuals. One random sign serves all tasks of a subject or cluster, which keeps the errors' correlations.
/// </summary>
internal sealed class CalibrationScenario : Scenario<(Dataset Data, RowSplit Split, Components? Components)>
{
    // With fewer, the variance of the simulated scores is itself so noisy that sound intervals would seem to fail.
    public const int FewestGroups = 50;

    private readonly long seed;
    private readonly string mean;
    private readonly Truth truth;
    private readonly double[][] residuals;
    private readonly int[] signOfRow;

    /// <param name="seed">The spec's seed.</param>
    /// <param name="noise">The spec's noise settings.</param>
    /// <param name="input">The data.</param>
    /// <param name="fitted">The model whose predictions are the mean; null for no signal.</param>
    /// <param name="specFolder">Where the data's files are.</param>
    public CalibrationScenario(
        long seed, NoiseSpec noise, (Dataset Data, RowSplit Split, Components? Components) input, Tuned? fitted, string specFolder)
    {
        var (data, split, components) = input;
        var features = Features.Of(data, split, components, specFolder);
        (this.seed, mean, Predictors, signOfRow) =
            (seed, fitted is null ? "none" : "fitted", Draws.KeysOf(features.Names), Arrays.Number(SignUnits(data)));

        // Validation rows need errors too, so they join this one fit. Test rows are never read.
        var pooled = new TrainingSet(features.Sample, [.. split.Train.Concat(split.Validation).Order()]);
        var tasks = Arrays.Indices(data.Tasks.Length);
        var estimates = Work.Map(tasks.Length, k =>
            NoiseEstimate.Of(pooled.DesignOf(k), pooled.DesignOf(k).Adjust(data.Tasks[k].Values).Adjusted, data.Tasks[k].Name));
        residuals = Work.Map(tasks.Length, k => Arrays.Scatter(pooled.DesignOf(k).Rows, estimates[k].CorrectedResiduals(), signOfRow.Length));
        var signals = fitted?.Chosen.Supports ?? [.. tasks.Select(_ => Array.Empty<int>())];
        var means = Work.Map(
            tasks.Length, k => Predict(features.Sample.Features, pooled.DesignOf(k).Rows, signals[k], fitted?.Predictors[k] ?? []));
        truth = new Truth(means, signals, [.. tasks.Select(k => noise.Sd is { } given ? given[k % given.Length] : estimates[k].Sigma)]);
    }

    public override string[] Predictors { get; }

    /// <summary>What shares a sign: the clusters, or else groups such as families that the split keeps whole, or else subjects.</summary>
    public static string[] SignUnits(Dataset data) =>
        data.Clusters ?? (data.SplitGroups is { } groups && groups.Distinct().Count() >= FewestGroups ? groups : data.Subjects);

    public override double[][] Responses(Experiment opened, int replication)
    {
        var random = new KeyedRandom(seed, "calibrate", "signs", mean, $"{replication}");
        int[] signs = [.. Enumerable.Range(0, signOfRow.Max() + 1).Select(_ => (2 * random.NextInt(2)) - 1)];
        return [.. truth.Means.Select(
            (means, k) => means.Select((value, row) => value + (signs[signOfRow[row]] * residuals[k][row])).ToArray())];
    }

    public override long DrawSeed(int replication) => (long)new KeyedRandom(seed, "calibrate", "draws", mean, $"{replication}").NextBits();

    protected override Experiment Build((Dataset Data, RowSplit Split, Components? Components) input, string specFolder)
    {
        var (data, split, components) = input;
        var training = new TrainingSet(Features.Of(data, split, components, specFolder).Sample, split.Train);
        return new Experiment(training, split.Validation, truth, share => PreprocessStage.Divide(data, split.Train, share, seed));
    }

    // The covariates' part of the mean is left out, since every fit projects it away.
    private static double[] Predict(IMatrixSource features, int[] rows, int[] support, double[] coefficients)
    {
        var (mean, values) = (new double[features.Rows], new double[features.Columns]);
        foreach (var row in support.Length > 0 ? rows : [])
        {
            features.Read([row], 0, values.Length, values);
            mean[row] = Vectors.Dot(values.At(support), coefficients);
        }

        return mean;
    }
}
