using System.Numerics;
using System.Runtime.Intrinsics.X86;
using CsCheck;
using MtlSi.Numerics.Kernels;
using static MtlSi.Numerics.Tests.Reference;

namespace MtlSi.Numerics.Tests;

public class ProductTests
{
    public static TheoryData<int, int, int> AwkwardSizes => new()
    {
        { 0, 3, 2 }, { 3, 0, 2 }, { 3, 2, 0 }, { 1, 1, 1 }, { 1, 700, 1 }, { 7, 5, 23 }, { 8, 256, 24 }, { 9, 257, 25 },
        { 47, 255, 49 },
        { 49, 513, 47 }, { 193, 31, 385 }, { 397, 270, 5 }, { 3, 2, 16_411 }, { 16_411, 3, 2 },
        { 1, 259, 1031 }, { 6, 513, 605 },
    };

    [Theory]
    [MemberData(nameof(AwkwardSizes))]
    public void Every_form_matches_plain_loops(int rows, int depth, int columns)
    {
        Matrix a = Random(rows, depth, "a"), b = Random(depth, columns, "b"), expected = Times(a, b);
        AssertClose(expected, Products.Multiply(a, b), 1e-12);
        AssertClose(expected, Products.TransposeMultiply(Transposed(a), b), 1e-12);
        AssertClose(expected, Products.MultiplyTransposed(a, Transposed(b)), 1e-12);
        AssertClose(Transposed(a), a.Transpose(), 0);
        var x = Random(depth, 1, "x");
        AssertClose(Times(a, x).Values, Products.Multiply(a, x.Values), 1e-12);
        AssertClose(Times(Transposed(b), x).Values, Products.TransposeMultiply(b, x.Values), 1e-12);
        Products.SubtractProduct(expected, a, b);
        AssertClose(Matrix.Zeros(rows, columns), expected, 1e-12);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(3, 0)]
    [InlineData(5, 1)]
    [InlineData(300, 25)]
    [InlineData(31, 401)]
    public void Gram_matrices_match_plain_loops_and_are_exactly_symmetric(int rows, int columns)
    {
        var a = Random(rows, columns);
        var gram = Products.Gram(a);
        AssertClose(Times(Transposed(a), a), gram, 1e-11);
        Assert.Equal(gram.Values, Transposed(gram).Values);
        Assert.Equal(gram.Values, Products.RowGram(Transposed(a)).Values);
    }

    [Theory]
    [MemberData(nameof(AwkwardSizes))]
    public void The_three_vector_widths_agree(int rows, int depth, int columns)
    {
        for (var layout = 0; layout < 4; layout++)
        {
            ComparePaths<double>(rows, depth, columns, layout, 1e-12);
            ComparePaths<float>(rows, depth, columns, layout, 5e-4);
        }
    }

    [Fact]
    public void The_three_vector_widths_agree_on_random_shapes() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 300], Gen.Int[1, 110], Gen.Int[0, 3]).ForAll(30, shape =>
        {
            var (rows, depth, columns, layout) = shape;
            ComparePaths<double>(rows, depth, columns, layout, 1e-12);
            ComparePaths<float>(rows, depth, columns, layout, 5e-4);
        });

    [Fact]
    public void An_element_depends_on_neither_threads_nor_other_rows()
    {
        Matrix a = Random(210, 2500, "a"), b = Random(2500, 410, "b");
        Matrix On(int jobs)
        {
            using var scope = Work.Begin(jobs, CancellationToken.None);
            return Products.Multiply(a, b);
        }

        var whole = On(1);
        Assert.Equal(whole.Values, On(5).Values);
        var corner = Products.Multiply(a.SelectRows([209, 3]), b.SelectColumns([400]));
        Assert.Equal([whole[209, 400], whole[3, 400]], corner.Values);
        AssertClose(Times(a.SelectRows([209, 3]), b), whole.SelectRows([209, 3]), 1e-11);
    }

    [Theory]
    [InlineData(1, 259)]
    [InlineData(4, 512)]
    [InlineData(6, 514)]
    public void A_few_rows_alone_give_the_bits_that_they_give_among_many(int rows, int depth)
    {
        Matrix a = Random(20, depth, "a"), b = Random(depth, 1031, "b");
        var few = a.SelectRows([.. Enumerable.Range(0, rows)]);
        Assert.Equal(Products.Multiply(a, b).Values[..(rows * b.Columns)], Products.Multiply(few, b).Values);
    }

    [Fact]
    public void Sizes_that_do_not_fit_are_named() => Assert.Equal(
        "2 x 3 times 4 x 5 does not give 2 x 5",
        Assert.Throws<ArgumentException>(() => Products.Multiply(Random(2, 3), Random(4, 5))).Message);

    // The target has a spare column and a spare row, which must stay as they were.
    private static unsafe void ComparePaths<T>(int rows, int depth, int columns, int layout, double tolerance)
        where T : unmanaged, INumber<T>
    {
        Matrix a = Random(rows, depth, "a"), b = Random(depth, columns, "b");
        Matrix start = Random(rows + 1, columns + 1, "c"), product = Times(a, b);
        var expected = Matrix.Create(
            rows + 1, columns + 1, (i, j) => start[i, j] + (i < rows && j < columns ? product[i, j] : 0));
        var (flipA, flipB) = ((layout & 1) != 0, (layout & 2) != 0);
        static T[] Narrow(Matrix matrix) => Array.ConvertAll(matrix.Values, T.CreateTruncating);
        double[]? previous = null;
        foreach (var path in Enum.GetValues<SimdPath>())
        {
            var result = Narrow(start);
            fixed (T* left = Narrow(flipA ? Transposed(a) : a), right = Narrow(flipB ? Transposed(b) : b),
                target = result)
            {
                var ofA = flipA ? new Block<T>(left, depth, rows, rows).Transposed : new(left, rows, depth, depth);
                var ofB = flipB
                    ? new Block<T>(right, columns, depth, depth).Transposed
                    : new(right, depth, columns, columns);
                Product.Apply(Update.Add, new(target, rows, columns, columns + 1), ofA, ofB, path: path);
            }

            var wide = Array.ConvertAll(result, double.CreateTruncating);
            AssertClose(expected.Values, wide, tolerance);
            if (previous is not null && Fma.IsSupported && path <= Product.Widest)
                AssertClose(previous, wide, 0);
            previous = wide;
        }
    }
}
