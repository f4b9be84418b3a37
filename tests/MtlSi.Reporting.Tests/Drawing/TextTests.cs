using CsCheck;
using MtlSi.Reporting.Drawing;

namespace MtlSi.Reporting.Tests.Drawing;

public class TextTests
{
    [Fact]
    public void Short_names_fit_and_differ() =>
        Gen.Select(Gen.String[Gen.Char["aW_1…"], 0, 3].Array[2, 12], Gen.Int[0, 40], Gen.Int[50, 200])
            .ForAll(500, sample =>
        {
            var (parts, padding, room) = sample;
            var filler = new string('x', padding);
            string[] names = [.. parts.Zip(parts.Reverse(), (a, b) => filler + a + filler + b + filler).Distinct()];
            var shortened = new ShortNames(names, Font.Body, room);
            Assert.Distinct(names.Select(name => shortened[name]));
            Assert.All(names, name => Assert.InRange(Font.Body.Width(shortened[name]), 0, room));
        });

    [Fact]
    public void Names_that_differ_in_the_middle_keep_the_middle()
    {
        string[] names =
            [.. Enumerable.Range(1, 2).Select(i => $"7Networks_LH_Default_PFC_{i}~7Networks_RH_Default_PCC_1")];
        var shortened = new ShortNames(names, Font.Body, 120);
        Assert.Equal(["…PFC_1~7Ne…", "…PFC_2~7Ne…"], names.Select(name => shortened[name]));
    }
}
