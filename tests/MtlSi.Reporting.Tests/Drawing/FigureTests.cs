using CsCheck;
using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Figures;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Tests.Drawing;

public class FigureTests
{
    [Fact]
    public void An_axis_holds_its_values_and_has_distinct_labels() =>
        Gen.Select(Gen.Int[-1000, 1000], Gen.Int[0, 1000], Gen.Int[-12, 12]).ForAll(2000, sample =>
        {
            var (start, length, power) = sample;
            var (low, high) = (start * Math.Pow(10, power), (start + length) * Math.Pow(10, power));
            var axis = Axis.Linear("", [low, high, double.NaN]);
            Assert.True(axis.Low < low && high < axis.High);
            Assert.InRange(axis.Ticks.Length, 2, 9);
            Assert.Equal(axis.Ticks.Length, axis.Labels.Distinct().Count());
        });

    [Theory]
    [InlineData(1, 1, "unit")]
    [InlineData(100, 1.5, "SD")]
    public void An_interval_and_its_number_are_in_the_units_of_the_axis(double secondUnit, double step, string unit)
    {
        var results = Samples.Analysis(["a"], methods: ["exact"]) with
        {
            ExplainedVariance = [],
            Spreads = new() { ["PC1"] = 1.5, ["PC2"] = 0.01 },
        };
        CoefficientResult[] coefficients =
            [new("a", "PC1", Samples.Interval(2, 1), 0), new("a", "PC2", Samples.Interval(0, secondUnit), 0)];
        var shapes = IntervalFigure.Of(
            results with { Methods = [results.Main() with { Coefficients = coefficients }] }).Panels[0].Shapes;
        double Tick(string text) =>
            shapes.OfType<Label>().Single(label => label.Text == text && label.Anchor == Anchor.Middle).X;
        double Value(double x) => 2 * (x - Tick("0")) / (Tick("2") - Tick("0"));
        var bar = shapes.OfType<Polyline>().First(line => line.Stroke == Colour.Blue).Points;
        Assert.Equal(step, Value(bar[0]), 1e-9);
        Assert.Equal(3 * step, Value(bar[2]), 1e-9);

        // The sample's plain estimate is 2.2, with a standard error of 0.5.
        var plain = shapes.OfType<Polyline>().First(line => line.Stroke == Colour.Orange).Points;
        Assert.Equal(step * (2.2 - (1.6449 * 0.5)), Value(plain[0]), 1e-4);
        string[] texts = [.. shapes.OfType<Label>().Select(label => label.Text)];
        Assert.Contains($"{2 * step:F2}", texts);
        Assert.Contains($"{2.2 * step:F2}", texts);
        Assert.Contains($"Difference in a per {unit}", texts);
    }

    [Fact]
    public void The_calibration_of_a_rare_event_fills_its_panel()
    {
        var results = Samples.Clinic();
        var rows = Enumerable.Range(0, 1000);
        var score = results.Main().Test[1] with
        {
            Observed = [.. rows.Select(row => row % 100 < 2 * (row / 100) ? 1.0 : 0)],
            Predicted = [.. rows.Select(row => 0.02 * (row / 100))],
        };
        var figure = FitFigures.Predictions(results with { Methods = [results.Main() with { Test = [score] }] });
        var ticks = figure.Panels[0].Shapes.OfType<Label>()
            .Select(label => double.TryParse(label.Text, out var tick) ? tick : 0);
        Assert.Equal(0.2, ticks.Max());
    }

    [Fact]
    public void One_huge_effect_becomes_an_arrow_and_leaves_the_axis_to_the_others()
    {
        var results = Samples.Analysis(["a"], methods: ["exact"]);
        var coefficients = new[] { 500, 2, -3 }.Select(
            (x, j) => new CoefficientResult("a", $"PC{j + 1}", Samples.Interval(x, 1), 0));
        var figure = IntervalFigure.Of(
            results with { Methods = [results.Main() with { Coefficients = [.. coefficients] }] });
        Assert.Contains("An arrow marks", figure.Caption);
        Assert.Equal(2, figure.Panels[0].Shapes.OfType<Dot>().Count());
        Assert.Contains(figure.Panels[0].Shapes, shape => shape is Label { Text: "500.00" });
    }

    [Fact]
    public void A_very_precise_effect_of_the_usual_size_stays_on_the_axis()
    {
        var rows = new[] { Samples.Interval(5, 0.001), Samples.Interval(2, 1), Samples.Interval(1, 1) }
            .Select(interval => new ForestRow("x", new("a", "x", interval), EffectScale.Difference));
        Assert.True(Forest.AxisFor("x", [.. rows]).Holds(5));
    }

    [Fact]
    public void A_map_is_scaled_by_its_sd_and_blank_under_the_threshold()
    {
        double[] estimates = [4, -2, -2, 2, -2, 0, 0, 0];
        Assert.Equal([2, 0, 0, 0, 0, 0, 0, 0], ConnectomePanel.Thresholded(estimates, 1.5));
        Assert.Equal([2, -1, -1, 1, -1, 0, 0, 0], ConnectomePanel.Thresholded(estimates, 1));
    }

    [Fact]
    public void An_edge_is_drawn_between_its_regions_once_they_are_sorted_by_network()
    {
        // Networks x, y, x, y put the regions in the order 1, 3, 2, 4. The edges are (1,2) (1,3) (1,4) (2,3) (2,4)
        // (3,4).
        var map = Samples.Connectome(4, ["a"], ["x", "y"]);
        var raster = ConnectomePanel.Draw("a", map, [4, 0, 0, 0, -4, 0], limit: 4).Shapes.OfType<Raster>().Single();
        char At(int row, int column) =>
            raster.Palette[raster.Indices[(row * raster.Pixels + column) * raster.Pixels / 4]] is var colour
            && colour == Colour.White ? '.' : colour.R > colour.B ? '+' : '-';
        Assert.Equal(["..+.", "....", "+..-", "..-."],
            Enumerable.Range(0, 4)
                .Select(row => string.Concat(Enumerable.Range(0, 4).Select(column => At(row, column)))));
    }

    [Fact]
    public void No_label_leaves_its_panel()
    {
        string[] names = [new('W', 200), "lh_rostralanteriorcingulate_thickness", "x"];
        Report[] reports =
        [
            AnalysisReport.Of(Samples.Validated(names), new()),
            AnalysisReport.Of(Samples.Validated(Samples.Names("patient ", 42)), new()),
            StudyReport.Of(Samples.Study()),
        ];
        foreach (var figure in reports.SelectMany(report => report.Blocks()).OfType<Figure>())
        {
            foreach (var (panel, label) in figure.Panels.Concat(figure.Keys)
                .SelectMany(panel => panel.Shapes.OfType<Label>().Select(label => (panel, label))))
            {
                var width = label.Font.Width(label.Text);
                var before = label.Font.Width(label.Text) * (int)label.Anchor / 2;
                var (start, room) = label.IsUpright
                    ? (label.Y + before - width, panel.Height)
                    : (label.X - before, panel.Width);
                Assert.True(start >= -0.5 && start + width <= room + 0.5, $"{figure.Name}: '{label.Text}'");
            }
        }
    }

    [Fact]
    public void Methods_get_distinct_colours()
    {
        Method[] methods =
        [
            new MleMethod { V = 1 }, new MleMethod(), new SplitMethod(0.8), new SplitMethod(0.5), new LassoMethod(),
            new NaiveMethod(), new ExactMethod(), new SplitMethod(0.67),
        ];
        Assert.Distinct(MethodNames.Colours(methods));
    }
}
