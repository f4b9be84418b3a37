using System.Runtime.CompilerServices;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics;

/// <summary>
/// The inverse H of a symmetric positive definite matrix that gains and loses one row and column at a time, each in O(size^2).
/// Rows are padded with zeros to whole vectors, and every array passed in must be <see cref="Capacity"/> long.
/// </summary>
internal sealed unsafe class GrowingInverse
{
    private const int Padding = PaddedSquare.Padding, CacheLine = 64, SmallestCapacity = 40;

    // The array is pinned, and the matrix starts at its first cache line.
    private double[] storage = [];
    private int origin;

    public int Size { get; private set; }

    public int Capacity { get; private set; }

    public double this[int row, int column] => storage[origin + (row * Capacity) + column];

    public void Reserve(int size)
    {
        if (size <= Capacity)
            return;
        // An odd number of cache lines keeps the rows from landing on the same few cache sets.
        var capacity = Math.Max(SmallestCapacity, (((size + (size / 2) + Padding - 1) / Padding) | 1) * Padding);
        var grown = GC.AllocateArray<double>((capacity * capacity) + Padding, pinned: true);
        var start = (int)(-(nint)Unsafe.AsPointer(ref grown[0]) & (CacheLine - 1)) / sizeof(double);
        for (var i = 0; i < Size; i++)
            Row(i)[..Size].CopyTo(grown.AsSpan(start + (i * capacity)));
        (storage, origin, Capacity) = (grown, start, capacity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(GrowingInverse other)
    {
        Reserve(other.Size);
        var width = Math.Max(Size, other.Size);
        for (var i = 0; i < other.Size; i++)
        {
            other.Row(i)[..other.Size].CopyTo(Row(i));
            Row(i)[other.Size..width].Clear();
        }

        for (var i = other.Size; i < Size; i++)
            Row(i)[..width].Clear();
        Size = other.Size;
    }

    /// <summary>result = H x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(double[] x, double[] result)
    {
        fixed (double* matrix = storage, input = x, output = result)
            PaddedSquare.Multiply(matrix + origin, Size, Capacity, input, output);
    }

    /// <summary>Borders the matrix with a column g, given H g (which is overwritten) and the Schur complement.</summary>
    public void Append(double[] solved, double pivot)
    {
        solved[Size++] = -1;
        AddOuterProduct(solved, 1 / pivot);
    }

    /// <summary>Removes a row and column; the last takes its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int index, double[] scratch)
    {
        int last = Size - 1, stride = Capacity;
        Row(index)[..Size].CopyTo(scratch);
        AddOuterProduct(scratch, -1 / scratch[index]);
        Row(last)[..Size].CopyTo(Row(index));
        Row(last)[..Size].Clear();
        var matrix = storage.AsSpan(origin);
        for (var i = 0; i < last; i++)
        {
            matrix[(i * stride) + index] = matrix[(i * stride) + last];
            matrix[(i * stride) + last] = 0;
        }

        Size = last;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int row) => storage.AsSpan(origin + (row * Capacity), Capacity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddOuterProduct(double[] x, double scale)
    {
        x.AsSpan(Size, -Size & (Padding - 1)).Clear();
        fixed (double* matrix = storage, input = x)
            PaddedSquare.AddOuterProduct(matrix + origin, Size, Capacity, input, scale);
    }
}
