using System.Numerics;
using System.Runtime.CompilerServices;

namespace MtlSi.Statistics;

/// <summary>
/// The inverse H of a symmetric positive definite matrix that gains and loses one row and column at a time, each in O(size^2).
/// Rows are padded with zeros to whole vectors, and so must be every array passed in (<see cref="Capacity"/> long).
/// </summary>
internal sealed unsafe class GrowingInverse
{
    private static readonly int Block = 4 * Vector<double>.Count;
    private double[] values = [];

    public int Size { get; private set; }

    public int Capacity { get; private set; }

    public double this[int row, int column] => values[(row * Capacity) + column];

    public void Reserve(int size)
    {
        if (size <= Capacity)
            return;
        // An odd number of blocks keeps the rows from landing on the same few cache sets.
        var capacity = (((size + (size / 4) + Block - 1) / Block) | 1) * Block;
        var grown = new double[capacity * capacity];
        for (var i = 0; i < Size; i++)
            values.AsSpan(i * Capacity, Size).CopyTo(grown.AsSpan(i * capacity));
        (values, Capacity) = (grown, capacity);
    }

    public void CopyFrom(GrowingInverse other)
    {
        Reserve(other.Size);
        var width = Math.Max(Size, other.Size);
        for (var i = 0; i < other.Size; i++)
        {
            other.values.AsSpan(i * other.Capacity, other.Size).CopyTo(values.AsSpan(i * Capacity));
            values.AsSpan((i * Capacity) + other.Size, width - other.Size).Clear();
        }

        for (var i = other.Size; i < Size; i++)
            values.AsSpan(i * Capacity, width).Clear();
        Size = other.Size;
    }

    /// <summary>result = H x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double[] x, double[] result)
    {
        int size = Size, stride = Capacity, lanes = Vector<double>.Count;
        fixed (double* matrix = values, input = x, output = result)
        {
            for (var first = 0; first < size; first += 4 * lanes)
            {
                Vector<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                var row = matrix + first;
                for (var i = 0; i < size; i++, row += stride)
                {
                    var factor = new Vector<double>(input[i]);
                    sum0 = Vector.MultiplyAddEstimate(Vector.Load(row), factor, sum0);
                    sum1 = Vector.MultiplyAddEstimate(Vector.Load(row + lanes), factor, sum1);
                    sum2 = Vector.MultiplyAddEstimate(Vector.Load(row + (2 * lanes)), factor, sum2);
                    sum3 = Vector.MultiplyAddEstimate(Vector.Load(row + (3 * lanes)), factor, sum3);
                }

                sum0.Store(output + first);
                sum1.Store(output + first + lanes);
                sum2.Store(output + first + (2 * lanes));
                sum3.Store(output + first + (3 * lanes));
            }
        }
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
        var matrix = values;
        matrix.AsSpan(index * stride, Size).CopyTo(scratch);
        AddOuterProduct(scratch, -1 / scratch[index]);
        matrix.AsSpan(last * stride, Size).CopyTo(matrix.AsSpan(index * stride));
        matrix.AsSpan(last * stride, Size).Clear();
        for (var i = 0; i < last; i++)
        {
            matrix[(i * stride) + index] = matrix[(i * stride) + last];
            matrix[(i * stride) + last] = 0;
        }

        Size = last;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOuterProduct(double[] x, double scale)
    {
        int size = Size, stride = Capacity, lanes = Vector<double>.Count;
        x.AsSpan(size, Math.Min(2 * lanes, stride - size)).Clear();
        fixed (double* matrix = values, input = x)
        {
            for (var i = 0; i < size; i++)
            {
                var factor = new Vector<double>(input[i] * scale);
                var row = matrix + (i * stride);
                for (var j = 0; j < size; j += 2 * lanes)
                {
                    Vector.MultiplyAddEstimate(Vector.Load(input + j), factor, Vector.Load(row + j)).Store(row + j);
                    Vector.MultiplyAddEstimate(Vector.Load(input + j + lanes), factor, Vector.Load(row + j + lanes)).Store(row + j + lanes);
                }
            }
        }
    }
}
