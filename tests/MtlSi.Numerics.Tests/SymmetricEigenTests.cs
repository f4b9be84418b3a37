using MtlSi.Numerics.Kernels;
using static MtlSi.Numerics.Tests.Reference;

namespace MtlSi.Numerics.Tests;

public class SymmetricEigenTests
{
    private static readonly Dictionary<string, Func<int, int, double>> Spectra = new()
    {
        ["even, of both signs"] = (i, size) => 1 - 2.0 * i / size,
        ["all equal"] = (_, _) => 1,
        ["repeats and a null space"] = (i, size) => Math.Max(0, 2 - 4 * i / size),
        ["a tight cluster"] = (i, _) => 1 - i * 1e-15,
        ["close pairs"] = (i, size) => 1 - i / 2 / (double)size - i % 2 * 1e-12,
        ["graded"] = (i, size) => Math.Pow(10, -30.0 * i / size),
        ["zero"] = (_, _) => 0,
    };

    public static MatrixTheoryData<string, int> Cases => new(Spectra.Keys, [1, 2, 3, 17, 130, 431]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_known_spectrum_is_recovered(string name, int size)
    {
        var values = Enumerable.Range(0, size).Select(i => Spectra[name](i, size)).ToArray();
        var a = WithSpectrum(size, size, values, symmetric: true);
        foreach (var count in new[] { size, size / 3 })
        {
            var eigen = SymmetricEigen.Leading(a, count);
            AssertClose(values[..count], eigen.Values, 1e-12);
            AssertEigenpairs(a, eigen, 1e-13);
        }
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1)]
    [InlineData(1e200)]
    public void The_second_difference_has_its_textbook_eigenvalues_at_any_scale(double scale)
    {
        var a = Matrix.Create(60, 60, (i, j) => scale * (i == j ? 2 : Math.Abs(i - j) == 1 ? -1 : 0));
        var eigen = SymmetricEigen.All(a);
        AssertClose(
            [.. Enumerable.Range(1, 60).Select(k => scale * (2 + 2 * Math.Cos(k * Math.PI / 61)))], eigen.Values,
            1e-14 * scale);
        AssertEigenpairs(a, eigen, 1e-14 * scale);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-14)]
    [InlineData(1e-8)]
    public void Glued_Wilkinson_matrices_get_orthogonal_vectors(double glue)
    {
        var a = Matrix.Create(
            210, 210,
            (i, j) => i == j ? Math.Abs(i % 21 - 10) : Math.Abs(i - j) > 1 ? 0 : Math.Max(i, j) % 21 == 0 ? glue : 1);
        AssertEigenpairs(a, SymmetricEigen.All(a), 1e-13);
    }

    [Theory]
    [InlineData(401)]
    [InlineData(432)]
    [InlineData(433)]
    [InlineData(434)]
    [InlineData(625)]
    public unsafe void Every_vector_width_decomposes_sizes_around_the_band(int size)
    {
        var a = Products.Gram(Random(size, size));
        foreach (var path in Enum.GetValues<SimdPath>())
        {
            var upper = Matrix.Create(size, size, (i, j) => j >= i ? a[i, j] : double.NaN);
            fixed (double* values = upper.Values)
                AssertEigenpairs(a, SymmetricEigen.InPlace(Block.Of(upper, values), _ => 151, path), 1e-11);
        }
    }

    [Fact]
    public void No_bit_depends_on_the_number_of_threads()
    {
        var a = Products.Gram(Random(300, 1100));
        double[] On(int jobs)
        {
            using var scope = Work.Begin(jobs, CancellationToken.None);
            return SymmetricEigen.Leading(a, 160).Vectors.Values;
        }

        Assert.Equal(On(1), On(4));
    }

    [Fact]
    public void An_empty_matrix_has_no_eigenvalues() => Assert.Empty(SymmetricEigen.All(Matrix.Zeros(0, 0)).Values);

    [Fact]
    public void A_value_that_is_not_finite_is_an_error() =>
        Assert.Throws<ComputationException>(() => SymmetricEigen.All(new Matrix(2, 2, [1, double.NaN, double.NaN, 1])));

    private static void AssertEigenpairs(Matrix a, SymmetricEigen eigen, double tolerance)
    {
        var (values, vectors) = eigen;
        AssertClose(Matrix.Identity(values.Length), Products.RowGram(vectors), 3e-14);
        AssertClose(
            Matrix.Create(values.Length, a.Rows, (i, j) => values[i] * vectors[i, j]), Products.Multiply(vectors, a),
            tolerance);
    }
}
