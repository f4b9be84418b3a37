using MtlSi.Numerics;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;

namespace MtlSi.Statistics.Tests;

public class SharingTests(ITestOutputHelper output)
{
    private const int Rows = 300;
    private const int Predictors = 20;

    [Fact]
    public void The_correlation_takes_the_errors_out_of_the_fitted_values()
    {
        var sample = Draw(new(1), correlation: 0.5, errorCorrelation: 0.6, signal: 0.3, "plain");
        var sharing = Of(sample);

        var x = (Matrix)sample.Features;
        var q = DenseMatrix.Create(Rows, Predictors + 1, (i, j) => j == 0 ? 1 : x[i, j - 1]).QR().Q;
        var u = q.SubMatrix(0, Rows, 1, Predictors);
        var y = DenseMatrix.OfColumnArrays(sample.Responses);
        var e = y - (q * q.TransposeThisAndMultiply(y));
        var weights = DenseMatrix.CreateDiagonal(Rows, Rows, i => u.Row(i) * u.Row(i) / (1 - (q.Row(i) * q.Row(i))));
        var a = (y.Transpose() * u * u.Transpose() * y) - (e.Transpose() * weights * e);

        var pair = Assert.Single(sharing.Pairs);
        Assert.Equal(a[0, 1] / Math.Sqrt(a[0, 0] * a[1, 1]), pair.Correlation.Value, 1e-10);
        Assert.Equal(MathNet.Numerics.Statistics.Correlation.Pearson(y.Column(0), y.Column(1)), pair.OfOutcomes, 1e-10);
        Assert.Equal(a[0, 0] / Arrays.SumOfSquares(Arrays.Centred(sample.Responses[0])), sharing.Explained[0], 0.01);
    }

    [Fact]
    public void Correlated_errors_with_no_signal_give_no_correlation()
    {
        int Given(int seed) => Draw(new(seed), 0, 0.6, signal: 0, "plain") is var sample
            && double.IsNaN(Of(sample).Pairs[0].Correlation.Value) ? 0 : 1;
        Assert.InRange(Enumerable.Range(0, 100).Sum(Given), 0, 1);
    }

    [Fact]
    public void Wide_data_stand_on_their_leading_components()
    {
        var random = new KeyedRandom(5);
        var (first, second) = (Synthetic.Normals(random, Rows), Synthetic.Normals(random, Rows));
        var x = Matrix.Create(Rows, 500, (i, j) => (j % 2 == 0 ? first[i] : second[i]) + random.NextNormal());
        double[] Noisy(double[] signal) => signal.Plus(Synthetic.Normals(random, Rows));
        var sample =
            new Sample(x, [], ["a", "b", "c"], [Noisy(first), Noisy(first), Noisy(second)], Arrays.Indices(Rows));
        var sharing = Of(sample);
        Assert.Equal(30, sharing.Components);
        Assert.InRange(sharing.Pairs[0].Correlation.Lower, 0.8, 1);
        Assert.InRange(sharing.Pairs[1].Correlation.Upper, 0, 0.4);
    }

    [Theory]
    [InlineData(0.3, 0, "plain")]
    [InlineData(0.3, 0.6, "plain")]
    [InlineData(0.1, 0, "plain")]
    [InlineData(0.1, 0.6, "plain")]
    [InlineData(0.3, 0.6, "clusters")]
    [InlineData(0.3, 0.6, "gaps")]
    [InlineData(0.3, 0.6, "weights")]
    [Trait("Category", "Slow")]
    public void The_interval_covers_whenever_it_is_given(double signal, double errorCorrelation, string kind)
    {
        const int Replications = 800;
        foreach (var truth in new[] { 0, 0.5, 0.9, 1 })
        {
            var all = Work.Map(Replications, seed =>
            {
                var sample = Draw(new(seed, $"{truth}"), truth, errorCorrelation, signal, kind);
                return Of(sample).Pairs[0].Correlation;
            });
            var given = Array.FindAll(all, one => !double.IsNaN(one.Value));
            var coverage = given.Average(one => one.Lower <= truth && truth <= one.Upper ? 1 : 0);
            var length = given.Average(one => one.Upper - one.Lower);
            output.WriteLine(
                $"{signal} {errorCorrelation} {kind} {truth}: {given.Length} given, {coverage:F3}, {length:F2}");
            Assert.InRange(given.Length, Replications / 4, Replications);
            Assert.InRange(coverage, 0.92, 1);
            Assert.InRange(length, 0, signal > 0.2 ? 1 : 1.4);
        }
    }

    private static Sharing Of(Sample sample)
    {
        var layout = new Layout(sample, new(sample.Subjects, [], []), _ => throw new NotSupportedException());
        return Sharing.Of(layout, 0.95, hasComponents: false)!;
    }

    // The noise grows with three of the predictors, among them those with the signal, and is thrice as large in b.
    private static Sample Draw(
        KeyedRandom random, double correlation, double errorCorrelation, double signal, string kind)
    {
        var rows = Arrays.Indices(Rows);
        var clusters = Array.ConvertAll(rows, row => kind == "clusters" ? row / 3 : row);
        double[] Normals() => Synthetic.Normals(random, Rows).Plus(Synthetic.Normals(random, Rows).At(clusters))
            .Times(Math.Sqrt(0.5));
        double[][] x = [.. Enumerable.Range(0, Predictors).Select(_ => Normals())];
        var sizes = Array.ConvertAll(rows, i => Math.Exp((0.25 * (x[0][i] + x[1][i] + x[2][i])) - 0.1875));
        double[] Mixed(double[] one, double[] other, double r) => one.Times(r).Plus(other, Math.Sqrt(1 - (r * r)));

        var errors = Normals();
        var slope = Math.Sqrt(signal / (1 - signal));
        var first = errors.Times(sizes).Plus(x[0], slope);
        var second = Mixed(errors, Normals(), errorCorrelation).Times(sizes)
            .Plus(Mixed(x[0], x[1], correlation), slope);
        double[] Gaps(double[] y, int at) =>
            [.. y.Select((value, i) => kind == "gaps" && i % 4 == at ? double.NaN : value)];
        return new(
            Matrices.OfRows(x).Transpose(), [], ["a", "b"], [Gaps(first, 0), Gaps(second.Times(3), 1)], rows, clusters)
        {
            Weights = kind == "weights" ? Array.ConvertAll(rows, i => 1.0 + (i % 3)) : null,
        };
    }
}
