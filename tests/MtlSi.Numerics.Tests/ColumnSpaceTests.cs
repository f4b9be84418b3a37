using MathNet.Numerics.LinearAlgebra.Double;
using static MtlSi.Numerics.Tests.Reference;

namespace MtlSi.Numerics.Tests;

public class ColumnSpaceTests
{
    [Theory]
    [InlineData(5, 0)]
    [InlineData(0, 5)]
    [InlineData(1, 1)]
    [InlineData(400, 130)]
    [InlineData(60, 60)]
    [InlineData(30, 200)]
    public void A_random_matrix_has_full_rank(int rows, int columns) =>
        AssertSpans(Random(rows, columns), Math.Min(rows, columns), 1e-11);

    [Theory]
    [InlineData(90, 40)]
    [InlineData(40, 90)]
    [InlineData(50, 6)]
    public void The_threshold_of_rank_is_sharp(int rows, int columns)
    {
        AssertSpans(WithSpectrum(rows, columns, [1, 0.5, 1e-4, 1.001e-7, 0.999e-7, 1e-9]), 4, 1e-7);
        AssertSpans(WithSpectrum(rows, columns, [1, 0.5, 1e-2, 1e-4, 1e-5, 1e-5]), 6, 1e-9);
    }

    [Fact]
    public void Zeros_have_rank_zero() => AssertSpans(Matrix.Zeros(7, 3), 0, 0);

    [Theory]
    [InlineData(30, 12)]
    [InlineData(12, 30)]
    public void The_solver_gives_the_pseudoinverse(int rows, int columns)
    {
        var x = WithSpectrum(rows, columns, [3, 2, 1, 0.1]);
        var space = ColumnSpace.Of(x);
        var expected = DenseMatrix.Create(rows, columns, (i, j) => x[i, j]).PseudoInverse();
        AssertClose(expected.ToRowMajorArray(), Products.MultiplyTransposed(space.Solver, space.Basis).Values, 1e-11);
    }

    private static void AssertSpans(Matrix x, int rank, double tolerance)
    {
        var space = ColumnSpace.Of(x);
        Assert.Equal(rank, space.Rank);
        AssertClose(Matrix.Identity(rank), Products.Gram(space.Basis), 1e-13);
        AssertClose(space.Basis, Times(x, space.Solver), tolerance);
        AssertClose(x, Times(space.Basis, Times(Transposed(space.Basis), x)), tolerance);
    }
}
