using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Tests;

public class FewEigenpairsTests
{
    private const int Size = 1700;
    private const int Count = 80;
    private const double Tolerance = 2e-5;

    [Theory]
    [InlineData(0.6)]
    [InlineData(2)]
    public void It_finds_the_leading_pairs_of_a_falling_spectrum(double power)
    {
        var spectrum = Spectrum(j => Math.Pow(j + 1, -power));
        var eigen = TryLeading(WithSpectrum(spectrum), Count);

        Assert.NotNull(eigen);
        Assert.Equal(Count, eigen.Values.Length);
        var products = Products.Multiply(eigen.Vectors, WithSpectrum(spectrum));
        for (var j = 0; j < Count; j++)
        {
            Assert.Equal(1, eigen.Values[j] / spectrum[j], 1e-7);
            Assert.Equal(1, Vectors.Norm(eigen.Vectors.Row(j)), 1e-12);
            Vectors.AddScaled(products.Row(j), -eigen.Values[j], eigen.Vectors.Row(j));
            Assert.InRange(Vectors.Norm(products.Row(j)), 0, Tolerance * spectrum[j]);
        }
    }

    [Theory]
    [InlineData("flat", Count)]
    [InlineData("more copies than a block", Count)]
    [InlineData("low rank", Count)]
    [InlineData("falling", Size / 8)]
    public void It_declines_what_the_whole_decomposition_does_better_and_leaves_it_the_matrix(string name, int count)
    {
        var spectrum = Spectrum(j => name switch
        {
            "flat" => 2 - (j / (double)Size),
            "more copies than a block" => j < 60 ? 1 : 1.0 / j / j,
            "low rank" => Math.Max(0, 30 - j),
            _ => 1.0 / (j + 1),
        });
        var a = WithSpectrum(spectrum);

        Assert.Null(TryLeading(a, count));
        var whole = WithSpectrum(spectrum);
        for (var i = 0; i < Size; i++)
            Assert.True(a.Row(i)[i..].SequenceEqual(whole.Row(i)[i..]));
    }

    // Only the upper triangle may be read.
    private static unsafe SymmetricEigen TryLeading(Matrix a, int count)
    {
        for (var i = 0; i < Size; i++)
            a.Row(i)[..i].Fill(double.NaN);
        fixed (double* values = a.Values)
            return FewEigenpairs.TryLeading(Block.Of(a, values), count, Tolerance);
    }

    private static double[] Spectrum(Func<int, double> value) => [.. Enumerable.Range(0, Size).Select(value)];

    // H D H, for the reflection H = I - 2 1 1' / n.
    private static Matrix WithSpectrum(double[] spectrum)
    {
        var common = 4 * spectrum.Sum() / Size / Size;
        double Entry(int i, int j) => (i == j ? spectrum[i] : 0) - (2 * (spectrum[i] + spectrum[j]) / Size) + common;
        return Matrix.Create(Size, Size, Entry);
    }
}
