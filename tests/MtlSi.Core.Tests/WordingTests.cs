namespace MtlSi.Core.Tests;

public class WordingTests
{
    [Theory]
    [InlineData("penalti", "penalty")]
    [InlineData("rdige", "ridge")]
    [InlineData("TUNE", "tune")]
    [InlineData("lambda", null)]
    public void A_suggestion_is_near_or_absent(string word, string? nearest) =>
        Assert.Equal(nearest, Wording.Nearest(word, ["v", "penalty", "ridge", "tune"]));

    [Fact]
    public void Lists_and_counts_read_as_english()
    {
        Assert.Equal("'a', 'b' and 'c'", Wording.Quoted(["a", "b", "c"]));
        Assert.Equal("a and 2 more", Wording.List(["a", "b", "c"], most: 1));
        Assert.Equal("1 row, 1,200 rows", $"{Wording.Count(1, "row")}, {Wording.Count(1200, "row")}");
    }
}
