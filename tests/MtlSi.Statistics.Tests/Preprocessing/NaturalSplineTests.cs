using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class NaturalSplineTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void Knots_and_basis_are_those_of_R_within_the_data_and_beyond()
    {
        var x = Array.ConvertAll(Synthetic.Normals(new KeyedRandom(1), 83), Math.Exp);
        double[] at = [-3, x.Min(), .. x[..10], x.Max(), 40];
        int[] widths = [2, 3, 4, 7];
        using var folder = new Scratch();
        var expected = RScript.Numbers(folder, "splines", $"""
            x <- c({string.Join(", ", x)})
            for (df in c({string.Join(", ", widths)})) show(t(predict(ns(x, df), c({string.Join(", ", at)}))))
            """);
        Assert.Equal(widths.Length, expected.Length);
        foreach (var (width, ofR) in widths.Zip(expected))
        {
            var spline = new NaturalSpline(NaturalSpline.Knots(x, width));
            Assert.Equal(ofR, at.SelectMany(spline.At), (a, b) => Math.Abs(a - b) < 1e-10);
        }
    }

    [Fact]
    public void Ties_move_the_knots_to_the_distinct_values()
    {
        double[] mostlyZero = [.. Arrays.Filled(20, 0.0), 1, 2, 3, 4, 5, 6];
        Assert.Equal([0, 2, 4, 6], NaturalSpline.Knots(mostlyZero, 3));
        Assert.Null(NaturalSpline.Knots(mostlyZero, 7));
    }
}
