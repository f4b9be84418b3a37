using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

/// <summary>Ridge against its textbook formulas, with a covariate that is not penalized.</summary>
public class RidgeSpaceTests
{
    private const int Rows = 60;

    [Theory]
    [InlineData(8)]
    [InlineData(40)]
    [InlineData(150)]
    public void The_penalty_maximizes_the_restricted_likelihood(int columns)
    {
        var (design, b, x, y) = Draw(columns);
        double Deviance(double penalty)
        {
            var v = DenseMatrix.CreateIdentity(Rows) + (x * x.Transpose() / penalty);
            var (inverse, information) = (v.Inverse(), b.Transpose() * v.Inverse() * b);
            var projection = inverse - (inverse * b * information.Inverse() * b.Transpose() * inverse);
            return ((Rows - 2) * Math.Log(y * projection * y)) + Math.Log(v.Determinant() * information.Determinant());
        }

        var best = Space(design).Fit([design.Adjust([.. y]).Adjusted])[0].Penalty;
        Assert.All([0.01, 0.5, 0.99, 1.01, 2, 100], factor => Assert.True(Deviance(best) < Deviance(factor * best)));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(40)]
    [InlineData(150)]
    public void The_slopes_and_the_predictions_without_a_fold_solve_the_normal_equations(int columns)
    {
        var (design, b, x, y) = Draw(columns);
        var adjusted = design.Adjust([.. y]).Adjusted;
        var fit = Space(design).Fit([adjusted])[0];
        Vector<double> Slopes(int from)
        {
            var d = b.Append(x).SubMatrix(from, Rows - from, 0, 2 + columns);
            var penalty = DenseMatrix.CreateDiagonal(2 + columns, 2 + columns, j => j < 2 ? 0 : fit.Penalty);
            return ((d.Transpose() * d) + penalty).Solve(y.SubVector(from, Rows - from) * d).SubVector(2, columns);
        }

        Assert.Equal(Slopes(0), fit.Slopes, (double a, double c) => Math.Abs(a - c) < 1e-9);
        var expected = design.Adjust([.. x * Slopes(12)]).Adjusted[..12];
        var found = Space(design).PredictedWithout([fit], [adjusted], Arrays.Indices(12))[0];
        Assert.Equal(expected, found, (double a, double c) => Math.Abs(a - c) < 1e-7);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(150)]
    public void Slopes_on_columns_as_collinear_as_spectra_are_those_of_the_singular_values(int columns)
    {
        var random = new KeyedRandom(columns);
        var turns = DenseMatrix.OfColumnMajor(columns, 30, Synthetic.Normals(random, columns * 30)).QR().Q;
        var scores = Numerics.Matrix.Create(Rows, 30, (_, j) => Synthetic.Normals(random, 1)[0] * Math.Pow(0.7, j));
        var x = Products.MultiplyTransposed(scores, new Numerics.Matrix(columns, 30, turns.ToRowMajorArray()));
        var signal = Products.Multiply(scores, [.. Arrays.Indices(30).Select(j => Math.Pow(0.7, -j))]);
        var y = Synthetic.Normals(random, Rows).Plus(signal);
        var design = new AdjustedDesign(new Sample(x, [], ["y"], [y], Arrays.Indices(Rows)), Arrays.Indices(Rows));
        var adjusted = design.Adjust(y).Adjusted;
        var fit = Space(design).Fit([adjusted])[0];

        var (units, norms) = (design.Design.Columns!, design.Design.Norms);
        var centred = DenseMatrix.Create(Rows, columns, (i, j) => units[i, j] * norms[j]);
        var svd = centred.Svd();
        var z = svd.U.TransposeThisAndMultiply(DenseVector.OfArray(adjusted));
        var slopes = Arrays.Indices(30).Select(i => svd.VT.Row(i) * z[i] / (svd.S[i] + (fit.Penalty / svd.S[i])))
            .Aggregate((sum, one) => sum + one);
        Assert.InRange((centred * (slopes - DenseVector.OfArray(fit.Slopes))).L2Norm() / Vectors.Norm(y), 0, 1e-5);
    }

    private static RidgeSpace Space(AdjustedDesign design) =>
        new(design, Arrays.Filled(design.Design.Norms.Length, 1.0));

    private static (AdjustedDesign Design, Matrix<double> B, Matrix<double> X, Vector<double> Y) Draw(int columns)
    {
        var random = new KeyedRandom(columns);
        var (x, age) = (Synthetic.Predictors(random, Rows, columns, 0.7), Synthetic.Normals(random, Rows));
        var signal = Products.Multiply(x, Synthetic.Normals(random, columns));
        var y = Synthetic.Normals(random, Rows).Plus(signal, Math.Sqrt(Rows) / Vectors.Norm(signal)).Plus(age);
        var sample = new Sample(x, [new("age", age, null)], ["y"], [y], Arrays.Indices(Rows));
        return (
            new(sample, Arrays.Indices(Rows)),
            DenseMatrix.Create(Rows, 2, (i, j) => j == 0 ? 1 : age[i]),
            DenseMatrix.Create(Rows, columns, (i, j) => x[i, j]),
            DenseVector.OfArray(y));
    }
}
