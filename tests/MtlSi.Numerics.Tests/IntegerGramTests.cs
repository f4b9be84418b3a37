using MtlSi.Numerics.Kernels;
using static MtlSi.Numerics.Tests.Reference;

namespace MtlSi.Numerics.Tests;

public class IntegerGramTests
{
    private const int BlockColumns = 600;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(5, 255)]
    [InlineData(33, 257)]
    [InlineData(101, 1301)]
    public void It_matches_plain_loops_up_to_its_rounding(int rows, int columns) =>
        AssertNearPlain(Random(rows, columns));

    // Equal values give the largest sums of integers, and a lone value the largest integer.
    [Fact]
    public void No_row_overflows_or_disturbs_another()
    {
        var noise = Random(8, 700);
        AssertNearPlain(Matrix.Create(8, 700, (i, j) => i switch
        {
            0 => 1,
            1 => -1,
            2 => 0,
            3 => j == 300 ? -7 : 0,
            4 => j % 256 < 2 ? 5 : 0,
            5 => noise[i, j] * 1e9,
            6 => noise[i, j] * 1e-9,
            _ => j == 17 ? 1e4 : noise[i, j],
        }));
    }

    [Fact]
    public void Every_vector_width_and_number_of_threads_gives_the_same_bits()
    {
        var x = Random(203, 900);
        var expected = Gram(x, SimdPath.Portable, jobs: 1).Values;
        foreach (var path in Enum.GetValues<SimdPath>())
            Assert.Equal(expected, Gram(x, path, jobs: 3).Values);
    }

    private static void AssertNearPlain(Matrix x)
    {
        var expected = Times(x, Transposed(x));
        var actual = Gram(x, Product.Widest, jobs: 2);
        for (var i = 0; i < x.Rows; i++)
        {
            for (var j = 0; j < x.Rows; j++)
            {
                var norms = Math.Sqrt(expected[i, i] * expected[j, j]);
                Assert.InRange(Math.Abs(actual[i, j] - expected[i, j]), 0, 2 * IntegerPanels.Rounding * norms);
            }
        }
    }

    private static unsafe Matrix Gram(Matrix x, SimdPath path, int jobs)
    {
        using var scope = Work.Begin(jobs, CancellationToken.None);
        var gram = Matrix.Zeros(x.Rows, x.Rows);
        fixed (float* values = Precision.Narrowed<float>(x))
        fixed (double* target = gram.Values)
        {
            var block = Block.Dense(values, x.Rows, x.Columns);
            using var sums = new IntegerGram(Block.Of(gram, target), path);
            for (var first = 0; first < x.Columns; first += BlockColumns)
                sums.Add(block.ColumnRange(first, Math.Min(BlockColumns, x.Columns - first)));
        }

        Products.MirrorUpper(gram);
        return gram;
    }
}
