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
    private readonly TrueModel[] models;
    private readonly double[] sigmas;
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

        // Validation rows need errors too, so they join this one fit. Test rows are never read.
        var pooled = new TrainingSet(sample, [.. input.Split.Train.Concat(input.Split.Validation).Order()]);
        var tasks = sample.Tasks.Length;
        var designs = Array.ConvertAll(Arrays.Indices(tasks), pooled.DesignOf);
        var adjusted = pooled.AdjustedResponses();
        var estimates = Work.Map(tasks, k => NoiseEstimate.Of(designs[k], adjusted[k], sample.Tasks[k]));

        var unitOfRow = Arrays.Number(SignUnits(input.Data));
        double[] Errors(int k) => designs[k].Observations.Unscaled(estimates[k].CorrectedResiduals());
        var residuals = Work.Map(tasks, k => Arrays.Scatter(designs[k].Rows, Errors(k), unitOfRow.Length));
        observed = new(residuals, Array.ConvertAll(designs, design => design.Rows), unitOfRow);
        if (sample.Observed.Any(response => !response.Family.IsLinear))
            latent = new(designs, estimates, sample.Subjects, unitOfRow);

        var ridges = Array.ConvertAll(pooled.Designs, design => new Lazy<RidgeSpace>(() => new(design, factors: null)));
        models = Work.Map(tasks, k => kind == CalibrationKind.Full
            ? TrueModel.Dense(sample, k, designs[k], adjusted[k], ridges[pooled.DesignIndex(k)])
            : TrueModel.Sparse(sample, k, designs[k], fitted?.Predictors[k] ?? new([], [])));
        sigmas = noise.KnownSigma(sample.Tasks) ?? Array.ConvertAll(estimates, estimate => estimate.Sigma);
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
        Response OfTask(ResponseLaw law, int k) =>
            law.Draw(opened.Layout.Sample.Observed[k].Family.IsLinear ? errors[k] : normal![k], random);
        return [.. opened.Truth.Laws.Select(OfTask)];
    }

    public override long DrawSeed(int replication) => (long)Random("draws", replication).NextBits();

    protected override Experiment Build(SplitData input, string specFolder)
    {
        var layout = (input with { Split = input.Split with { Test = [] } }).Layout(seed, specFolder);
        var laws = layout.Sample.Observed.Zip(models, (own, model) => own.Family.FittedLaw(own, model.Eta));
        var coefficients = Array.ConvertAll(models, model => model.Coefficients);
        return new(layout, new([.. laws], coefficients, sigmas) { IsDense = kind == CalibrationKind.Full });
    }

    private KeyedRandom Random(string purpose, int replication) =>
        new(seed, "calibrate", purpose, Words.Of(kind), $"{replication}");
}
