using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class ColumnCacheTests
{
    [Fact]
    public void Columns_are_the_same_whether_read_together_alone_or_again()
    {
        var x = Synthetic.Predictors(new KeyedRandom(1), rows: 50, columns: 200);
        var cache = new ColumnCache(x);
        int[] rows = [.. Arrays.Indices(x.Rows).Where(row => row % 7 != 0).Reverse()];
        int[][] requests = [[3, 9, 20, 21, 77, 150, 199], [0, 9, 198], [0, 3, 199]];
        foreach (var columns in requests)
        {
            var read = new double[rows.Length * (columns.Length - 1)];
            cache.Select(columns).Read(rows, 1, columns.Length - 1, read);
            Assert.Equal(x.SelectRows(rows).SelectColumns(columns.AsSpan(1)).Values, read);
        }
    }
}
