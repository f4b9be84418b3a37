using System.Buffers;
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

    // The matrix starts at the array's first cache line. If the collector moves the array, only speed suffers, until the next copy.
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
        var grown = ArrayPool<double>.Shared.Rent((capacity * capacity) + Padding);
        grown.AsSpan(0, (capacity * capacity) + Padding).Clear();
        var start = FirstCacheLine(grown);
        for (var i = 0; i < Size; i++)
            Row(i)[..Size].CopyTo(grown.AsSpan(start + (i * capacity)));
        ArrayPool<double>.Shared.Return(storage);
        (storage, origin, Capacity) = (grown, start, capacity);
    }

    /// <summary>Empties the matrix and hands its memory to the next one, since fresh pages would cost as much as filling them.</summary>
    public void Release()
    {
        ArrayPool<double>.Shared.Return(storage);
        (storage, origin, Capacity, Size) = ([], 0, 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(GrowingInverse other)
    {
        Reserve(other.Size);
        if (FirstCacheLine(storage) is var start && start != origin && Capacity > 0)
        {
            storage.AsSpan(0, (Capacity * Capacity) + Padding).Clear();
            origin = start;
        }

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

    private static int FirstCacheLine(double[] array)
    {
        fixed (double* first = array)
            return (int)(-(nint)first & (CacheLine - 1)) / sizeof(double);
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
