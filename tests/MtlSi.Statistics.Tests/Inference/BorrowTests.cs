using CsCheck;
using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class BorrowTests
{
    [Fact]
    public void A_coefficients_show_does_not_move_along_its_own_line() =>
        Gen.Select(Gen.Long, Gen.Int[2, 6], Gen.Double[-12, 12], Gen.Bool).ForAll(60, sample =>
        {
            var (seed, tasks, move, hasOwn) = sample;
            var random = new KeyedRandom(seed);
            var statistics = Synthetic.Predictors(random, 12, tasks).Times(2);
            var rho = Correlation(random, tasks);
            Matrix[]? own = hasOwn ? [.. Arrays.Indices(12).Select(_ => Correlation(random, tasks))] : null;
            var before = BorrowedWeights.Show(statistics, rho, own);

            Vectors.AddScaled(statistics.Row(3), move, (own?[3] ?? rho).Row(1));
            var after = BorrowedWeights.Show(statistics, rho, own);
            Assert.Equal(before[3][1], after[3][1], 1e-9);
            Assert.NotEqual(before[3][0], after[3][0]);
        });

    [Fact]
    public void Among_thousands_of_predictors_the_common_shares_are_nearly_each_rows_own()
    {
        var statistics = Synthetic.Predictors(new KeyedRandom(2), 2001, 3);
        for (var j = 0; j < 200; j++)
            Vectors.Scale(statistics.Row(j), 3);
        var common = BorrowedWeights.Show(statistics, Matrix.Identity(3), own: null);
        var inTurn = BorrowedWeights.Show(statistics.SelectRows(Arrays.Indices(2000)), Matrix.Identity(3), own: null);
        Assert.All(inTurn.Zip(common), rows => Assert.Equal(rows.First[0], rows.Second[0], 0.01));
    }

    [Fact]
    public void An_interval_holds_the_plain_estimate_and_leaves_out_zero_exactly_for_a_discovery() =>
        Gen.Select(Gen.Double[0, 8], Gen.Double[0, 3], Gen.Double[0, 5], Gen.Double[0.005, 0.3], Gen.Bool)
            .ForAll(3000, sample =>
            {
                var (excess, logFreedom, logChance, rate, isNegative) = sample;
                var (freedom, chance) = (Math.Pow(10, logFreedom), Math.Pow(10, -logChance));
                var z = new Student(freedom).UpperQuantile(chance / 2) * (1 + (excess * excess / 20));
                var plain = new PlainEstimate(isNegative ? -3 * z : 3 * z, 3, freedom, 9);
                var interval = new ThresholdPivot(plain, chance).Infer(rate);
                Assert.Equal(interval.PValue <= rate, interval.IsSignificant);
                Assert.InRange(plain.Theta, interval.Lower, interval.Upper);
                Assert.InRange(interval.Estimate, interval.Lower, interval.Upper);
                Assert.InRange(interval.Estimate / plain.Theta, 0, 1);
            });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2.5)]
    [InlineData(5)]
    public void An_interval_covers_among_the_selected_whatever_the_truth(double truth)
    {
        const int Draws = 4000;
        var random = new KeyedRandom(3);
        var selected = Enumerable.Range(0, int.MaxValue)
            .Select(_ => new PlainEstimate(truth + random.NextNormal(), 1, double.PositiveInfinity, 1))
            .Where(plain => plain.PValue <= 0.02).Take(Draws);
        var covered = selected.Select(plain => new ThresholdPivot(plain, 0.02).Infer(0.05))
            .Count(interval => interval.Lower <= truth && truth <= interval.Upper);
        Assert.InRange(covered / (double)Draws, 0.95 - (3 * Math.Sqrt(0.95 * 0.05 / Draws)), 0.985);
    }

    [Fact]
    public void A_strong_effect_keeps_its_plain_interval()
    {
        var plain = new PlainEstimate(-24, 2, 200, 4);
        var interval = new ThresholdPivot(plain, 0.01).Infer(0.05);
        Assert.Equal(plain.Interval(0.95).Lower, interval.Lower, 1e-6);
        Assert.Equal(plain.Interval(0.95).Upper, interval.Upper, 1e-6);
    }

    [Fact]
    public void The_library_takes_borrow_or_direct_under_version_3_and_says_why()
    {
        var (tall, wide) = (Run(200, 8), Run(40, 60));
        Assert.Equal(IntervalMethod.Borrow, tall.Method);
        Assert.Contains("ample rows", tall.MethodReason);
        Assert.All(tall.Coefficients, one => Assert.True(one.Weight > 0 && one.PlainPValue <= one.PValue));
        Assert.Contains(tall.Coefficients, one => one is { Predictor: "x1", IsDiscovery: true });
        Assert.Equal(IntervalMethod.Direct, wide.Method);
        Assert.Contains("has 40 rows, and a model with all predictors would need 122", wide.MethodReason);

        var named = Run(200, 8, new() { Version = 2, Method = IntervalMethod.Borrow });
        Assert.Null(named.MethodReason);
        Assert.Equal(tall.Coefficients.Select(one => one.Lower), named.Coefficients.Select(one => one.Lower));
        Assert.Equal(IntervalMethod.Direct, Run(200, 8, new() { Version = 3, Target = TargetKind.Selected }).Method);
        Assert.Throws<InputException>(
            () => Run(200, 8, new() { Method = IntervalMethod.Borrow, Adjust = Adjustment.Holm }));
    }

    private static AnalysisResult Run(int rows, int columns, AnalysisOptions? options = null)
    {
        var random = new KeyedRandom(4);
        var (x, y) = (new double[rows, columns], new double[rows, 2]);
        for (var i = 0; i < rows; i++)
        {
            for (var j = 0; j < columns; j++)
                x[i, j] = random.NextNormal();
            (y[i, 0], y[i, 1]) = (x[i, 0] + random.NextNormal(), x[i, 0] + random.NextNormal());
        }

        return MultiTaskAnalysis.Run(new() { Predictors = x, Responses = y }, options ?? new() { Version = 3 });
    }

    private static Matrix Correlation(KeyedRandom random, int tasks)
    {
        var gram = Products.Gram(Synthetic.Predictors(random, tasks + 2, tasks));
        return Matrix.Create(tasks, tasks, (k, m) => gram[k, m] / Math.Sqrt(gram[k, k] * gram[m, m]));
    }
}
