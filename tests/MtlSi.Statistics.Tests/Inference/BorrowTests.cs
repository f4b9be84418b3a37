using CsCheck;
using MtlSi.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace MtlSi.Statistics.Tests;

public class BorrowTests
{
    [Fact]
    public void A_coefficients_show_does_not_move_along_its_own_line() =>
        Gen.Select(Gen.Long, Gen.Int[2, 6], Gen.Int[-120, 120].Where(t => t != 0), Gen.Bool).ForAll(60, sample =>
        {
            var (seed, tasks, move, hasOwn) = sample;
            var random = new KeyedRandom(seed);
            var statistics = Synthetic.Predictors(random, 12, tasks).Times(2);
            var rho = Correlation(random, tasks);
            Matrix[]? own = hasOwn ? [.. Arrays.Indices(12).Select(_ => Correlation(random, tasks))] : null;
            var before = BorrowedWeights.Show(statistics, rho, own);

            Vectors.AddScaled(statistics.Row(3), move / 10.0, (own?[3] ?? rho).Row(1));
            var after = BorrowedWeights.Show(statistics, rho, own);
            Assert.Equal(before[3][1], after[3][1], 1e-9);
            Assert.NotEqual(before[3][0], after[3][0]);
        });

    [Theory]
    [InlineData(30, true)]
    [InlineData(2001, false)]
    public void Show_is_that_of_the_written_out_mixture(int predictors, bool leavesRowOut)
    {
        var random = new KeyedRandom(2);
        var statistics = Synthetic.Predictors(random, predictors, 3).Times(1.7);
        var rho = Correlation(random, 3);
        var (r, identity) = (Dense.Build.DenseOfRowMajor(3, 3, rho.Values), Dense.Build.DenseIdentity(3));
        double[] sizes = [2, 8, 32];
        var patterns = sizes.SelectMany(v => new[] { (U: v * identity, N: 1 / 6.0), (U: v * r, N: 1 / 6.0) }
            .Concat(Enumerable.Range(0, 3).Select(k => (v * identity.Row(k).OuterProduct(identity.Row(k)), 1 / 9.0))))
            .Append((0 * identity, 5)).Select(one => (U: one.Item1, N: one.Item2))
            .Select(one => (one.U, one.N, Inverse: ((0.95 * r) + (0.05 * identity) + one.U).Inverse())).ToArray();
        var rows = Array.ConvertAll(Arrays.Indices(predictors), j => Vector(statistics.Row(j).ToArray()));
        var f = Array.ConvertAll(rows, t => Array.ConvertAll(
            patterns, c => Math.Sqrt(c.Inverse.Determinant()) * Math.Exp(-(t * c.Inverse * t) / 2)));

        var shares = Array.ConvertAll(patterns, c => c.N);
        for (var round = 0; round < 3; round++)
        {
            var others = f.Skip(leavesRowOut ? 1 : 0).Select(row => (Row: row, Total: Vectors.Dot(row, shares)));
            shares = [.. patterns.Select((c, i) => c.N + others.Sum(one => shares[i] * one.Row[i] / one.Total))];
        }

        var parts = patterns.Select((c, i) =>
        {
            var (a, b) = (r.Row(1) * c.Inverse * r.Row(1), r.Row(1) * c.Inverse * rows[0]);
            var law = new MathNet.Numerics.Distributions.Normal(rows[0][1] - (b / a), 1 / Math.Sqrt(a));
            var shows = c.U[1, 1] > 0 ? 1 - law.CumulativeDistribution(2.5) + law.CumulativeDistribution(-2.5) : 0;
            return (Belief: shares[i] * f[0][i] * Math.Exp(b * b / (2 * a)) / Math.Sqrt(a), Shows: shows);
        }).ToList();
        var expected = parts.Sum(one => one.Belief * one.Shows) / parts.Sum(one => one.Belief);
        Assert.Equal(expected, BorrowedWeights.Show(statistics, rho, own: null)[0][1], 1e-10);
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
                Assert.InRange(interval.Estimate, Math.Min(0, plain.Theta), Math.Max(0, plain.Theta));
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

    [Fact]
    public void The_library_takes_kept_predictors_and_weights_under_borrow()
    {
        var random = new KeyedRandom(7);
        var (treated, weights) = (Synthetic.Normals(random, 300), Synthetic.Normals(random, 300));
        weights = Array.ConvertAll(weights, value => value > 0 ? 1000 : value < -1 ? 0 : 0.001);
        var (x, y) = (new double[300, 1], new double[300, 1]);
        for (var i = 0; i < 300; i++)
            (x[i, 0], y[i, 0]) = (random.NextNormal(), ((weights[i] > 1 ? 2 : -2) * treated[i]) + random.NextNormal());
        var terms = new Dictionary<string, double[]> { ["t"] = treated };
        AnalysisResult Fitted(double[] own) => MultiTaskAnalysis.Run(
            new() { Predictors = x, Responses = y, Kept = terms, Weights = own }, new() { Version = 3 });

        var kept = Fitted(weights).Coefficients[0];
        Assert.InRange(2, kept.Lower, kept.Upper);
        Assert.InRange(kept.StandardError, 0.05, 0.15);
        Assert.Contains("Weights[0]", Assert.Throws<InputException>(() => Fitted([-1, .. weights[1..]])).Message);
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

    private static MathNet.Numerics.LinearAlgebra.Vector<double> Vector(double[] values) =>
        MathNet.Numerics.LinearAlgebra.CreateVector.Dense(values);

    private static Matrix Correlation(KeyedRandom random, int tasks)
    {
        var gram = Products.Gram(Synthetic.Predictors(random, tasks + 2, tasks));
        return Matrix.Create(tasks, tasks, (k, m) => gram[k, m] / Math.Sqrt(gram[k, k] * gram[m, m]));
    }
}
