using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The discoveries among associations and among pairs of networks.</summary>
internal static class EffectTables
{
    private const int MostForTask = 100;
    private const int MostInPrint = 60;
    private const int MostUnsorted = 15;

    private static readonly Column[] OfEffect = [new("Effect per SD"), new("Plain"), new("Adjusted p")];

    public static Table? Associations(AnalysisResults results)
    {
        if (results.Questions.Associations is not { } table)
            return null;
        var (nameOf, tasks) = (results.AssociationNames(), FoundEffects.Of(results, table));
        var rows = from found in tasks
                   from one in found.All.Take(MostForTask)
                   select new Row([TaskCell(found), new(nameOf(one.Column)), .. Cells(table, found, one)]);
        Column[] columns = [new("Task", ColumnKind.Choice), new(Capitalized(results.ColumnNoun()), ColumnKind.Text)];
        var cut = tasks.Any(found => found.All.Length > MostForTask)
            ? $"A task’s {MostForTask} clearest are shown."
            : null;
        return Of("associations", "Discoveries, one at a time", columns, [.. rows], Sentences(Units(results), cut));
    }

    public static Table? Pairs(AnalysisResults results)
    {
        if (results.Questions.Pairs is not { } pairs)
            return null;
        var rows = from model in pairs.Models()
                   from found in FoundEffects.Of(results, model.Table)
                   from one in found.All
                   select new Row(
                   [
                       new(model.Model), TaskCell(found), new(pairs.Pairs[one.Column].Name(results)),
                       .. Cells(model.Table, found, one),
                   ]);
        Column[] columns =
            [new("Model", ColumnKind.Choice), new("Task", ColumnKind.Choice), new("Pair", ColumnKind.Text)];
        return Of("pairs", "Pairs of networks that are discoveries", columns, [.. rows], Units(results));
    }

    private static Cell TaskCell(FoundEffects found) =>
        new(found.Task.Name + (found.IsDoubtful ? " (may be chance)" : ""));

    private static string Units(AnalysisResults results) => Sentences(
        $"Effects have {Numbers.Percent(results.Settings.Level)} intervals, and are for one standard deviation after "
            + "any covariates. Plain is the estimate before it is corrected for having been picked.",
        results.HasRatios() ? "Those of a task that is not Gaussian are ratios." : null);

    private static Table? Of(string name, string title, Column[] leading, Row[] rows, string caption)
    {
        var table = new Table(name, title, caption, [.. leading, .. OfEffect], rows)
        {
            IsInteractive = rows.Length > MostUnsorted,
        };
        return rows is [] ? null : table.InPrintUpTo(MostInPrint, $"{name}.csv");
    }

    private static Cell[] Cells(EffectTable table, FoundEffects found, FoundEffect one)
    {
        var plain = one.Interval with { Estimate = one.Interval.PlainEstimate };
        var shown = Effect.Of(plain, found.Task.Scale, table.Tasks[found.Position].Sds[one.Column]).Estimate;
        return
        [
            new(one.PerSd.InWords(), one.PerSd.Estimate), new(Numbers.Within(shown, one.PerSd.SpanInBrief), shown),
            Cell.PValue(one.Interval.PValue),
        ];
    }
}
