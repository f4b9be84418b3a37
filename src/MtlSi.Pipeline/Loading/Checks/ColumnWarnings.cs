using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Warns of columns that were read without error but look wrong, such as an id among the predictors.</summary>
internal static class ColumnWarnings
{
    public static Notice[] On(Filled part, LoadSettings settings, SuspectedCodes codes)
    {
        foreach (var column in ReadAsNumbers(part))
            codes.Check(column, part.Rows);
        foreach (var alike in part.Covariates.GroupBy(column => column.Term.IsKept ? "keep" : "covariates"))
        {
            foreach (var column in Slopes([.. alike]))
                codes.CheckSlope(column, part.Rows, alike.Key);
        }

        foreach (var column in Slopes(part.Predictors))
            codes.CheckSlope(column, part.Rows, "predictors");
        var groups = new[] { settings.By, settings.GroupBy, settings.Cluster, settings.FoldColumn }.OfType<string>();
        return
        [
            .. groups.SelectMany(name => Spelling.Check(name, part.Rows.Labels(name))),
            .. part.Predictors.Where(IsIdByName).Select(column => Notice.Warning(
                "id-as-predictor",
                $"'{column.Name}' is among the predictors, although its name suggests an id. If it is one, " +
                $"name it as the source's 'id', or write  - {Canonical.Name(column.Name)}  in 'predictors'.")),
            .. part.Part.Cohort.Sources.SelectMany(source => UnnamedColumns(part, source, settings)),
        ];
    }

    // Predictors that stay in their tables are not among these; the scan for gaps has looked at them.
    private static IEnumerable<ColumnRef> ReadAsNumbers(Filled part)
    {
        var cohort = part.Part.Cohort;
        var terms = part.All.Where(column => column.Values?.Numbers is not null).Select(column => column.Term).ToList();
        var names = terms.Select(term => term.Value).Concat([.. cohort.Outcomes, cohort.Where])
            .SelectMany(value => value?.Columns ?? []);
        return names.Select(name => cohort.Scope.Find(name)[0]).Distinct();
    }

    private static IEnumerable<ColumnRef> Slopes(InputColumn[] columns) =>
        columns.Where(column => column.Values?.Numbers is not null)
            .Select(column => column.Term.Column).OfType<ColumnRef>();

    private static bool IsIdByName(InputColumn column) =>
        column is { Term: { IsNamed: false, Column.Table.Edges: null }, IsText: false } && IdList.IsIdName(column.Name);

    private static IEnumerable<Notice> UnnamedColumns(Filled part, Source source, LoadSettings settings)
    {
        var table = source.Table;
        string[] unnamed =
        [
            .. ColumnRef.All(source)
                .Where(column => table.IsUnnamed(column.Index) && !column.IsId)
                .Where(column => table.Traits(column.Index).Refusal is null)
                .Where(column => table.Texts(column.Index).Any(cell => cell is not null))
                .Select(column => column.Name)
                .Where(name => source.Stored is not FrameTable || name != FrameTable.NamelessIndex)
                .Where(name => !part.All.Any(column => column.Name == name)),
        ];
        if (unnamed.Length > 0
            && (settings.Predictors is null || part.Predictors.Any(column => column.Term.Column?.Source == source)))
        {
            yield return Notice.Note("unnamed-columns",
                $"{table.File.Name}: columns with no name are not predictors unless the spec names them: " +
                $"{Wording.Quoted(unnamed)}.");
        }
    }
}
