using MtlSi.Numerics;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// One setting of a study. Each design has n training rows, followed in the stack by n validation rows. Every stream of
/// random numbers is keyed by just the design keys that shape it, so a setting does not depend on what else is swept.
/// </summary>
internal sealed class SimulatedScenario : Scenario<NoData?>
{
    private static readonly string[] SignalKeys = ["p", "tasks", "global_sparsity", "active", "task_sparsity", "sharing"];
    private static readonly string[] PredictorKeys = ["n", "p", "correlation"];

    private readonly long seed;
    private readonly DesignPoint point;
    private readonly string[] keyedValues;
    private readonly double[][] coefficients;

    public SimulatedScenario(long seed, DesignPoint point, SignalPattern pattern)
    {
        this.seed = seed;
        this.point = point;
        keyedValues = KeyedValues(_ => true);
        coefficients = pattern.Draw(Random("signals", "", KeyedValues(SignalKeys.Contains)));
    }

    private int RowsOfDesign => 2 * point.N;

    public override double[][] Responses(Experiment opened, int replication)
    {
        var random = Random("errors", $"{replication}", keyedValues);
        var errors = SimulatedErrors.Draw(point.Tasks, RowsOfDesign, point.Errors, point.ErrorCorrelation, random);

        double[] OfTask(double[] mean, int task)
        {
            double[] response = [.. mean];
            Vectors.AddScaled(response.AsSpan(FirstRow(task), RowsOfDesign), 1, errors[task]);
            return response;
        }

        return [.. opened.Truth.Means.Select(OfTask)];
    }

    public override long DrawSeed(int replication) => (long)Random("draws", $"{replication}", keyedValues).NextBits();

    protected override Experiment Build(NoData? data, string specFolder)
    {
        var n = point.N;
        var x = Predictors();
        var means = Work.Map(point.Tasks, task => Mean(x, task));
        var rows = Arrays.Indices(x.Rows);
        var sample = new Sample(x, [], [.. Enumerable.Range(1, point.Tasks).Select(k => $"{k}")], means, rows);
        sample = sample with { DrawKeys = sample.Names };
        int[] Between(int from, int to) => [.. rows.Where(row => row % RowsOfDesign >= from && row % RowsOfDesign < to)];

        // The rows are exchangeable, so the first of them are a random share.
        DividedRows Divide(double share)
        {
            var selecting = (int)Math.Round(share * n);
            return new(Between(0, selecting), Between(selecting, n));
        }

        var layout = new Layout(sample, new RowSplit(Between(0, n), [], []), Divide);
        int[] Signals(double[] b) => [.. Arrays.Indices(b.Length).Where(j => b[j] != 0)];
        var truth = new Truth(means, Array.ConvertAll(coefficients, Signals), Arrays.Filled(point.Tasks, 1.0));
        var whole = InputException.Blaming("study.design", () => layout.Whole);
        return new Experiment(layout, truth, new ValidationDesign(whole, Between(n, 2 * n)));
    }

    private Matrix Predictors()
    {
        var x = Matrix.Zeros(point.Designs() * RowsOfDesign, point.P);
        var size = point.N * point.P;
        var keys = KeyedValues(PredictorKeys.Contains);
        Work.For(2 * point.Designs(), half => SimulatedPredictors.Fill(
            x.Values.AsSpan(half * size, size), point.P, point.Correlation, Random("predictors", $"{half}", keys)));
        return x;
    }

    private double[] Mean(Matrix x, int task)
    {
        var mean = Arrays.Filled(x.Rows, double.NaN);
        for (var row = FirstRow(task); row < FirstRow(task) + RowsOfDesign; row++)
            mean[row] = Vectors.Dot(x.Row(row), coefficients[task]);
        return mean;
    }

    private int FirstRow(int task) => point.SameRows ? 0 : task * RowsOfDesign;

    private string[] KeyedValues(Func<string, bool> isWanted) =>
        [.. point.Values().Where(value => isWanted(value.Key)).Select(value => $"{value.Key}={value.Value}")];

    private KeyedRandom Random(string purpose, string which, string[] values) =>
        new(seed, ["study", purpose, which, .. values]);
}

/// <summary>What a study reads of earlier stages.</summary>
internal sealed record NoData;
