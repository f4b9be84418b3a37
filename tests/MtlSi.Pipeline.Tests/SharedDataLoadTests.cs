using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests;

public class SharedDataLoadTests
{
    [Theory]
    [InlineData("textbook", 30, new[] { 150, 200, 250 })]
    [InlineData("wine", 11, new[] { 1599, 4898 })]
    [InlineData("yeast", 106, new[] { 542, 542, 542, 542, 542, 542 })]
    [InlineData("abide", 5995, new[] { 663, 663, 663 })]
    [InlineData("abide-gaps", 5995, new[] { 774, 689, 827 })]
    [InlineData("mice", 145, new[] { 60, 60, 60, 60 })]
    [InlineData("wide", 150, new[] { 90, 90, 90 })]
    public void Known_cases_have_their_sizes(string name, int predictors, int[] rows)
    {
        var spec = SpecReader.Load(Places.Shared($"cases/{name}/spec.yaml"));
        DataCheck.Run(spec);
        var data = Loader.Load(LoadSettings.Of(spec));
        Assert.Equal(predictors, data.PredictorNames.Length);
        Assert.Equal(rows, data.Tasks.Select(task => task.Values.Count(double.IsFinite)));
        Assert.Equal(data.Subjects.Length, data.RowCounts[^1].Kept);
    }
}
