using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>
/// The tables of intervals, rounded for reading. Templates count on a column's place, so new ones go last.
/// </summary>
internal static class IntervalTables
{
    private static readonly Column[] IntervalColumns = [new("Estimate"), new("Lower"), new("Upper"), new("p")];

    public static Table? Coefficients(AnalysisResults results) => Coefficients(results, _ => true);

    /// <summary>The main method's coefficients that pass a test, with no column for the method.</summary>
    public static Table? OfMain(AnalysisResults results, Func<CoefficientResult, bool> isShown) =>
        Coefficients(results with { Methods = [results.Main()] }, isShown, isRoundedAlike: true)?.WithoutFirstColumn();

    /// <summary>The short table that a paper prints.</summary>
    public static Table? Significant(AnalysisResults results)
    {
        var main = results.Main();
        var among = results.Selects() ? "selected coefficients" : "coefficients";
        var caption = Sentences(
            $"Those {results.Found().Length:N0} of the {main.Selected().Length:N0} {among} that are "
                + $"{results.FoundWord(2)} {results.Criterion()}"
                + (main.Coefficients.Any(one => one.IsKept) ? ", and all kept predictors." : "."),
            $"The {Numbers.Percent(results.Settings.Level)} intervals are by {main.Shown()}.",
            Units(results));
        if (OfMain(results, one => one.IsKept || results.IsFound(one)) is not { } table)
            return null;
        var title = results.IsAdjusted() ? "Discoveries" : "Significant coefficients";
        return new(
            "significant", title, caption, table.Columns, Array.ConvertAll(table.Rows, row => new Row(row.Cells)));
    }

    public static Table? Contrasts(AnalysisResults results)
    {
        Row RowOf(MethodResults method, ContrastResult contrast)
        {
            var (scale, name) = results.ScaleOf(contrast);
            Cell[] cells =
            [
                new(method.Shown()), new(contrast.Name), new(contrast.Expression),
                .. Cells(contrast.Interval, scale, Digits.ByRow),
            ];
            return new(results.HasRatios() ? [.. cells, new(name)] : cells, contrast.Interval?.IsSignificant == true);
        }

        Row[] rows = [.. results.Methods.SelectMany(method => method.Contrasts.Select(one => RowOf(method, one)))];
        var caption = Sentences(
            Limits(results),
            "Rows in bold are significant, with no adjustment for their number.",
            results.HasRatios() ? "Definitions are on the log scale; Scale says which rows are shown as ratios." : null,
            results.Methods.Any(method => method.Contrasts.Any(one => one.Interval is null))
                ? "A contrast that names an unselected coefficient is not estimable."
                : null);
        Column[] columns =
        [
            new("Method", ColumnKind.Text), new("Contrast", ColumnKind.Text), new("Definition", ColumnKind.Code),
            .. IntervalColumns,
        ];
        if (results.HasRatios())
            columns = [.. columns, new("Scale", ColumnKind.Text)];
        return rows.Length == 0 ? null : new("contrasts", "Contrasts", caption, columns, rows);
    }

    public static Table? Networks(AnalysisResults results)
    {
        var all = results.Connectomes.SelectMany(map => map.NetworkMeans);
        var digits = DigitsOf(results, all.Select(mean => Effect.Of(mean.Interval, EffectScale.Difference)));
        Row RowOf(ConnectomeMap map, NetworkMean mean, double adjusted) => new(
            [
                new(results.MapName(map, mean.Task)), new(mean.NetworkA), new(mean.NetworkB),
                .. Cells(mean.Interval, EffectScale.Difference, digits), Cell.PValue(adjusted),
            ]);

        Row[] rows =
        [
            .. results.Connectomes.SelectMany(
                map => map.NetworkMeans.Zip(map.AdjustedPValues(), (mean, adjusted) => RowOf(map, mean, adjusted))),
        ];
        Column[] columns =
        [
            new("Task", ColumnKind.Choice), new("Network A", ColumnKind.Text), new("Network B", ColumnKind.Text),
            .. IntervalColumns, new("Adjusted p"),
        ];
        var caption = Sentences(
            results.NetworkMeansMeaning(), Limits(results),
            "The adjustment is Holm’s, for the number of pairs within each task.");
        return rows.Length == 0 ? null : new("networks", "Network means", caption, columns, rows)
        {
            IsInteractive = true,
        };
    }

    private static Table? Coefficients(
        AnalysisResults results, Func<CoefficientResult, bool> isShown, bool isRoundedAlike = false)
    {
        var tasks = results.Tasks.ToDictionary(task => task.Name);
        var perSd = results.RatiosPerSd();
        Line LineOf(MethodResults method, CoefficientResult one, int position)
        {
            var isPerSd = tasks[one.Task].Scale.IsRatio && perSd.Contains(one.Predictor);
            return new(method, one, tasks[one.Task], position, isPerSd ? results.Spreads[one.Predictor] : 1);
        }

        Line[] lines =
        [
            .. results.Methods.SelectMany(method => method.Coefficients
                .Select((one, position) => LineOf(method, one, position))
                .Where(line => isShown(line.Coefficient))),
        ];
        var effects = lines.Select(line => Effect.Of(line.Coefficient.Interval, line.Task.Scale, line.Step));
        var digits = isRoundedAlike ? Digits.For(effects) : DigitsOf(results, effects);
        var extras = ExtraColumns(results, digits).ToArray();

        Row RowOf(Line line) => new(
            [
                new(line.Method.Shown()), new(line.Task.Name),
                new(line.Coefficient.Predictor + (line.Coefficient.IsKept ? " (kept)" : "")),
                .. Cells(line.Coefficient.Interval, line.Task.Scale, digits, line.Step),
                .. extras.Select(extra => extra.Of(line)),
            ],
            results.StandsOut(line.Coefficient));

        Column[] columns =
        [
            new("Method", ColumnKind.Choice), new("Task", ColumnKind.Choice), new("Predictor", ColumnKind.Text),
            .. IntervalColumns, .. extras.Select(extra => extra.Column),
        ];
        var caption = Sentences(Units(results), Limits(results), $"Rows in bold are {Marked(results)}.");
        return lines.Length == 0 ? null
            : new("coefficients", "Coefficients", caption, columns, Array.ConvertAll(lines, RowOf))
            {
                IsInteractive = true,
            };
    }

    /// <summary>Which rows stand out, as a phrase.</summary>
    public static string Marked(AnalysisResults results) => $"{results.FoundWord(2)} {results.Criterion()}"
        + (results.Main().Coefficients.Any(one => one.IsKept)
            ? ", and kept predictors that are significant"
            : "");

    /// <summary>What the numbers of a table of coefficients are.</summary>
    public static string Units(AnalysisResults results) => Sentences(
        results.HasRatios()
            ? $"Each is for one unit of the {results.PredictorNoun()}: a difference in the response’s units, or "
                + "a ratio, for which 1 is no effect. The CSV files have the ratios’ logarithms."
            : $"In the response’s units for one unit of the {results.PredictorNoun()}.",
        results.RatiosPerSd().Count > 0
            ? "Where Scale says so, a ratio is for one standard deviation (SD); the CSV files keep to one unit."
            : null,
        results.Main().Method.SelectsInFullModel ? "A selected one’s p allows for the number of tests." : null,
        results.Selects() ? "Plain is the estimate that ignores the selection." : null,
        results.OtherDraws is { } other
            ? $"Again is how many of {other.Draws:N0} other draws, with the same split and penalty, selected it too."
            : null);

    private static IEnumerable<(Column Column, Func<Line, Cell> Of)> ExtraColumns(
        AnalysisResults results, Digits digits)
    {
        Cell Plain(Line line)
        {
            var interval = line.Coefficient.Interval;
            var scale = line.Task.Scale;
            var plain = Effect.Of(interval with { Estimate = interval.PlainEstimate }, scale, line.Step).Estimate;
            return new(digits.Text(Effect.Of(interval, scale, line.Step), plain), plain);
        }

        static Cell Scale(Line line) => new(
            line.Task.Scale.Measure
            + (line.Step == 1 ? "" : $" per SD of {Numbers.Short(line.Step)}")
            + (line.Task.Family.HasLevels ? " (higher levels)" : "")
            + (line.Task.Family.HasEvent ? $" (event: {line.Task.Coding?.Event ?? "1"})" : ""));

        if (results.IsAdjusted() && !results.Methods.All(one => one.Method.SelectsInFullModel))
            yield return (new("Adjusted p"), line => Cell.PValue(line.Coefficient.PAdjusted));
        if (results.Selects() || results.Methods.Length > 1)
            yield return (new("Plain"), Plain);
        if (results.OtherDraws is { } other)
        {
            yield return (new("Again"), line =>
                line.Method.IsMain ? Cell.Count(other.TimesSelected[line.Position]) : new(Numbers.Missing));
        }

        if (results.HasRatios())
            yield return (new("Scale", ColumnKind.Text), Scale);
    }

    // Templates print these cells, so the analyses of the first release keep their digits.
    private static Digits DigitsOf(AnalysisResults results, IEnumerable<Effect> effects) =>
        results.HasNewColumns() ? Digits.For(effects) : Digits.ByRow;

    private static string Limits(AnalysisResults results) =>
        $"Limits are those of {Numbers.Percent(results.Settings.Level)} intervals, and p-values are two-sided.";

    private static Cell[] Cells(Interval? interval, EffectScale scale, Digits digits, double step = 1)
    {
        if (interval is null)
            return [new("not estimable"), new(Numbers.Missing), new(Numbers.Missing), new(Numbers.Missing)];
        var effect = Effect.Of(interval, scale, step);
        Cell Rounded(double value) => new(digits.Text(effect, value), value);
        return [Rounded(effect.Estimate), Rounded(effect.Lower), Rounded(effect.Upper), Cell.PValue(interval.PValue)];
    }

    private sealed record Line(
        MethodResults Method, CoefficientResult Coefficient, TaskResults Task, int Position, double Step);
}
