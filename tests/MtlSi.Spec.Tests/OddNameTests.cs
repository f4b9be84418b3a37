namespace MtlSi.Spec.Tests;

public class OddNameTests
{
    [Theory]
    [InlineData("21003-2.0 > 50", "21003-2.0")]
    [InlineData("a>0&21003-2.0>50", "a", "21003-2.0")]
    [InlineData("log(pre-post)", "pre-post")]
    [InlineData("log(pre - post)", "pre", "post")]
    [InlineData("a-pre-post", "a", "pre-post")]
    [InlineData("a-21003-2.0", "a", "21003-2.0")]
    [InlineData("a/b > 1", "a/b")]
    [InlineData("a / b > 1", "a", "b")]
    [InlineData("CD4+ > 1 or Jitter(%) > 1", "CD4+", "Jitter(%)")]
    [InlineData("subject# in [1, 2] and Parkinson's == 1", "subject#", "Parkinson's")]
    [InlineData("a == 'pre-post'", "a")]
    [InlineData("a > 21003-2.05", "a")]
    [InlineData("2020 - 2019", "2020", "2019")]
    [InlineData("a > 0 and 2020 > 2019", "a", "2020")]
    [InlineData("a > 2020", "a")]
    public void Text_without_spaces_that_is_a_name_is_that_column(string text, params string[] columns) =>
        Assert.Equal(columns, Data().Bind(text).Columns);

    [Fact]
    public void A_number_in_arithmetic_that_is_also_a_name_is_reported()
    {
        Assert.Equal(["2020"], Data().Bind("2020 - a").NamesReadAsNumbers);
        Assert.Empty(Data().Bind("a == 2020").NamesReadAsNumbers);
    }

    [Theory]
    [InlineData("a + CD4+ + a+b", "a|CD4+|a+b")]
    [InlineData("a + log(21003-2.0) + 21003-2.0^2", "a|log(`21003-2.0`)|`21003-2.0`^2")]
    [InlineData("21003-* - 21003-2.0 + factor(pre-post)", "21003-*|21003-2.0|pre-post")]
    public void Terms_keep_such_names_whole(string text, string terms) =>
        Assert.Equal(terms, string.Join('|', Data().Terms(text).Select(term => term.Text)));

    [Theory]
    [InlineData("site == 'Zu\u0308rich '")]
    [InlineData("site in ['Zu\u0308rich']")]
    [InlineData("startswith(site, 'Zu\u0308')")]
    public void Text_is_normalized_as_cells_are(string text)
    {
        var table = new Table { ["site"] = new[] { "Z\u00fcrich", "Zug" } };
        Assert.Equal([1, 0], table.Numbers(text));
        Assert.Empty(table.Bind(text).UnseenTexts(table));
    }

    private static Table Data() => Table.Of(
        "a", "b", "a/b", "a+b", "pre", "post", "pre-post", "21003-2.0", "CD4+", "Jitter(%)", "subject#", "Parkinson's",
        "2019", "2020");
}
