namespace MtlSi.Data.Tests;

/// <summary>Each type as its writers store it. The values are those of the scripts in Fixtures/parquet.</summary>
public sealed class ParquetTypeTests
{
    private const string Dates = "2021-03-31|1969-07-20";
    private const string Moments = "2021-03-31 23:30:05.25|1969-01-02";
    private const string InNewYork = "2021-03-31 23:30:05.25-04:00|1969-01-02 00:00:00-05:00";
    private const string Times = "08:30:00|23:59:59.5";

    [Theory]
    [InlineData("arrow", "int8", "-128|127")]
    [InlineData("arrow", "uint32", "4294967295|0")]
    [InlineData("arrow", "uint64", "18446744073709551615|1")]
    [InlineData("arrow", "int64", "9007199254740993|-9223372036854775808")]
    [InlineData("r", "id", "9007199254740993|1")]
    [InlineData("arrow", "half", "0.5|1000")]
    [InlineData("arrow duckdb", "decimal", "-0.05|100")]
    [InlineData("arrow", "wide decimal", "10000000000000000000000000000000000000001|-10")]
    [InlineData("r", "labelled", "1|2")]
    public void Every_digit_is_kept(string writers, string name, string cells) => Check(writers, name, (table, j) =>
    {
        Assert.Equal([.. cells.Split('|'), null], table.Texts(j));
        Assert.Equal([.. cells.Split('|').Select(double.Parse), double.NaN], table.NumbersOf(j));
    });

    [Theory]
    [InlineData("arrow", "bytes", "F|Zürich")]
    [InlineData("arrow", "fixed bytes", "ab|cd")]
    [InlineData("arrow", "uuid", "00112233-4455-6677-8899-aabbccddeeff|00000000-0000-0000-0000-000000000000")]
    [InlineData("arrow", "json", "{}|[1]")]
    [InlineData("arrow", "bool8", "TRUE|FALSE")]
    [InlineData("arrow polars r nanoparquet", "date", Dates)]
    [InlineData("arrow", "date64", Dates)]
    [InlineData("arrow", "midnight", Dates)]
    [InlineData("arrow", "nanoseconds", Moments)]
    [InlineData("pandas fastparquet spark", "moment", Moments)]
    [InlineData("pandas fastparquet r", "zoned", InNewYork)]
    [InlineData("arrow", "offset", "2021-04-01 05:00:05.25+05:30|1969-01-02 05:30:00+05:30")]
    [InlineData("arrow polars", "time", Times)]
    [InlineData("arrow", "fine time", Times)]
    public void Text_and_times_are_what_their_writer_shows(string writers, string name, string cells) =>
        Check(writers, name, (table, j) => Assert.Equal([.. cells.Split('|'), null], table.Texts(j)));

    [Theory]
    [InlineData("pandas fastparquet polars r nanoparquet", "span", -0.25)]
    [InlineData("arrow", "span s", -0.25)]
    [InlineData("arrow", "span ms", -0.25)]
    [InlineData("arrow", "span us", -0.25)]
    [InlineData("arrow", "span ns", -0.25)]
    [InlineData("r", "lasting", -0.25)]
    [InlineData("duckdb", "span", 2)]
    public void Durations_are_days(string writers, string name, double second) => Check(writers, name, (table, j) =>
    {
        Assert.Equal([1.5, second, double.NaN], table.NumbersOf(j));
        Assert.Equal(86_400, table.Traits(j).Unit);
    });

    [Theory]
    [InlineData("pandas fastparquet polars r nanoparquet", "digits", "1|10", "10|1")]
    [InlineData("pandas fastparquet", "codes", "10|2", "2|10")]
    [InlineData("polars", "unordered", "10|2", "2|10")]
    [InlineData("pandas fastparquet", "region", "NA|EU", "NA|EU")]
    public void Categories_stay_categories_in_their_order(string writers, string name, string cells, string order) =>
        Check(writers, name, (table, j) =>
        {
            Assert.Equal([.. cells.Split('|'), null], table.Texts(j));
            Assert.Equal(2, table.TextCells(j));
            Assert.Equal(order.Split('|'), table.DeclaredLevels(j).Intersect(table.Texts(j)));
        });

    [Fact]
    public void Categories_of_words_keep_the_reference_that_releases_gave_them_and_say_so() =>
        Check("pandas fastparquet", "words", (table, j) =>
        {
            Assert.Equal(["low", "high", null], table.Texts(j));
            Assert.Null(table.DeclaredLevels(j));
            Assert.Contains("of 'words' does", table.Notices.Single(note => note.Code == "level-order").Message);
        });

    [Theory]
    [InlineData("ordered-pyarrow")]
    [InlineData("ordered-fastparquet")]
    public void Words_have_their_declared_order_when_asked_and_ordered_ones_always_give_it(string writer)
    {
        var (old, asked) = (Read(writer, new()), Read(writer, new() { OrdersWords = true }));
        Assert.All([old.Traits(0).Order, asked.DeclaredLevels(0), asked.DeclaredLevels(1)], levels =>
            Assert.Equal(["low", "mid", "high"], levels));
        Assert.Equal((true, false), (asked.Traits(0).IsOrdered, asked.Traits(1).IsOrdered));
        Assert.Null(old.Traits(1).Order);
        Assert.False(old.Traits(0).IsOrdered);
        Assert.Empty(asked.Notices);
    }

    [Fact]
    public void Value_labels_are_said_to_be_unread()
    {
        var table = Read("r", new());
        _ = table.Numbers;
        Assert.Contains("'labelled'", table.Notices.Single(note => note.Code == "value-labels").Message);
    }

    [Theory]
    [InlineData("arrow", "null")]
    [InlineData("gaps", "gaps")]
    public void A_column_with_no_values_is_missing(string writer, string name) =>
        Check(writer, name, (table, j) => Assert.Equal([double.NaN, double.NaN, double.NaN], table.NumbersOf(j)));

    [Theory]
    [InlineData("arrow", "half", "999.9", "0.5")]
    [InlineData("pandas", "digits", "10", "1")]
    [InlineData("pandas", "codes", "2", "10")]
    public void A_missing_code_applies_whatever_the_type(string writer, string name, string code, string first)
    {
        var table = Read(writer, new() { Missing = [code] });
        Assert.Equal([first, null, null], table.Texts(table.Names.IndexOf(name)));
    }

    [Theory]
    [InlineData("arrow", "blob", "not text in UTF-8")]
    [InlineData("arrow", "far date", "outside the years 1 to 9999")]
    [InlineData("pandas", "period", "the type pandas.period")]
    [InlineData("polars", "huge", "the type Int128")]
    [InlineData("duckdb", "months", "interval in months")]
    [InlineData("r", "spss", "the type haven_labelled_spss")]
    public void Any_other_column_is_refused_by_name_when_it_is_used(string writer, string name, string reason) =>
        Check(writer, name, (table, j) =>
        {
            var message = Samples.Refusal(() => table.NumbersOf(j));
            Assert.StartsWith($"{writer}.parquet: the column '{name}' ", message);
            Assert.Contains(reason, message);
            Assert.DoesNotContain("damaged", message);
        });

    [Fact]
    public void Steps_wider_than_their_numbers_keep_their_values() => Assert.Equal(
        Enumerable.Range(0, 100).Select(row => (double)((row * row * 2_654_435_761L % (1L << 32)) - (1L << 31))),
        Read("steps", new()).NumbersOf(0));

    [Fact]
    public void Lists_and_records_are_named()
    {
        Assert.Contains("'list' and 'record'", Assert.Single(Read("arrow", new()).Notices).Message);
        Assert.Contains("not read: 'list' and 'record'; give", Samples.Refusal(() => Read("nested", new())));
    }

    private static Table Read(string writer, ReadOptions options)
    {
        var path = Places.InRepository($"tests/MtlSi.Data.Tests/Fixtures/parquet/{writer}.parquet");
        return TableReader.Open(new DataFile(path, $"{writer}.parquet"), options);
    }

    private static void Check(string writers, string name, Action<Table, int> check) =>
        Assert.All(writers.Split(' '), writer =>
        {
            var table = Read(writer, new());
            check(table, table.Names.IndexOf(name));
        });
}
