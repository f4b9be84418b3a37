using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Offers <c>not_missing</c> where a column of words lost some, such as NA, as missing values.</summary>
internal static class NotMissingLine
{
    /// <summary>Sentences to end a message with; empty if none of the columns has such a word.</summary>
    public static string Hint(IEnumerable<ColumnRef> columns)
    {
        var first = columns.Where(column => column.Table.TextCells(column.Index) > 0)
            .Select(column => (Column: column, Words: column.Source.WordsTakenAsMissing(column.Index)))
            .FirstOrDefault(one => one.Words.Length > 0 && ColumnKinds.IsText(one.Column));
        if (first.Words is null)
            return "";
        var entries = first.Column.Source.Options.Read.NotMissing.Append(new(first.Column.Name, first.Words));
        return $". In '{first.Column.Name}', {Wording.Quoted(first.Words)} counted as missing; "
            + $"if that is a real value, give the source  not_missing: {MissingLine.Mapping(entries)}";
    }

    /// <summary>
    /// Picks a cohort's rows, and tells of a word that loses some: one in the column of <c>by</c>, which would have
    /// been a task, or one that <c>where</c> asks for.
    /// </summary>
    public static Part Picking(Cohort cohort, RowSet rows, LoadSettings settings, LoadLog log)
    {
        bool IsAskedFor(ColumnRef column) => column.Table.TextCells(column.Index) > 0
            && column.Source.WordsTakenAsMissing(column.Index)
                .Any(word => settings.Where!.Text.Contains($"\"{word}\"", StringComparison.Ordinal));
        var tested = (cohort.Where?.Columns ?? []).SelectMany(rows.Scope.Find).Where(IsAskedFor);
        var hint = Hint(tested.Concat(settings.By is { } by ? rows.Scope.Find(by) : []));
        if (hint != "")
            log.Notices.Add(Notice.Warning("word-as-missing", $"Some rows may be left out by mistake{hint}"));
        try
        {
            return Part.Of(cohort, rows, settings, log);
        }
        catch (InputException error) when (hint != "" && !error.Message.EndsWith(hint, StringComparison.Ordinal))
        {
            throw new InputException(error.Message + hint, error);
        }
    }

    public static string Hint(RowSet rows, IEnumerable<string> names) =>
        Hint(names.SelectMany(name => rows.Scope.Find(name)));

    public static string Hint(RowSet rows, IEnumerable<InputColumn> columns) =>
        Hint(columns.SelectMany(column => column.Term.Column is { } plain
            ? [plain]
            : column.Term.Value?.Columns.SelectMany(rows.Scope.Find) ?? []));
}
