using MtlSi.Numerics;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// One setting of a study. Each design has n training rows, followed in the stack by n validation rows. Every stream of
/// random numbers is keyed by just the design keys that shape it, so a setting does not depend on what else is swept.
/// </summary>
internal sealed class SimulatedScenario : Scenario<NoData?>
{
    // In standard errors: too weak to be selected, and in sum strong enough to confound.
    private const double UsualConfounderSize = 2;
    private const double OffsetShareOfPredictor = 0.25;

    private static readonly string[] SignalKeys =
        ["p", "tasks", "global_sparsity", "active", "task_sparsity", "sharing"];
    private static readonly string[] PredictorKeys = ["n", "p", "correlation"];

    private readonly long seed;
    private readonly DesignPoint point;
    private readonly string[] keyedValues;
    private readonly double[][] signals;

    public SimulatedScenario(long seed, DesignPoint point, SignalPattern pattern)
    {
        this.seed = seed;
        this.point = point;
        keyedValues = KeyedValues(_ => true);
        signals = pattern.Draw(Random("signals", "", KeyedValues(SignalKeys.Contains)));
    }

    public override bool DrawsWeights => point.WeightSd is not null;

    private int RowsOfDesign => 2 * point.N;

    private ResponseFamily Family => point.Family ?? ResponseFamily.Gaussian;

    // Signals are in standard errors, and on the scale of a link one of those is 1 / sqrt(w).
    private double Scale => (point.SignalSize ?? 1) / Math.Sqrt(Family.Baseline(point.Typical()).Weight);

    public override Response[] Responses(Experiment opened, int replication)
    {
        var errors = SampledErrors(opened, replication);
        if (point.NonzeroShare is { } share)
            errors = Array.ConvertAll(errors, normal => SimulatedErrors.MostlyOneValue(normal, share));

        var censoring = Random("censoring", $"{replication}", keyedValues);
        Response OfTask(ResponseLaw law, int task)
        {
            var onAllRows = new double[point.Designs() * RowsOfDesign];
            errors[task].CopyTo(onAllRows, FirstRow(task));
            return law.Draw(onAllRows, censoring);
        }

        return [.. opened.Truth.Laws.Select(OfTask)];
    }

    public override long DrawSeed(int replication) => (long)Random("draws", $"{replication}", keyedValues).NextBits();

    public override Experiment Weighted(Experiment opened, int replication)
    {
        var weights = Sampling(opened)?.Weights(SampledErrors(opened, replication));
        return weights is null ? opened : Lay(opened.Layout.Sample with { Weights = weights }, opened.Truth.Laws);
    }

    protected override Experiment Build(NoData? data, string specFolder)
    {
        var (sample, laws) = DrawSample();
        return Lay(sample, laws);
    }

    private Experiment Lay(Sample sample, ResponseLaw[] laws)
    {
        var n = point.N;
        var rows = sample.Subjects;
        int[] Between(int from, int to) =>
            [.. rows.Where(row => row % RowsOfDesign >= from && row % RowsOfDesign < to)];

        // The rows are exchangeable, so the first of them are a random share.
        DividedRows Divide(double share)
        {
            var size = point.ClusterSize ?? 1;
            var selecting = Math.Min(n, size * (int)Math.Round(share * n / size));
            return new(Between(0, selecting), Between(selecting, n));
        }

        var layout = new Layout(sample, new RowSplit(Between(0, n), [], []), Divide);
        double[] WithKept(int task) => [.. Coefficients(task).Times(Scale), .. new double[sample.Kept.Length]];
        var coefficients = Array.ConvertAll(Arrays.Indices(point.Tasks), WithKept);
        var truth = new Truth(laws, coefficients, Arrays.Filled(point.Tasks, 1.0));
        var whole = InputException.Blaming("study.design", () => layout.Whole);
        return new Experiment(layout, truth, new ValidationDesign(whole, Between(n, 2 * n))) { TestsOverall = true };
    }

    // Its responses have no noise.
    private (Sample Sample, ResponseLaw[] Laws) DrawSample()
    {
        var x = Matrix.Zeros(point.Designs() * RowsOfDesign, point.P);
        var size = point.N * point.P;
        var keys = KeyedValues(PredictorKeys.Contains);
        var halves = 2 * point.Designs();
        Work.For(halves, half => SimulatedPredictors.Fill(
            x.Values.AsSpan(half * size, size), point.P, point.Predictors(), Random("predictors", $"{half}", keys)));
        var offset = point.OffsetSd is { } sd ? Offset(x, sd) : null;
        var laws = Work.Map(point.Tasks, task =>
            Family.StudyLaw(Eta(x, task, offset), point.Typical(), point.Dispersion ?? 0, offset));
        var noiseless = Array.ConvertAll(laws, law => law.Noiseless);
        CovariateColumn[] kept = point.KeptCorrelation is { } correlation ? [Kept(x, correlation)] : [];
        if (point.ImputedShare is { } share)
        {
            Work.For(halves, half => SimulatedPredictors.Impute(
                x.Values.AsSpan(half * size, size), point.P, share, Random("lost cells", $"{half}", keys)));
        }

        var rows = Arrays.Indices(x.Rows);
        var clusters = point.ClusterSize > 1 ? Array.ConvertAll(rows, FirstRowOfCluster) : null;
        string[] taskNames = [.. Enumerable.Range(1, point.Tasks).Select(k => $"{k}")];
        var sample = new Sample(x, kept, taskNames, Array.ConvertAll(noiseless, own => own.Values), rows, clusters);
        sample = sample with
        {
            DrawKeys = sample.Names,
            Observed = noiseless,
            Kept = [.. kept.Select(column => new KeptTerm(column.Name, Covariate: 0))],
            Terms = point.Factor() is { } factor ? [factor.Term()] : [],
        };
        return (sample, laws);
    }

    // In units of the scale.
    private double[] Coefficients(int task)
    {
        if (task >= point.SignalTasks)
            return new double[point.P];
        var ofConfounders = Arrays.Filled(point.Confounders ?? 0, point.ConfounderSize ?? UsualConfounderSize);
        return [.. signals[task], .. ofConfounders, .. point.Factor()?.Coefficients(point.N) ?? []];
    }

    private double[] Eta(Matrix x, int task, double[]? offset)
    {
        var origin = Family.Baseline(point.Typical()).Eta;
        var scale = Scale;
        var coefficients = Coefficients(task);
        var eta = Arrays.Filled(x.Rows, double.NaN);
        for (var row = FirstRow(task); row < FirstRow(task) + RowsOfDesign; row++)
            eta[row] = origin + (scale * Vectors.Dot(x.Row(row), coefficients)) + (offset?[row] ?? 0);
        return eta;
    }

    // It follows the first predictor, so that a fit without it would be biased.
    private double[] Offset(Matrix x, double sd)
    {
        var values = new double[x.Rows];
        Random("offset", "", keyedValues).FillNormal(values);
        SimulatedErrors.Mix(values, x.SelectColumns([0]).Values.Times(Math.Sqrt(point.N)), OffsetShareOfPredictor);
        return values.Times(sd);
    }

    // It has no effect of its own, and follows the confounders' sum, or else the signal of the first task on its rows.
    private CovariateColumn Kept(Matrix x, double correlation)
    {
        var values = new double[x.Rows];
        Random("kept", "", keyedValues).FillNormal(values);
        for (var design = 0; design < point.Designs(); design++)
        {
            var rows = Enumerable.Range(FirstRow(design), RowsOfDesign);
            var followed = point.Confounders is { } count ? SumOfConfounders(count) : Coefficients(design);
            double[] signal = [.. rows.Select(row => Vectors.Dot(x.Row(row), followed))];
            var size = Vectors.Norm(signal) / Math.Sqrt(signal.Length);
            var own = values.AsSpan(FirstRow(design), RowsOfDesign);
            if (size > 0)
                SimulatedErrors.Mix(own, signal.Times(1 / size), correlation * correlation);
        }

        return new("kept", values, Levels: null);
    }

    private double[] SumOfConfounders(int count) =>
        Arrays.Scatter([.. Enumerable.Range(point.FreePredictors(), count)], Arrays.Filled(count, 1.0), point.P);

    private InformativeSampling? Sampling(Experiment opened)
    {
        if (point.WeightSd is not { } sd)
            return null;
        var first = Matrices.Read(opened.Layout.Sample.Features, Arrays.Indices(RowsOfDesign), 0, 1).Values;
        return new(Array.ConvertAll(first, value => sd * Math.Sign(value)), point.ErrorCorrelation);
    }

    private double[][] SampledErrors(Experiment opened, int replication)
    {
        var errors = Errors(Random("errors", $"{replication}", keyedValues));
        return Sampling(opened)?.Sampled(errors) ?? errors;
    }

    private double[][] Errors(KeyedRandom random)
    {
        double[][] Draw(double correlation) =>
            SimulatedErrors.Draw(point.Tasks, RowsOfDesign, point.Errors, correlation, random);
        var errors = Draw(point.ErrorCorrelation);
        if (point.ClusterCorrelation is not (> 0 and var share))
            return errors;
        var firstRows = Array.ConvertAll(Arrays.Indices(RowsOfDesign), FirstRowOfCluster);
        foreach (var (own, shared) in errors.Zip(Draw(point.ClusterErrorCorrelation ?? point.ErrorCorrelation)))
            SimulatedErrors.Mix(own, shared.At(firstRows), share);
        return errors;
    }

    // Clusters start afresh with each n rows.
    private int FirstRowOfCluster(int row) => row - (row % point.N % (point.ClusterSize ?? 1));

    private int FirstRow(int task) => point.SameRows ? 0 : task * RowsOfDesign;

    private string[] KeyedValues(Func<string, bool> isWanted) =>
        [.. point.Values().Where(value => isWanted(value.Key)).Select(value => $"{value.Key}={value.Value}")];

    private KeyedRandom Random(string purpose, string which, string[] values) =>
        new(seed, ["study", purpose, which, .. values]);
}

/// <summary>What a study reads of earlier stages.</summary>
internal sealed record NoData;
