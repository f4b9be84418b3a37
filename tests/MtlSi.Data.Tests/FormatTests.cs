using static MtlSi.Data.Tests.Samples;

namespace MtlSi.Data.Tests;

public sealed class FormatTests : IDisposable
{
    private readonly Samples samples = new();

    public void Dispose() => samples.Dispose();

    [Theory]
    [InlineData("people.xlsx")]
    [InlineData("people.parquet")]
    public void Workbooks_and_Parquet_give_the_same_table_as_text(string name) =>
        TextTableTests.IsThePeopleTable(samples.Table(name));

    [Fact]
    public void A_workbook_of_the_old_binary_kind_is_read()
    {
        var table = samples.Table("old.xls");
        Assert.Equal(["Zürich", "b", "c"], table.Texts(0));
        Assert.Equal([1.5, double.NaN, -2], table.NumbersOf(1));
    }

    [Fact]
    public void A_workbook_tells_of_its_sheets_rows_and_formula_errors()
    {
        var first = samples.Table("people.xlsx");
        Assert.Equal("people.xlsx:7", first.Place(2));
        Assert.Equal(["formula-errors", "first-sheet", "title-skipped"], first.Notices.Select(notice => notice.Code));
        Assert.Equal(["2020-01-31", "TRUE"], samples.Table("people.xlsx", options: new() { Sheet = "other" }).Texts(1));
        Assert.Contains(
            "did you mean 'Scores'?", Refusal(() => samples.Table("people.xlsx", options: new() { Sheet = "score" })));
    }

    [Fact]
    public void Parquet_types_and_row_groups_keep_their_values()
    {
        var table = samples.Table("types.parquet");
        Assert.Equal(["big", "f", "t", "u", "d", "b", "dt", "tm", "__index_level_0__"], table.Names);
        Assert.Equal("9007199254740993", table.Texts(0)[0]);
        Assert.Equal(
            [524.75, 99, 2099, 262.375], Enumerable.Range(1, 4).Select(column => table.NumbersOf(column)[2099]));
        Assert.Equal(("FALSE", "2020-01-31"), (table.Texts(5)[2099], table.Texts(6)[0]));
        Assert.True(table.IsUnnamed(8));
        Assert.Equal("nested-columns", Assert.Single(table.Notices).Code);
    }

    [Fact]
    public void Whole_numbers_keep_their_sign_in_either_byte_order()
    {
        Assert.Equal(
            [[1, -2], [300, double.NaN]], Cells(samples.Table("int16-big.npy", options: new() { Missing = ["-999"] })));
        Assert.Equal([[1, 2], [3, 4], [5, 6]], Cells(samples.Table("several.mat", options: new() { Variable = "X" })));
        Assert.Equal(
            [[1, -2], [3, 4], [5, 6]], Cells(samples.Table("plain.h5", options: new() { Variable = "group/X" })));
    }

    [Fact]
    public void The_count_of_ids_tells_which_way_an_array_lies()
    {
        var table = samples.Open("several.mat", read: new() { Variable = "X" }, ids: "a1\na2\n").Table;
        Assert.Equal([[1, 3, 5], [2, 4, 6]], Cells(table));
        Assert.Equal("subject-axis", Assert.Single(table.Notices).Code);
        Assert.Contains(
            "ids.txt: lists 2 ids, but triu.npy has 3 subjects",
            Refusal(() => samples.Open("triu.npy", ids: "a1\na2\n")));
    }

    [Fact]
    public void An_id_that_was_taken_for_a_heading_is_named_with_a_remedy()
    {
        var message = Refusal(() => samples.Open("triu.npy", ids: "id\npilot\na1\na2\n"));
        Assert.Contains("'pilot' was taken for a heading; if it is an id, save the list as a table", message);
        Assert.Equal(["pilot", "a1", "a2"], samples.Open("triu.npy", ids: "id,n\npilot,1\na1,2\na2,3\n").Ids);
    }

    [Theory]
    [InlineData(null, "'X' (3 x 2), 'Y' (2 x 2), 's' (a struct), 'sp' (sparse) and 'c' (complex); say which")]
    [InlineData("Q", "there is no variable 'Q'")]
    [InlineData("sp", "'sp' is sparse")]
    [InlineData("c", "'c' is complex")]
    public void The_variable_must_be_clear_and_numeric(string? variable, string message) =>
        Assert.Contains(message, Refusal(() => samples.Table("several.mat", options: new() { Variable = variable })));

    [Fact]
    public void An_object_array_is_refused() =>
        Assert.Contains("object.npy: this is an array of Python objects", Refusal(() => samples.Table("object.npy")));

    [Theory]
    [InlineData("triu.npy", "x.csv", "holds a NumPy array; rename it to .npy")]
    [InlineData("people.xlsx", "x.csv", "rename it to .xlsx")]
    [InlineData("conn.mat", "x.npy", "rename it to .mat")]
    [InlineData("README.md", "x.xlsx", "holds text")]
    [InlineData("people.xlsx", "x.npz", "numpy.save")]
    public void A_wrong_name_is_refused(string fixture, string name, string message) =>
        Assert.Contains(message, Refusal(() => samples.Table(name, Fixture(fixture))));

    [Theory]
    [InlineData("triu.npy")]
    [InlineData("stack-v6.mat")]
    [InlineData("stack-v73.mat")]
    [InlineData("one.pconn.nii")]
    [InlineData("people.xlsx")]
    [InlineData("people.parquet")]
    [InlineData("text.csv.gz")]
    public void A_truncated_file_is_refused_wherever_it_ends(string name)
    {
        var whole = name.EndsWith(".gz", StringComparison.Ordinal)
            ? Gzipped("a,b\n1,2\n3,4\n5,6\n"u8.ToArray())
            : Fixture(name);
        var connectome = name.StartsWith("stack", StringComparison.Ordinal) ? new ConnectomeOptions() : null;
        Assert.NotEmpty(Cells(samples.Open(name, whole, connectome).Table));
        for (var length = whole.Length - 1; length > 1; length -= 1 + (whole.Length / 60))
            Assert.StartsWith(name, Refusal(() => Cells(samples.Open(name, whole[..length], connectome).Table)));
    }

    [Theory]
    [InlineData("3, 2", "the header claims a 3 x 2 array of 48 bytes, but only 32 follow")]
    [InlineData("2000000000, 2000000000, 2000000000", "but only 32 follow")]
    [InlineData("99999999999, 1", "the header claims an axis of 99999999999")]
    [InlineData("1, 2", "16 bytes follow")]
    public void A_header_must_agree_with_the_data(string shape, string message) =>
        Assert.Contains(message, Refusal(() => samples.Table("x.npy", Npy(shape, [1, 2, 3, 4]))));

    [Fact]
    public void A_compression_bomb_is_refused_before_it_is_stored()
    {
        var member = Gzipped(new byte[16 << 20]);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var message = Refusal(() =>
            samples.Table("x.csv.gz", [.. Enumerable.Repeat(member, 20).SelectMany(bytes => bytes)]));
        Assert.Contains("decompress to more than the limit of 256.0 MiB", message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
    }

    [Fact]
    public void A_table_too_big_for_memory_is_refused_with_the_way_out() =>
        Assert.Matches("x.csv: 100,000 rows by 500,000 columns need 372.5 GiB.*npy",
            Refusal(() => Limits.NewCells(new("", "x.csv"), 100_000, 500_000)));

    [Fact]
    public void An_array_larger_than_memory_is_read_in_place()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs sparse files");
        var path = samples.Scratch.Write("huge.npy", Npy("1000000, 10000", []));
        using (var stream = File.OpenWrite(path))
        {
            stream.Position = 128 + (8 * ((1_000_000L * 10_000) - 1));
            stream.Write(BitConverter.GetBytes(2.5));
        }

        Assert.Equal(2.5, Table.Read(new DataFile(path, "huge.npy")).Numbers.Cell(999_999, 9_999));
    }
}
