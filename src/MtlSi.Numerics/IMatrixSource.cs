using System.Numerics.Tensors;

namespace MtlSi.Numerics;

/// <summary>A matrix that is read in blocks, so that it need not fit in memory. Reads may run in parallel.</summary>
internal interface IMatrixSource
{
    int Rows { get; }

    int Columns { get; }

    /// <summary>Whether every value is stored in 32 bits or fewer.</summary>
    bool IsSinglePrecision { get; }

    /// <summary>Copies a run of columns of the given rows into <paramref name="destination"/>, row by row with no gaps.</summary>
    void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination);

    /// <summary>As the other overload, rounded to single precision. A source that stores floats should copy them directly.</summary>
    void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<float> destination)
    {
        var row = new double[columnCount];
        for (var i = 0; i < rows.Length; i++)
        {
            Read(rows.Slice(i, 1), firstColumn, columnCount, row);
            TensorPrimitives.ConvertTruncating<double, float>(row, destination.Slice(i * columnCount, columnCount));
        }
    }
}
