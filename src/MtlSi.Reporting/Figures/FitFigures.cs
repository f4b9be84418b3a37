using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>How the penalty was chosen, and how well the fit predicts.</summary>
internal static class FitFigures
{
    private const int MostPoints = 600;
    private const int Bins = 10;

    public static Figure? Tuning(AnalysisResults results)
    {
        var isByR = results.Settings.Fit.Selection.Tune.Metric == TuningMetric.R;
        var colours = results.Colours();
        var panels = new List<Canvas>();
        var sharing = results.OnMainSelection();
        for (var m = 0; m < results.Methods.Length; m++)
        {
            var method = results.Methods[m];
            if (Array.IndexOf(sharing, method) > 0)
                continue;
            var name = sharing.Contains(method)
                ? string.Join(" and ", sharing.Select(MethodNames.Shown))
                : method.Shown();
            foreach (var path in method.Tuning.Where(path => path.Points.Length > 1))
                panels.Add(TuningPanel(path.Group is null ? name : $"{name}: {path.Group}", path, isByR, colours[m]));
        }

        var hasGaps = results.Methods.Any(
            method => method.Tuning.Any(path => path.Points.Any(point => !point.IsAdmissible)));
        var caption = (isByR
                ? "Correlation of prediction and response on the validation rows"
                : "Mean squared error on the validation rows, as a share of the training variance")
            + ", averaged over tasks. The dashed line is the chosen penalty."
            + (hasGaps
                ? " A cross marks a penalty that was skipped, since it selects more than the rows can fit." : "");
        return panels.Count == 0 ? null : new("tuning", "Choice of the penalty", caption, [.. panels]);
    }

    public static Figure? Predictions(AnalysisResults results)
    {
        var all = Array.FindAll(results.Main().Test, score => score.Observed.Length > 0);
        var scores = results.HasManyTasks()
            ? EvenlySpread([.. all.OrderByDescending(score => score.R)], Panels.Few)
            : all;
        var asTheyAre = results.Tasks.Select(task => task.Family).Distinct()
            .Where(family => family is { IsLinear: false, HasEvent: false, IsRanked: false });
        var caption = Phrases.Sentences(
            results.CrossValidation is null
                ? "Test rows, which took no part in fitting or tuning."
                : "Each row as predicted from the other folds, in the first pass of the cross-validation.",
            results.Tasks.All(task => !task.Family.IsLinear) ? null
                : "A measurement is in its own units, less "
                + (results.AdjustsForAnything()
                    ? "what is adjusted for." : "its training mean."),
            Phrases.Sentences([.. asTheyAre.Select(family => $"A {family.Noun} is shown as it is.")]),
            results.Tasks.Any(task => task.Family.IsRanked)
                ? "A survival or ordinal response is shown as its score residual under the model with no predictors, "
                    + $"which is larger for an earlier event or a higher level, in up to {Bins} groups."
                : null,
            results.Tasks.Any(task => task.Family.HasEvent)
                ? $"For a binary response, rows are pooled in up to {Bins} groups by their predicted probability."
                : null,
            "The dashed line is perfect prediction.",
            scores.Any(score => score.Observed.Length > MostPoints && !results.Task(score.Task).Family.IsRanked)
                ? $"At most {MostPoints} evenly spread rows are drawn; r uses all."
                : null,
            scores.Length < all.Length
                ? $"These {scores.Length} of {all.Length:N0} {results.TaskNoun()} run from the best predicted to "
                    + "the worst."
                : null);

        Canvas Panel(TestResult score) => results.Task(score.Task) switch
        {
            { Family.HasEvent: true } task => Reliability(score, task),
            { Family.IsRanked: true } => MeanResiduals(score),
            _ => Scatter(score, Colour.Blue),
        };
        return scores.Length == 0 ? null
            : new("predictions", "Predicted against observed", caption, Array.ConvertAll(scores, Panel));
    }

    private static TestResult[] EvenlySpread(TestResult[] scores, int count) => scores.Length <= count ? scores
        : [.. Enumerable.Range(0, count).Select(i => scores[i * (scores.Length - 1) / (count - 1)])];

    // A rare event's groups would crowd into one corner of the unit square.
    private static Canvas Reliability(TestResult score, TaskResults task)
    {
        var groups = GroupMeans(score);
        var top = Math.Clamp(Math.Ceiling(10 * BothMeans(groups).Max()) / 10, 0.1, 1);
        var axis = Axis.Linear("Observed share", [0, top], tickCount: 4);
        return InGroups(score, groups, task.Event(), "AUC", axis, "Predicted probability");
    }

    private static Canvas MeanResiduals(TestResult score)
    {
        var groups = GroupMeans(score);
        var axis = Axis.Linear("Observed residual", BothMeans(groups), tickCount: 4, margin: 0.08);
        return InGroups(score, groups, score.Task, "concordance", axis, "Predicted residual");
    }

    private static IEnumerable<double> BothMeans(GroupMean[] groups) =>
        groups.SelectMany(group => new[] { group.Observed, group.Predicted });

    private static Canvas InGroups(
        TestResult score, GroupMean[] groups, string title, string measure, Axis axis, string predictedTitle)
    {
        var plot = new Plot(
            title, $"{measure} = {Numbers.Fixed(score.Accuracy.Auc.Value, 2)}", axis,
            axis with { Title = predictedTitle }, Panels.SmallWidth, 240);
        plot.Diagonal();
        foreach (var (observed, predicted) in groups)
            plot.Canvas.Dot(plot.X(observed), plot.Y(predicted), 3, Colour.Blue, Colour.Blue.Pale());
        return plot.Canvas;
    }

    private static GroupMean[] GroupMeans(TestResult score)
    {
        int[] rows = [.. Enumerable.Range(0, score.Observed.Length).OrderBy(row => score.Predicted[row])];
        return [.. rows.InRuns((rows.Length + Bins - 1) / Bins).Select(group => new GroupMean(
            group.Average(row => score.Observed[row]), group.Average(row => score.Predicted[row])))];
    }

    private static Canvas TuningPanel(string title, TuningPath path, bool isByR, Colour colour)
    {
        var penalties = Array.ConvertAll(path.Points, point => point.Penalty);
        var scores = Array.ConvertAll(
            path.Points, point => !point.IsAdmissible ? double.NaN : isByR ? point.ValidationR : point.ValidationMse);
        var chosen = Array.Find(path.Points, point => point.Penalty == path.Chosen);
        var plot = new Plot(
            title, $"λ = {Numbers.Short(path.Chosen)}" + (chosen is null ? "" : $", {chosen.Selected:N0} selected"),
            Axis.Log("Penalty λ, in standard errors", penalties),
            Axis.Linear(isByR ? "Validation r" : "Relative validation error", scores, margin: 0.08));
        plot.MarkX(path.Chosen, isDashed: true);
        plot.Curve(penalties, scores, colour);
        for (var i = 0; i < penalties.Length; i++)
        {
            var (x, y, isChosen) = (plot.X(penalties[i]), plot.Bottom - 6, penalties[i] == path.Chosen);
            var tip =
                $"λ = {Numbers.Short(penalties[i])}: {Numbers.Short(scores[i])}, {path.Points[i].Selected:N0} selected";
            if (double.IsFinite(scores[i]))
                plot.Canvas.Dot(
                    x, plot.Y(scores[i]), isChosen ? 4 : 2.2, colour, isChosen ? colour : Colour.White, tip);
            else
                plot.Canvas.Curve([x - 3, y - 3, x + 3, y + 3, x, y, x - 3, y + 3, x + 3, y - 3], Colour.Muted, 1.2);
        }

        return plot.Canvas;
    }

    private static Canvas Scatter(TestResult score, Colour colour)
    {
        var (observed, predicted) = score.ByObserved();
        var axis = Axis.Linear("Observed", [.. observed, .. predicted], tickCount: 4);
        var plot = new Plot(
            score.Task, $"r = {Numbers.Fixed(score.R, 2)}", axis, axis with { Title = "Predicted" },
            Panels.SmallWidth, 240);
        plot.Diagonal();
        var count = Math.Min(observed.Length, MostPoints);
        for (var i = 0; i < count; i++)
        {
            var row = (int)((long)i * (observed.Length - 1) / Math.Max(1, count - 1));
            plot.Canvas.Dot(
                plot.X(observed[row]), plot.Y(predicted[row]), count > 150 ? 1.3 : 2.2, colour, colour.Pale());
        }

        return plot.Canvas;
    }

    private sealed record GroupMean(double Observed, double Predicted);
}
