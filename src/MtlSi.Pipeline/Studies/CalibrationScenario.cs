using MtlSi.Numerics;
using MtlSi.Pipeline.Analysis;
using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Studies;

/// <summary>What a calibration's responses are made of: the values of its column <c>mean</c>.</summary>
internal enum CalibrationKind
{
    /// <summary>No signal, and the residuals with random signs.</summary>
    None,

    /// <summary>The fitted model, and the residuals with random signs.</summary>
    Fitted,

    /// <summary>No signal, and the residuals drawn with replacement.</summary>
    Resampled,

    /// <summary>The fit on all predictors, in which no effect is 0, and the residuals with random signs.</summary>
    Full,
}

/// <summary>
/// The user's own predictors, covariates and missing responses, with new responses around a known mean. A Gaussian
/// task takes the user's own residuals. Any other is drawn from its family, as dependent and as dispersed as they are.
/// </summary>
internal sealed class CalibrationScenario : Scenario<SplitData>
{
    // With fewer, the variance of the simulated scores is itself so noisy that sound intervals would seem to fail.
    public const int FewestGroups = 50;

    private readonly long seed;
    private readonly CalibrationKind kind;
    private readonly ResponseFamily[] families;
    private readonly Truth truth;
    private readonly double[] dispersions;
    private readonly ObservedErrors observed;
    private readonly LatentErrors? latent;

    /// <param name="seed">The spec's seed.</param>
    /// <param name="kind">What to simulate.</param>
    /// <param name="noise">The spec's noise settings.</param>
    /// <param name="input">The data.</param>
    /// <param name="fitted">The model that the analysis selected, if that is the mean.</param>
    /// <param name="specFolder">Where the data's files are.</param>
    public CalibrationScenario(
        long seed, CalibrationKind kind, NoiseSettings noise, SplitData input, Tuned? fitted, string specFolder)
    {
        this.seed = seed;
        this.kind = kind;
        var sample = input.Layout(seed, specFolder).Sample;
        families = Array.ConvertAll(sample.Observed, response => response.Family);

        // Validation rows need errors too, so they join this one fit. Test rows are never read.
        var pooled = new TrainingSet(sample, [.. input.Split.Train.Concat(input.Split.Validation).Order()]);
        var tasks = sample.Tasks.Length;
        var designs = Array.ConvertAll(Arrays.Indices(tasks), pooled.DesignOf);
        var estimates = Work.Map(tasks, k =>
            NoiseEstimate.Of(designs[k], designs[k].Adjust(sample.Responses[k]).Adjusted, sample.Tasks[k]));

        var unitOfRow = Arrays.Number(SignUnits(input.Data));
        var residuals = Work.Map(tasks, k =>
            Arrays.Scatter(designs[k].Rows, estimates[k].CorrectedResiduals(), unitOfRow.Length));
        observed = new(residuals, Array.ConvertAll(designs, design => design.Rows), unitOfRow);
        if (families.Any(family => !family.IsLinear))
            latent = new(designs, estimates, sample.Subjects, unitOfRow);

        var ridges = Array.ConvertAll(pooled.Designs, design => new Lazy<RidgeFit>(() => new(design.Design)));
        var models = Work.Map(tasks, k => kind == CalibrationKind.Full
            ? TrueModel.Dense(sample, k, designs[k], ridges[pooled.DesignIndex(k)])
            : TrueModel.Sparse(sample, k, designs[k], fitted?.Predictors[k] ?? new([], [])));
        truth = new Truth(
            Array.ConvertAll(models, model => model.Means),
            Array.ConvertAll(models, model => model.Coefficients),
            noise.KnownSigma(sample.Tasks) ?? Array.ConvertAll(estimates, estimate => estimate.Sigma))
        {
            IsDense = kind == CalibrationKind.Full,
        };
        dispersions = [.. designs.Select((design, k) =>
            Dispersion(sample.Observed[k].Values.At(design.Rows), truth.Means[k].At(design.Rows)))];
    }

    /// <summary>What shares a sign: clusters, or else groups that the split keeps whole, or else subjects.</summary>
    public static string[] SignUnits(Dataset data)
    {
        if (data.Clusters is not null)
            return data.Clusters;
        return data.SplitGroups is { } groups && groups.Distinct().Count() >= FewestGroups ? groups : data.Subjects;
    }

    public override Response[] Responses(Experiment opened, int replication)
    {
        var random = Random("signs", replication);
        var errors = kind == CalibrationKind.Resampled ? observed.Resampled(random) : observed.WithRandomSigns(random);
        var normal = latent?.Draw(random);

        Response OfTask(double[] means, int k)
        {
            var family = families[k];
            var own = family.IsLinear ? errors[k] : normal![k];
            return new(family, [.. means.Zip(own, (mean, error) => family.Simulate(mean, dispersions[k], error))]);
        }

        return [.. truth.Means.Select(OfTask)];
    }

    public override long DrawSeed(int replication) => (long)Random("draws", replication).NextBits();

    protected override Experiment Build(SplitData input, string specFolder) =>
        new(input.Layout(seed, specFolder), truth);

    // For counts, by the moments of variance = mean + dispersion mean^2.
    private static double Dispersion(double[] counts, double[] means)
    {
        var excess = Arrays.SumOfSquares(counts.Minus(means)) - means.Sum();
        return excess > 0 && means.Sum() > 0 ? excess / Arrays.SumOfSquares(means) : 0;
    }

    private KeyedRandom Random(string purpose, int replication) =>
        new(seed, "calibrate", purpose, Words.Of(kind), $"{replication}");
}
