using MtlSi.Numerics;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// One setting of a study. Each design has n training rows, followed in the stack by n validation rows. Every stream of random
/// numbers is keyed by just the design keys that shape it, so a setting's results do not depend on what else is swept.
/// </summary>
internal sealed class SimulatedScenario : Scenario<NoData?>
{
    private readonly long seed;
    private readonly DesignPoint point;
    private readonly double[][] coefficients;

    public SimulatedScenario(long seed, DesignPoint point, SignalPattern pattern)
    {
        (this.seed, this.point) = (seed, point);
        coefficients = pattern.Draw(Random("signals", "", "p", "tasks", "global_sparsity", "active", "task_sparsity", "sharing"));
    }

    public override string[] Predictors => [.. Enumerable.Range(1, point.P).Select(j => $"x{j}")];

    private int RowsOfDesign => 2 * point.N;

    public override double[][] Responses(Experiment opened, int replication)
    {
        var shape = point.Errors switch
        {
            ErrorShapeSetting.Laplace => ErrorShape.Laplace,
            ErrorShapeSetting.Exponential => ErrorShape.Exponential,
            _ => ErrorShape.Gaussian,
        };
        var errors = SimulatedErrors.Draw(point.Tasks, RowsOfDesign, shape, point.ErrorCorrelation, Random("errors", $"{replication}"));
        return [.. opened.Truth.Means.Select((mean, k) =>
        {
            double[] response = [.. mean];
            Vectors.AddScaled(response.AsSpan(FirstRow(k), RowsOfDesign), 1, errors[k]);
            return response;
        })];
    }

    public override long DrawSeed(int replication) => (long)Random("draws", $"{replication}").NextBits();

    protected override Experiment Build(NoData? data, string specFolder)
    {
        var (n, p) = (point.N, point.P);
        var x = Matrix.Zeros(point.Designs * RowsOfDesign, p);
        Work.For(2 * point.Designs, half =>
            SimulatedPredictors.Fill(
                x.Values.AsSpan(half * n * p, n * p), p, point.Correlation, Random("predictors", $"{half}", "n", "p", "correlation")));
        var means = Work.Map(point.Tasks, k =>
        {
            var mean = new double[x.Rows];
            Array.Fill(mean, double.NaN);
            for (var row = FirstRow(k); row < FirstRow(k) + RowsOfDesign; row++)
                mean[row] = Vectors.Dot(x.Row(row), coefficients[k]);
            return mean;
        });

        var rows = Arrays.Indices(x.Rows);
        int[] Between(int from, int to) => [.. rows.Where(row => row % RowsOfDesign >= from && row % RowsOfDesign < to)];
        var sample = new Sample(x, [], [.. Enumerable.Range(1, point.Tasks).Select(k => $"{k}")], means, rows);
        var truth =
            new Truth(means, [.. coefficients.Select(b => Arrays.Indices(p).Where(j => b[j] != 0).ToArray())], [.. means.Select(_ => 1.0)]);
        // The rows are exchangeable, so the first of them are a random share.
        return new Experiment(new TrainingSet(sample, Between(0, n)), Between(n, 2 * n), truth,
            share => (Between(0, (int)Math.Round(share * n)), Between((int)Math.Round(share * n), n)));
    }

    private int FirstRow(int task) => point.SameRows ? 0 : task * RowsOfDesign;

    private KeyedRandom Random(string purpose, string which, params string[] keys) => new(seed,
        ["study", purpose, which,
            .. point.Values().Where(value => keys is [] || keys.Contains(value.Key)).Select(value => $"{value.Key}={value.Value}")]);
}

/// <summary>What a study reads of earlier stages.</summary>
internal sealed record NoData;
