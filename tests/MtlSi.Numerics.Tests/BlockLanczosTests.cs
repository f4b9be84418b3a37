namespace MtlSi.Numerics.Tests;

/// <summary>The start is random, so a diagonal matrix is as hard as any other, and its answer is known.</summary>
public class BlockLanczosTests
{
    private const int Size = 1500;
    private const double Tolerance = 1e-5;

    [Theory]
    [InlineData("slow", 1)]
    [InlineData("slow", 110)]
    [InlineData("flat", 20)]
    [InlineData("steep", 30)]
    [InlineData("low rank", 10)]
    [InlineData("identity", 5)]
    [InlineData("more copies than a block", 70)]
    public void It_finds_the_leading_eigenpairs(string spectrum, int count)
    {
        var diagonal = Spectrum(spectrum);
        var (eigen, reported) = Solve(rows => Times(rows, diagonal), count)!;

        var products = Times(eigen.Vectors, diagonal);
        var largest = 0.0;
        for (var j = 0; j < count; j++)
        {
            Assert.Equal(1, eigen.Values[j] / diagonal[j], 1e-7);
            var squares = Enumerable.Range(0, Size)
                .Sum(i => Math.Pow(products[j, i] - (eigen.Values[j] * eigen.Vectors[j, i]), 2));
            largest = Math.Max(largest, Math.Sqrt(squares) / eigen.Values[j]);
        }

        Assert.InRange(largest, 0, Tolerance);
        Assert.Equal(largest, reported, 1e-12);
        var overlaps = Products.RowGram(eigen.Vectors).Values.Zip(Matrix.Identity(count).Values);
        Assert.All(overlaps, pair => Assert.Equal(pair.Second, pair.First, 1e-12));
    }

    [Theory]
    [InlineData("low rank", 11)]
    [InlineData("zero", 1)]
    public void An_eigenvalue_of_zero_has_no_residual_that_would_pass(string spectrum, int count)
    {
        var diagonal = Spectrum(spectrum);
        Assert.Equal(double.PositiveInfinity, Solve(rows => Times(rows, diagonal), count)!.LargestResidual);
    }

    // The iteration's own residuals do converge here.
    [Fact]
    public void Errors_in_the_products_show_in_the_residual()
    {
        var diagonal = Spectrum("slow");
        var random = new KeyedRandom(0, "errors");
        Matrix Noisy(Matrix rows)
        {
            var products = Times(rows, diagonal);
            for (var i = 0; i < products.Values.Length; i++)
                products.Values[i] += 1e-6 * random.NextNormal();
            return products;
        }

        Assert.InRange(Solve(Noisy, 10)!.LargestResidual, 10 * Tolerance, 1);
    }

    [Fact]
    public void A_tolerance_out_of_reach_ends_the_iteration_and_shows_in_the_residual()
    {
        var diagonal = Spectrum("flat");
        var lanczos = new BlockLanczos(rows => Times(rows, diagonal), size: 300, tolerance: 0, smallestShare: 1e-8);
        Assert.InRange(lanczos.Leading(1)!.LargestResidual, double.Epsilon, 1e-10);
    }

    [Fact]
    public void Products_that_overflow_give_nothing()
    {
        var diagonal = Enumerable.Repeat(1e200, Size).ToArray();
        Assert.Null(Solve(rows => Times(rows, diagonal), 3));
    }

    private static CheckedEigen? Solve(Func<Matrix, Matrix> multiply, int count) =>
        new BlockLanczos(multiply, Size, Tolerance, smallestShare: 1e-8).Leading(count);

    private static Matrix Times(Matrix rows, double[] diagonal) =>
        Matrix.Create(rows.Rows, rows.Columns, (i, j) => rows[i, j] * diagonal[j]);

    private static double[] Spectrum(string name)
    {
        double Value(int j) => name switch
        {
            "slow" => Math.Pow(j + 1, -0.5),
            "flat" => 1 - (j / (double)Size),
            "steep" => Math.Pow(j + 1, -5),
            "low rank" => Math.Max(0, 10 - j),
            "identity" => 1,
            "more copies than a block" when j < 90 => Math.Min(2, 2.6 - (0.01 * j)),
            "more copies than a block" => 0.3 - (0.3 * j / Size),
            "zero" => 0,
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };
        return [.. Enumerable.Range(0, Size).Select(Value)];
    }
}
