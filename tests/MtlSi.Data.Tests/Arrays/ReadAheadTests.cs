namespace MtlSi.Data.Tests;

public class ReadAheadTests
{
    private const long Memory = 24L << 30;

    [Theory]
    [InlineData(5937, 87_153, 0)]
    [InlineData(5000, 1_400_000, 256 << 10)]
    [InlineData(100_000, 500_000, 64 << 10)]
    [InlineData(10_000_000, 1000, 0)]
    public void Only_long_rows_of_a_file_too_large_to_cache_are_read_ahead(int rows, long columns, long window) =>
        Assert.Equal(window, ReadAhead.Window(4 * rows * columns, rows, 4 * columns, Memory));
}
