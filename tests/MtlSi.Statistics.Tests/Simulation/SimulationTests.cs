using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class SimulationTests
{
    private static readonly int[][] AllFour = [[0, 1, 2, 3]], Pairs = [[0, 1], [2, 3]];

    [Fact]
    public void Predictors_are_centred_unit_columns_with_the_stated_correlation()
    {
        const int Rows = 20_000;
        var x = Matrix.Zeros(Rows, 4);
        SimulatedPredictors.Fill(x.Values, 4, new(0.6), new KeyedRandom(1));
        var gram = Products.Gram(x);
        for (var i = 0; i < 4; i++)
        {
            Assert.Equal(0, x.Column(i).Sum(), 1e-10);
            for (var j = 0; j < 4; j++)
                Assert.Equal(Math.Pow(0.6, Math.Abs(i - j)), gram[i, j], i == j ? 1e-12 : 4 / Math.Sqrt(Rows));
        }
    }

    // The tolerances are four Monte Carlo errors of the heaviest-tailed shape.
    [Theory]
    [InlineData("Gaussian", 0, 3)]
    [InlineData("Laplace", 0, 6)]
    [InlineData("Exponential", 2, 9)]
    public void Errors_have_the_moments_of_their_shape(string shape, double skewness, double kurtosis)
    {
        var errors = SimulatedErrors.Draw(1, 400_000, Enum.Parse<ErrorShape>(shape), 0, new KeyedRandom(1))[0];
        Assert.Equal(0, errors.Average(), 0.007);
        Assert.Equal(1, errors.Average(e => e * e), 0.02);
        Assert.Equal(skewness, errors.Average(e => e * e * e), 0.11);
        Assert.Equal(kurtosis, errors.Average(e => e * e * e * e), 0.8);

        var pair = SimulatedErrors.Draw(2, 400_000, Enum.Parse<ErrorShape>(shape), 0.4, new KeyedRandom(2));
        Assert.Equal(0.4, Vectors.Dot(pair[0], pair[1]) / 400_000, 0.02);
        Assert.Equal(1, pair[1].Average(e => e * e), 0.02);
    }

    [Fact]
    public void Signals_follow_the_sparsities_and_take_distinct_sizes()
    {
        var signals = Columns(new SignalPattern(500, 4, 0.84, null, 0.375, AllFour).Draw(new KeyedRandom(1)));
        Assert.Equal(80, signals.Length);
        Assert.Equal(
            [(2, 40), (3, 40)],
            signals.CountBy(b => b.Count(value => value != 0)).Select(pair => (pair.Key, pair.Value)).Order());
        Assert.All(signals, b => Assert.Distinct(b.Where(value => value != 0).Select(Math.Abs)));
        Assert.Equal([3.526, 4.386, 5.246, 6.106],
            signals.SelectMany(b => b).Where(value => value != 0).Select(value => Math.Round(Math.Abs(value), 3))
                .Distinct().Order());
        Assert.InRange(signals.SelectMany(b => b).Count(value => value < 0), 72, 128);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(10)]
    public void Under_pairs_no_signal_crosses_groups(int? active)
    {
        var signals = Columns(new SignalPattern(100, 4, 0.8, active, 0.5, Pairs).Draw(new KeyedRandom(1)));
        Assert.Equal([("1100", 10), ("0011", 10)],
            signals.CountBy(b => string.Concat(b.Select(value => value != 0 ? 1 : 0)))
            .Select(pair => (pair.Key, pair.Value)).OrderDescending());
    }

    [Fact]
    public void An_active_count_holds_in_every_task()
    {
        var coefficients = new SignalPattern(1000, 5, 0, 10, 0.2, [[0, 1, 2, 3, 4]]).Draw(new KeyedRandom(1));
        Assert.All(coefficients, b => Assert.Equal(10, b.Count(value => value != 0)));
        Assert.Equal(12, Columns(coefficients).Length);
    }

    [Fact]
    public void A_tally_gives_coverage_its_error_and_F1()
    {
        Tally[] replications = [new(10, 8, 40, 6, 5), new(30, 30, 90, 20, 20), Tally.Of([], 0.9)];
        Assert.Equal((0.95, 3.25), (Tally.Sum(replications).Coverage, Tally.Sum(replications).Length));
        var pooled = Coverage.Pooled([.. replications.Select(tally => (tally.Intervals, tally.Covered))]);
        Assert.Equal(Math.Sqrt(2 * 1.5 * 1.5 * 3 / 2) / 40, pooled.Error, 1e-12);
        Assert.Equal(10.0 / 14, replications[0].F1(signals: 8));
        var missed = new Judged(
            new("y", "x", new Interval(2, 1, 3, 0, 2, 1)), Target: 0.5, LengthUnit: 2, IsSignal: false);
        Assert.Equal(
            new Tally(1, 0, 1, 1, 0) { TotalRelativeLength = 2, Discoveries = 1, FalseDiscoveries = 1 },
            Tally.Of([missed], 0.9));
    }

    [Fact]
    public void Scores_through_the_Gram_matrix_are_those_of_the_rows()
    {
        var (x, y, random) = (Matrix.Zeros(6, 50), new double[50], new KeyedRandom(1));
        random.FillNormal(x.Values);
        random.FillNormal(y);
        foreach (var (support, b) in new (int[], double[])[] { ([1, 4, 5], [0.5, -2, 1]), ([], []) })
        {
            var expected = new HeldOutRows(Observations.Independent(50), x, y, 1.7).ScoreOf(new(support, b));
            var actual = new ValidationScorer(x).For(y, 1.7).ScoreOf(new(support, b));
            Assert.Equal(expected.Mse, actual.Mse, 1e-12);
            Assert.Equal(expected.R, actual.R, 1e-12);
        }
    }

    // The coefficients of each predictor that has any.
    private static double[][] Columns(double[][] byTask) =>
        [.. Arrays.Indices(byTask[0].Length).Select(j => byTask.Select(b => b[j]).ToArray())
            .Where(b => b.Any(value => value != 0))];
}
