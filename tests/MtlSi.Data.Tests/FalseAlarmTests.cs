namespace MtlSi.Data.Tests;

/// <summary>The checks for codes, on every numeric column of the public tables.</summary>
public sealed class FalseAlarmTests
{
    [Fact]
    public void Real_ratings_ages_and_counts_draw_no_warning()
    {
        var columns = Directory.EnumerateFiles(Places.Shared("data"), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is ".csv" or ".tsv" or ".data")
            .Select(path => Table.Read(new DataFile(path, Path.GetFileName(path))))
            .SelectMany(table => table.Names.Index().Where(column => table.TextCells(column.Index) == 0)
                .Select(column => (Name: column.Item, Values: table.Numbers.Column(column.Index))))
            .ToList();
        Assert.True(columns.Count > 900);
        Assert.All(columns, column =>
        {
            // ABIDE's -9999 is the only code in these tables.
            Assert.Equal(column.Values.Contains(-9999) ? [-9999] : [], UndeclaredCodes.In(column.Values));
            Assert.False(CategoryCodes.Are(column.Name, column.Values), column.Name);
        });
    }
}
