using MtlSi.Numerics;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;
using DenseVector = MathNet.Numerics.LinearAlgebra.Double.DenseVector;

namespace MtlSi.Statistics.Tests.Simulation;

public class TrueModelTests
{
    [Theory]
    [InlineData(200, 10, "gaussian")]
    [InlineData(200, 10, "binomial")]
    [InlineData(40, 60, "gaussian")]
    [InlineData(40, 60, "binomial")]
    public void A_dense_truth_has_no_zero_and_its_coefficients_make_its_means(int n, int p, string name)
    {
        var family = ResponseFamily.Named(name)!;
        var (sample, design) = Draw(n, p, family);
        var model = Dense(sample, design);
        Assert.DoesNotContain(0, model.Coefficients);

        var columns = Columns(sample);
        var rest = model.Eta.Zip(columns * new DenseVector([.. model.Coefficients, 0]), (a, b) => a - b);
        Assert.Equal(rest.Min(), rest.Max(), 1e-9);
    }

    [Fact]
    public void With_ample_rows_it_is_least_squares()
    {
        var (sample, design) = Draw(200, 10, ResponseFamily.Gaussian);
        var expected = Columns(sample).QR().Solve(new DenseVector(sample.Responses[0]));
        var model = Dense(sample, design);
        Assert.All(model.Coefficients, (coefficient, j) => Assert.Equal(expected[j], coefficient, 1e-10));
    }

    // With effects of variance 1 / penalty times the noise's, that penalty is the one to find.
    [Theory]
    [InlineData(300, 200)]
    [InlineData(300, 400)]
    public void Ridge_solves_its_equations_near_the_penalty_that_made_the_data(int n, int p)
    {
        const double Penalty = 0.5;
        var (_, design) = Draw(n, p, ResponseFamily.Gaussian);
        var x = design.Design.Columns!;
        var random = new KeyedRandom(2, "ridge");
        double[] effects = [.. Enumerable.Range(0, p).Select(_ => random.NextNormal() / Math.Sqrt(Penalty))];
        var signal = Products.Multiply(x, effects);
        var y = design.Adjust([.. signal.Select(mean => mean + random.NextNormal())]).Adjusted;

        var b = new RidgeSpace(design, factors: null).Fit([y])[0].Slopes.Times(design.Design.Norms);
        var gradient = Products.TransposeMultiply(x, y.Minus(Products.Multiply(x, b)));
        var found = gradient[0] / b[0];
        Assert.All(b, (slope, j) => Assert.Equal(found * slope, gradient[j], 1e-8));
        Assert.InRange(found, Penalty / 3, Penalty * 3);
    }

    private static TrueModel Dense(Sample sample, AdjustedDesign design) =>
        TrueModel.Dense(sample, 0, design, design.Adjust(sample.Responses[0]).Adjusted, new(() => new(design, null)));

    // The predictors, the kept one and the intercept.
    private static DenseMatrix Columns(Sample sample)
    {
        var x = (Matrix)sample.Features;
        double Entry(int i, int j) => j < x.Columns ? x[i, j] : j == x.Columns ? sample.Covariates[0].Numbers![i] : 1;
        return DenseMatrix.Create(x.Rows, x.Columns + 2, Entry);
    }

    private static (Sample Sample, AdjustedDesign Design) Draw(int n, int p, ResponseFamily family)
    {
        var random = new KeyedRandom(1, "truth");
        var x = Matrix.Create(n, p, (_, j) => 3 + ((1 + j) * random.NextNormal()));
        var rows = Arrays.Indices(n);
        var kept = Array.ConvertAll(rows, i => x[i, 0] + random.NextNormal());
        var y = Array.ConvertAll(rows, i => family.Simulate(family.Mean(x[i, 0] - 3), 0, random.NextNormal()));
        var sample = new Sample(x, [new("kept", kept, null)], ["y"], [y], rows)
        {
            Observed = [new(family, y)],
            Kept = [new("kept", Covariate: 0)],
        };
        return (sample, new(sample, rows));
    }
}
