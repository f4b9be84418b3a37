using System.Buffers;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>Some columns of another source.</summary>
internal sealed class SomeColumns(IMatrixSource source, int[] columns) : IMatrixSource
{
    public int Rows => source.Rows;

    public int Columns => columns.Length;

    public bool IsSinglePrecision => source.IsSinglePrecision;

    public void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination)
    {
        var whole = ArrayPool<double>.Shared.Rent(source.Columns);
        var wanted = columns.AsSpan(firstColumn, columnCount);
        for (var i = 0; i < rows.Length; i++)
        {
            source.Read(rows.Slice(i, 1), 0, source.Columns, whole.AsSpan(0, source.Columns));
            var row = destination.Slice(i * columnCount, columnCount);
            for (var j = 0; j < row.Length; j++)
                row[j] = whole[wanted[j]];
        }

        ArrayPool<double>.Shared.Return(whole);
    }
}
