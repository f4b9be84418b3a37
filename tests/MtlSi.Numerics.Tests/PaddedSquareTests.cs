using MtlSi.Numerics.Kernels;
using static MtlSi.Numerics.Tests.Reference;

namespace MtlSi.Numerics.Tests;

public class PaddedSquareTests
{
    [Fact]
    public unsafe void Both_loops_match_plain_ones_at_every_size_and_stay_within_the_padding()
    {
        for (var size = 1; size < 140; size++)
        {
            var padded = size + (-size & (PaddedSquare.Padding - 1));
            Matrix square = Products.Gram(Random(3, size)), x = Random(size, 1, "x");
            var stored = Matrix.Create(size, padded + 1, (i, j) => j < size ? square[i, j] : j < padded ? 0 : 7);
            double[] input = [.. x.Values, .. new double[padded - size], 9], result = [.. new double[padded], 7];
            fixed (double* matrix = stored.Values, from = input, to = result)
            {
                PaddedSquare.Multiply(matrix, size, stored.Columns, from, to);
                PaddedSquare.AddOuterProduct(matrix, size, stored.Columns, from, -2);
            }

            AssertClose([.. Times(square, x).Values, .. new double[padded - size], 7], result, 1e-12);
            var expected = Matrix.Create(
                size, padded + 1, (i, j) => j < size ? square[i, j] - 2 * x[i, 0] * x[j, 0] : j < padded ? 0 : 7);
            AssertClose(expected, stored, 1e-13);
        }
    }
}
