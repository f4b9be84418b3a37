using static MtlSi.Numerics.Tests.Reference;

namespace MtlSi.Numerics.Tests;

public class CholeskyTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(24)]
    [InlineData(25)]
    [InlineData(97)]
    [InlineData(301)]
    [InlineData(800)]
    public void The_factor_rebuilds_the_matrix_and_solves_with_it(int size)
    {
        Matrix a = Products.Gram(Random(2 * size + 3, size)), before = a.Copy(), b = Random(size, 37, "b");
        var factor = Cholesky.TryFactor(a)!;
        Assert.Equal(before.Values, a.Values);
        AssertClose(Matrix.Create(size, size, (i, j) => j <= i ? factor.Lower[i, j] : 0), factor.Lower, 0);
        AssertClose(a, Products.RowGram(factor.Lower), 1e-11);
        AssertClose(b, Times(a, factor.Solve(b)), 1e-12);
        AssertClose(b, Times(factor.Lower, factor.SolveLower(b)), 1e-12);
        AssertClose(b.Column(3), Products.Multiply(a, factor.Solve(b.Column(3))), 1e-12);
        AssertClose(Matrix.Identity(size), Products.Multiply(a, factor.Inverse()), 1e-13);
    }

    [Theory]
    [InlineData(2100, 130)]
    [InlineData(5, 0)]
    public void Quadratic_forms_are_the_squared_rows_of_an_orthonormal_basis(int rows, int columns)
    {
        var x = Random(rows, columns);
        var solved = Cholesky.TryFactor(Products.Gram(x))!.SolveLower(x.Transpose());
        double[] expected = [.. Enumerable.Range(0, rows).Select(i => solved.Column(i).Sum(value => value * value))];
        AssertClose(expected, Cholesky.TryFactor(Products.Gram(x))!.InverseQuadraticForms(x), 1e-14);
    }

    [Fact]
    public void A_small_negative_or_undefined_pivot_gives_null()
    {
        var a = new Matrix(2, 2, [4, 2, 2, 1.25]);
        Assert.Equal([2, 0, 1, 0.5], Cholesky.TryFactor(a, 0.24)!.Lower.Values);
        Assert.Null(Cholesky.TryFactor(a, 0.25));
        Assert.Null(Cholesky.TryFactor(new Matrix(2, 2, [1, 2, 2, 1])));
        Assert.Null(Cholesky.TryFactor(new Matrix(1, 1, [double.NaN])));
        Assert.Null(Cholesky.TryFactor(Products.Gram(Random(150, 200)), 1e-8));
    }
}
