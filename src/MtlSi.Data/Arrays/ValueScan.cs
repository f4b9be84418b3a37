using System.Numerics;
using System.Runtime.InteropServices;

namespace MtlSi.Data;

/// <summary>What one pass over a view finds.</summary>
/// <param name="MissingInRow">The count of NaN cells in each row.</param>
/// <param name="MissingInColumn">The same for each column.</param>
/// <param name="HoldsCode">For each column, whether it holds a value such as -999.</param>
/// <param name="FirstInvalid">The first cell that is infinite, or outside (-1, 1) where Fisher's z is to be taken.</param>
internal sealed record ValueScan(int[] MissingInRow, int[] MissingInColumn, bool[] HoldsCode, (int Row, int Column)? FirstInvalid)
{
    private const int TileRows = 16;
    private const int TileColumns = 2048;

    public static ValueScan Of(ArrayView view)
    {
        var scan = new ValueScan(new int[view.Rows], new int[view.Columns], new bool[view.Columns], null);
        var stored = view.WithFisherZ(false);
        var order = Enumerable.Range(0, view.Rows).ToArray();
        Array.Sort((long[])view.RowOffsets.Clone(), order);
        var invalid = Work.Map((view.Rows + TileRows - 1) / TileRows, band =>
            scan.ScanRows(stored, order.AsSpan(band * TileRows, Math.Min(TileRows, view.Rows - (band * TileRows))), view.FisherZ));
        return scan with { FirstInvalid = invalid.Min() };
    }

    private (int, int)? ScanRows(ArrayView stored, ReadOnlySpan<int> rows, bool fisherZ)
    {
        var tile = System.Buffers.ArrayPool<double>.Shared.Rent(TileRows * TileColumns);
        var ordinary = fisherZ ? 1 : UndeclaredCodes.Smallest;
        (int, int)? invalid = null;
        for (var left = 0; left < stored.Columns; left += TileColumns)
        {
            var width = Math.Min(TileColumns, stored.Columns - left);
            stored.Read(rows, left, width, tile);
            for (var i = 0; i < rows.Length; i++)
            {
                var values = tile.AsSpan(i * width, width);
                for (var j = CountSmall(values, ordinary); j < width; j++)
                {
                    if (double.IsNaN(values[j]))
                    {
                        MissingInRow[rows[i]]++;
                        Interlocked.Increment(ref MissingInColumn[left + j]);
                    }
                    else if (Math.Abs(values[j]) >= ordinary)
                    {
                        if ((fisherZ || double.IsInfinity(values[j])) && (invalid is null || (rows[i], left + j).CompareTo(invalid.Value) < 0))
                            invalid = (rows[i], left + j);
                        else if (UndeclaredCodes.IsCode(values[j]))
                            HoldsCode[left + j] = true;
                    }
                }
            }
        }

        System.Buffers.ArrayPool<double>.Shared.Return(tile);
        return invalid;
    }

    // How many values at the start are sure to be under the bound in size. NaN is not.
    private static int CountSmall(ReadOnlySpan<double> values, double bound)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var (limit, count) = (new Vector<double>(bound), 0);
        while (count < vectors.Length && Vector.LessThanAll(Vector.Abs(vectors[count]), limit))
            count++;
        return count * Vector<double>.Count;
    }
}
