namespace MtlSi.Data.Tests;

/// <summary>
/// Against files from Apache Arrow, whose columns are named by type, encoding and whether they have gaps.
/// </summary>
public sealed class ParquetTests
{
    [Theory]
    [InlineData("pages-v1-snappy.parquet")]
    [InlineData("pages-v2-zstd.parquet")]
    public void Every_encoding_keeps_its_values_across_pages_and_row_groups(string name)
    {
        var table = Read(name);
        Assert.Contains("bool Rle optional", table.Names);
        Assert.Equal(700, table.Rows);
        Assert.All(table.Names.Index(), column =>
            Assert.Equal(
                Enumerable.Range(0, table.Rows).Select(row => Expected(column.Item, row)), table.Texts(column.Index)));
    }

    [Theory]
    [InlineData("delta-bytes.parquet", "'byte DeltaBinaryPacked required' has the encoding DELTA_BINARY_PACKED")]
    [InlineData("half.parquet", "Half")]
    public void What_is_not_read_is_named_and_not_called_damaged(string name, string reason)
    {
        var message = Samples.Refusal(() => Read(name).Numbers);
        Assert.Contains(reason, message);
        Assert.DoesNotContain("damaged", message);
    }

    private static Table Read(string name) =>
        Table.Read(new DataFile(Places.InRepository($"tests/MtlSi.Data.Tests/Fixtures/{name}"), name));

    private static string? Expected(string column, int row)
    {
        if (column.EndsWith("optional", StringComparison.Ordinal) && (row % 11 == 3 || row is >= 300 and < 500))
            return null;
        var value = row % 200 < 60 ? row / 200 % 2 : ((7 * row * row) + row) % 101;
        return column.Split(' ')[0] switch
        {
            "bool" => value % 2 == 1 ? "TRUE" : "FALSE",
            "double" or "float" or "decimal" => $"{(value / 4.0) - 3}",
            "long" => $"{(value - 50) * 10_000_000_000}",
            "uint" => $"{value * 40_000_000L}",
            "byte" => $"{2 * value}",
            "text" => $"sité{value}",
            _ => $"{value - 50}",
        };
    }
}
