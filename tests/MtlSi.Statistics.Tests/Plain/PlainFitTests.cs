using CsCheck;
using MtlSi.Numerics;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;
using DenseVector = MathNet.Numerics.LinearAlgebra.Double.DenseVector;

namespace MtlSi.Statistics.Tests;

public class PlainFitTests
{
    [Theory]
    [InlineData(12, 30, 5, 40)]
    [InlineData(0, 9, 7, 0)]
    [InlineData(0, 20, 3, 17)]
    public void A_two_by_two_table_gets_a_half_added_to_each_cell(int a, int b, int c, int d)
    {
        double[] exposed = [.. Arrays.Filled(a + b, 1.0), .. Arrays.Filled(c + d, 0.0)];
        double[] y = [.. Arrays.Filled(a, 1.0), .. Arrays.Filled(b, 0.0), .. Arrays.Filled(c, 1.0),
            .. Arrays.Filled(d, 0.0)];
        var x = new Matrix(y.Length, 1, exposed);
        Assert.Equal(Math.Log((a + 0.5) * (d + 0.5) / ((b + 0.5) * (c + 0.5))), Slope(x, y, Family.Binomial), 1e-9);
        Assert.Equal(Math.Log((a + 0.5) / (a + b) / ((c + 0.5) / (c + d))), Slope(x, y, Family.Poisson), 1e-9);
    }

    [Theory]
    [InlineData(Family.Binomial)]
    [InlineData(Family.Poisson)]
    public void Fits_solve_their_score_equations_on_random_designs_and_separated_ones(Family family) =>
        Gen.Select(Gen.Int[0, 100_000], Gen.Int[12, 150], Gen.Int[1, 6], Gen.Bool).ForAll(150, sample =>
        {
            var (seed, rows, columns, isSeparated) = sample;
            var random = new KeyedRandom(seed);
            var x = Synthetic.Predictors(random, rows, columns, 0.5);
            var d = Matrix.Create(rows, columns + 1, (i, j) => j == 0 ? 1 : x[i, j - 1]);
            var link = (GeneralizedFamily)Of(family);
            var y = Array.ConvertAll(x.Column(0), value => isSeparated
                ? (value > 0.3 ? family == Family.Binomial ? 1 : 1 + random.NextInt(50) : 0)
                : Of(family).Simulate(link.Mean(value - 1), 0.5, random.NextNormal()));

            var ones = Arrays.Filled(y.Length, 1.0);
            var eta = Products.Multiply(d, GeneralizedFit.Solve(link, d, new(link, y), ones, isCorrected: true, "y"));
            var mu = Array.ConvertAll(
                eta, value => family == Family.Binomial ? 1 / (1 + Math.Exp(-value)) : Math.Exp(value));
            var weighted = DenseMatrix.Create(
                rows, d.Columns, (i, j) => d[i, j] * Math.Sqrt(mu[i] * (family == Family.Binomial ? 1 - mu[i] : 1)));
            var h = (weighted * weighted.PseudoInverse()).Diagonal();
            double[] adjusted = [.. y.Select((value, i) =>
                value - mu[i] + (h[i] * (family == Family.Binomial ? 0.5 - mu[i] : 0.5)))];
            Assert.InRange(Vectors.Norm(Products.TransposeMultiply(d, adjusted)), 0, 1e-7);
        });

    [Fact]
    public void A_kept_coefficient_and_its_error_are_those_of_refitting_without_each_cluster()
    {
        const int Rows = 120;
        var random = new KeyedRandom(3);
        var x = Synthetic.Predictors(random, Rows, 4, 0.4);
        var age = Synthetic.Normals(random, Rows);
        double[] dose = [.. age.Select((value, i) => 50 + value + x[i, 0] + random.NextNormal())];
        double[] y = [.. dose.Select((value, i) => value + x[i, 1] + (random.NextNormal() * (1 + Math.Abs(x[i, 2]))))];
        int[] clusters = [.. Enumerable.Range(0, Rows).Select(i => i / 3)];
        var sample = new Sample(
            x, [new("age", age, null), new("dose", dose, null)], ["y"], [y], Arrays.Indices(Rows), clusters)
        {
            Kept = [new("dose", 1)],
        };
        var fit = new TrainingSet(sample, Arrays.Indices(Rows)).Fit([y], null, ErrorModel.Robust, usesJackknife: true);
        var found = new PlainModels(fit.Problem, fit.Rows(), [[0, 2]], TargetKind.Selected)
            .Intervals([Target.Coefficient(0, 4), Target.Coefficient(0, 2)], 0.9);

        double[] Without(int cluster)
        {
            int[] rows = [.. Arrays.Indices(Rows).Where(i => clusters[i] != cluster)];
            var d = DenseMatrix.OfRowArrays(rows.Select(i => new[] { dose[i], x[i, 2], x[i, 0], age[i], 1 }));
            return [.. d.QR().Solve(DenseVector.OfArray(y.At(rows)))];
        }

        foreach (var (j, interval) in found.Index())
        {
            var whole = Without(-1)[j];
            Assert.Equal(whole, interval.PlainEstimate, 1e-10);
            Assert.Equal(
                Math.Sqrt(clusters.Distinct().Sum(g => Math.Pow(Without(g)[j] - whole, 2))), interval.StandardError,
                1e-10);
        }
    }

    [Theory]
    [InlineData(Family.Binomial, 0.1, 0, 0.09)]
    [InlineData(Family.Poisson, 4, 0, 4)]
    [InlineData(Family.Poisson, 0.2, 0.5, 0.22)]
    [InlineData(Family.Poisson, 2000, 0.1, 402_000)]
    public void Simulated_responses_have_their_mean_and_variance(
        Family family, double mean, double dispersion, double variance)
    {
        const int Count = 400_000;
        var responses = Enumerable.Range(0, Count)
            .Select(i => Of(family).Simulate(mean, dispersion, Normal.Quantile((i + 0.5) / Count))).ToList();
        Assert.Equal(1, responses.Average() / mean, 1e-3);
        Assert.Equal(1, responses.Average(y => (y - mean) * (y - mean)) / variance, 1e-3);
    }

    private static double Slope(Matrix x, double[] y, Family family)
    {
        var design = Synthetic.Training(x, [y]).DesignOf(0).WithRows;
        return PredictStep.Refit(new("y", design, new(Of(family), y)), [0]).Slopes[0];
    }

    private static ResponseFamily Of(Family family) => ResponseFamily.Named($"{family}");
}
