using System.Buffers;
using System.Runtime.CompilerServices;

namespace MtlSi.Data;

/// <summary>What one pass over a view finds.</summary>
/// <param name="MissingInRow">The count of NaN cells in each row.</param>
/// <param name="MissingInColumn">The same for each column.</param>
/// <param name="HoldsCode">For each column, whether it holds a value such as -999.</param>
/// <param name="FirstInvalid">
/// The first cell that is infinite, or outside (-1, 1) where Fisher's z is to be taken.
/// </param>
internal sealed record ValueScan(
    int[] MissingInRow, int[] MissingInColumn, bool[] HoldsCode, (int Row, int Column)? FirstInvalid)
{
    private const int TileRows = 16;
    private const int TileColumns = 2048;

    public static ValueScan Of(ArrayView view)
    {
        var scan = new ValueScan(new int[view.Rows], new int[view.Columns], new bool[view.Columns], null);
        var stored = view.WithFisherZ(false);
        var order = Enumerable.Range(0, view.Rows).ToArray();
        Array.Sort((long[])view.RowOffsets.Clone(), order);
        var ordinary = view.FisherZ ? 1 : UndeclaredCodes.Smallest;

        // Where a row's cells lie close together, one look at its bytes clears it.
        var (first, last) = view.Columns == 0 ? (0, 0) : (view.ColumnOffsets.Min(), view.ColumnOffsets.Max());
        var isDense = last - first < 2L * view.Columns && view.MissingCodes.All(code => Math.Abs(code) >= ordinary);
        var invalid = Work.Map((view.Rows + TileRows - 1) / TileRows, band => scan.ScanRows(
            stored,
            Array.FindAll(order[(band * TileRows)..Math.Min(view.Rows, (band + 1) * TileRows)],
                row =>
                    !(isDense && view.Array.IsSmall(view.RowOffsets[row] + first, (int)(last - first + 1), ordinary))),
            ordinary));
        return scan with { FirstInvalid = invalid.Min() };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int, int)? ScanRows(ArrayView stored, int[] rows, double ordinary)
    {
        var (tile, fisherZ) = (ArrayPool<double>.Shared.Rent(TileRows * TileColumns), ordinary == 1);
        (int, int)? invalid = null;
        for (var left = 0; left < stored.Columns && rows.Length > 0; left += TileColumns)
        {
            var width = Math.Min(TileColumns, stored.Columns - left);
            stored.Read(rows, left, width, tile);
            for (var i = 0; i < rows.Length; i++)
            {
                var values = tile.AsSpan(i * width, width);
                for (var j = BulkLoops.CountSmall<double>(values, ordinary); j < width; j++)
                {
                    if (double.IsNaN(values[j]))
                    {
                        MissingInRow[rows[i]]++;
                        Interlocked.Increment(ref MissingInColumn[left + j]);
                    }
                    else if (Math.Abs(values[j]) >= ordinary)
                    {
                        if ((fisherZ || double.IsInfinity(values[j]))
                            && (invalid is null || (rows[i], left + j).CompareTo(invalid.Value) < 0))
                            invalid = (rows[i], left + j);
                        else if (UndeclaredCodes.IsCode(values[j]))
                            HoldsCode[left + j] = true;
                    }
                }
            }
        }

        ArrayPool<double>.Shared.Return(tile);
        return invalid;
    }
}
