using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The figures of a study or a calibration: a panel for each setting, on axes that the panels share.</summary>
internal sealed class StudyFigures
{
    private const string LengthTitle = "Mean length (standard errors)";
    private readonly StudyResults results;
    private readonly IGrouping<string, StudyCell>[] settings;
    private readonly Method[] methods;
    private readonly Colour[] colours;

    public StudyFigures(StudyResults results)
    {
        (this.results, settings) = (results, [.. results.Cells.GroupBy(results.SettingName)]);
        methods = [.. results.Cells.Select(cell => cell.Method).Distinct()];
        colours = MethodNames.Colours(methods);
    }

    private double Level => results.Settings.Level;

    public Figure? OwnCoverage() => Coverages("coverage", "Coverage", "their own target", score => score.OfOwnTarget);

    public Figure? TrueCoverage() =>
        Coverages("true_coverage", "Coverage of the true coefficient", "the true coefficient", score => score.OfTruth);

    public Figure? CoverageBoxes() =>
        Boxes("coverage_boxes", "Coverage in each replication", "Coverage", r => r.Coverage, Level);

    public Figure? LengthBoxes() =>
        Boxes("length_boxes", "Interval length in each replication", LengthTitle, r => r.Length, null);

    public Figure? F1Boxes() => Boxes("f1_boxes", "F1 in each replication", "F1", r => r.F1, null);

    public Figure? CoveragePath() =>
        Paths("coverage_path", "Coverage over the penalty", "Coverage", s => s.Coverage, Level);

    public Figure? LengthPath() =>
        Paths("length_path", "Interval length over the penalty", LengthTitle, s => s.Length, null);

    public Figure? F1Path() => Paths("f1_path", "F1 over the penalty", "Median F1", s => s.F1, null);

    // An axis is kept this wide about the level, so that simulation noise does not look like a trend.
    private static double[] Around(double? level) => level is { } middle
        ? [middle - 0.03, Math.Min(1, middle + 0.03)]
        : [];

    private static double Limit(Coverage coverage, double errors) =>
        Math.Clamp(coverage.Share + (double.IsFinite(coverage.Error) ? errors * coverage.Error : 0), 0, 1);

    private Figure? Coverages(string name, string title, string aim, Func<StudyScores, Coverage> of)
    {
        if (!results.Cells.Any(cell => double.IsFinite(of(cell.Summary).Share)))
            return null;

        // An invalid method can miss so often that its place on the axis would hide the differences that matter.
        var shown = results.Cells.Where(cell => cell.IsValid || of(cell.Summary).Share > Level - 0.15)
            .Select(cell => of(cell.Summary));
        var axis = Axis.Linear(
            "Coverage", [.. Around(Level), .. shown.SelectMany(s => new[] { Limit(s, -2), Limit(s, 2) })], 4);
        var caption = $"The share of all intervals that hold {aim}, with two standard errors on each side. "
            + $"The dashed line is the level, {Numbers.Plain(Level)}."
            + (results.Cells.Any(cell => of(cell.Summary).Share < axis.Low)
                ? " An arrow stands for a coverage off the scale." : "");
        var panels = settings.Select(setting => CoveragePanel(setting.Key, [.. setting], axis, of));
        return new(name, title, caption, panels.Folded(9));
    }

    private Colour ColourOf(StudyCell cell) => colours[Array.IndexOf(methods, cell.Method)];

    private Canvas CoveragePanel(string title, StudyCell[] cells, Axis axis, Func<StudyScores, Coverage> of)
    {
        var plot =
            new Plot(title, "", axis, Array.ConvertAll(cells, cell => cell.Shown()), new RowLayout(22, Spare: 42));
        plot.MarkX(Level, isDashed: true);
        for (var i = 0; i < cells.Length; i++)
        {
            var (score, y) = (of(cells[i].Summary), plot.Row(i));
            plot.Canvas.Text(plot.Canvas.Width, y, Numbers.Fixed(score.Share, 3), Font.Small, Anchor.End);
            if (score.Share < axis.Low)
                plot.Canvas.Polygon([plot.Left, y, plot.Left + 8, y - 4, plot.Left + 8, y + 4], ColourOf(cells[i]));
            if (!(score.Share >= axis.Low))
                continue;
            plot.Canvas.Line(plot.X(Limit(score, -2)), y, plot.X(Limit(score, 2)), y, ColourOf(cells[i]), 2.2);
            plot.Canvas.Dot(plot.X(score.Share), y, 3, ColourOf(cells[i]));
        }

        return plot.Canvas;
    }

    private Figure? Boxes(
        string name, string title, string measure, Func<ReplicationScores, double> value, double? reference)
    {
        var rows = Array.ConvertAll(
            settings, setting => setting.Select(
                cell => new BoxRow(
                    cell.Shown(), ColourOf(cell), Quantiles.Sorted(cell.Replications.Select(value)))).ToArray());
        double[] all = [.. rows.SelectMany(panel => panel).SelectMany(row => row.Values)];
        if (Array.TrueForAll(all, x => x == 0))
            return null;
        var axis = Axis.Linear(measure, [.. all, .. Around(reference)]);
        var panels = settings.Select((setting, i) =>
            BoxPlot.Panel(
                setting.Key, "", axis, rows[i], x => x < 100 ? Numbers.Fixed(x, 2) : Numbers.Short(x), reference))
            .Where((_, i) => rows[i].Any(row => row.Values.Length > 0));
        return new(name, title, BoxPlot.Explanation + (reference is null ? "" : " The dashed line is the level."),
            panels.Folded(9));
    }

    private Figure? Paths(string name, string title, string measure, Func<StudyScores, double> value, double? reference)
    {
        StudyScores[] all = [.. results.Cells.Where(cell => cell.Path.Length > 1).SelectMany(cell => cell.Path)];
        if (!all.Any(score => value(score) > 0))
            return null;
        var x = Axis.Linear("Penalty λ, in standard errors", Array.ConvertAll(all, score => score.Penalty));
        var y = Axis.Linear(
            measure, [.. Array.ConvertAll(all, score => value(score)), .. Around(reference)], margin: 0.06);
        var panels = new List<Canvas>();
        foreach (var setting in settings)
        {
            var plot = new Plot(setting.Key, "", x, y);
            if (reference is { } level)
                plot.MarkY(level);
            foreach (var cell in setting)
            {
                plot.Curve(Array.ConvertAll(cell.Path, s => s.Penalty), Array.ConvertAll(cell.Path, s => value(s)),
                    ColourOf(cell), 1.7,
                    !cell.IsValid);
                if (Array.Find(cell.Path, s => s.Penalty == cell.Summary.Penalty
                    && double.IsFinite(value(s))) is { } chosen)
                    plot.Canvas.Dot(plot.X(chosen.Penalty), plot.Y(value(chosen)), 3, ColourOf(cell));
            }

            panels.Add(plot.Canvas);
        }

        var caption = (results.Settings.TunedInEachReplication
            ? "Each penalty held fixed."
            : "A dot marks the penalty at which a method is reported.")
            + (reference is null ? "" : " The horizontal line is the level.");
        var keys = results.Cells.DistinctBy(cell => cell.Method)
            .Select(cell => Keys.Line(cell.Shown(), ColourOf(cell), 2, 0, isDashed: !cell.IsValid));
        return new(name, title, caption, panels.Folded(9), [.. keys]);
    }
}
