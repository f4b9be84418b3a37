using MtlSi.Numerics;
using MtlSi.Pipeline.Analysis;
using MtlSi.Pipeline.Loading;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// The user's own predictors, covariates and missing responses, with responses made of a known mean and the user's own
/// leverage-corrected residuals. One random sign serves all tasks of a subject or cluster, which keeps the errors'
/// correlations.
/// </summary>
internal sealed class CalibrationScenario : Scenario<SplitData>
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
    public CalibrationScenario(long seed, NoiseSettings noise, SplitData input, Tuned? fitted, string specFolder)
    {
        this.seed = seed;
        mean = fitted is null ? "none" : "fitted";
        signOfRow = Arrays.Number(SignUnits(input.Data));

        // Validation rows need errors too, so they join this one fit. Test rows are never read.
        var sample = input.Layout(seed, specFolder).Sample;
        var pooled = new TrainingSet(sample, [.. input.Split.Train.Concat(input.Split.Validation).Order()]);
        var tasks = sample.Tasks.Length;
        var estimates = Work.Map(tasks, k =>
            NoiseEstimate.Of(pooled.DesignOf(k), pooled.DesignOf(k).Adjust(sample.Responses[k]).Adjusted, sample.Tasks[k]));
        residuals = Work.Map(tasks, k =>
            Arrays.Scatter(pooled.DesignOf(k).Rows, estimates[k].CorrectedResiduals(), signOfRow.Length));

        var models = fitted?.Predictors ?? Arrays.Filled(tasks, new TaskPredictor([], []));
        truth = new Truth(
            Work.Map(tasks, k => Predict(sample.Features, pooled.DesignOf(k).Rows, models[k])),
            Array.ConvertAll(models, model => model.Support),
            noise.KnownSigma(sample.Tasks) ?? Array.ConvertAll(estimates, estimate => estimate.Sigma));
    }

    /// <summary>What shares a sign: clusters, or else groups that the split keeps whole, or else subjects.</summary>
    public static string[] SignUnits(Dataset data)
    {
        if (data.Clusters is not null)
            return data.Clusters;
        return data.SplitGroups is { } groups && groups.Distinct().Count() >= FewestGroups ? groups : data.Subjects;
    }

    public override double[][] Responses(Experiment opened, int replication)
    {
        var random = new KeyedRandom(seed, "calibrate", "signs", mean, $"{replication}");
        int[] signs = [.. Enumerable.Range(0, signOfRow.Max() + 1).Select(_ => (2 * random.NextInt(2)) - 1)];
        double[] OfTask(double[] means, int task) =>
            [.. means.Select((value, row) => value + (signs[signOfRow[row]] * residuals[task][row]))];
        return [.. truth.Means.Select(OfTask)];
    }

    public override long DrawSeed(int replication) =>
        (long)new KeyedRandom(seed, "calibrate", "draws", mean, $"{replication}").NextBits();

    protected override Experiment Build(SplitData input, string specFolder) => new(input.Layout(seed, specFolder), truth);

    // The covariates' part of the mean is left out, since every fit projects it away.
    private static double[] Predict(IMatrixSource features, int[] rows, TaskPredictor model)
    {
        var predicted = new double[features.Rows];
        if (model.Support.Length == 0)
            return predicted;
        var values = new double[features.Columns];
        foreach (var row in rows)
        {
            features.Read([row], 0, values.Length, values);
            predicted[row] = Vectors.Dot(values.At(model.Support), model.Slopes);
        }

        return predicted;
    }
}
