using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>A cohort's rows that belong to a task, with their responses.</summary>
/// <param name="Cohort">The sources and terms.</param>
/// <param name="Rows">The rows.</param>
/// <param name="Tasks">One for each of the cohort's entries in the spec's tasks.</param>
internal sealed record Part(Cohort Cohort, RowSet Rows, TaskResponse[] Tasks)
{
    public double[][] Responses => Array.ConvertAll(Tasks, task => task.Values);

    /// <summary>
    /// Applies the marks of <c>split.column</c> and then <c>where</c>, and keeps the rows that have a response.
    /// </summary>
    public static Part Of(Cohort cohort, RowSet rows, LoadSettings settings, LoadLog log)
    {
        log.Notices.AddRange(RowNames.CheckIds(rows.InSource.Keys));
        if (settings.PartColumn is { } column && rows.Labels(column) is var marks)
        {
            rows = rows.Keep(
                log.Filter(
                    LoadLog.Marked, rows,
                    row => !Dataset.DroppedPart.Equals(marks[row], StringComparison.OrdinalIgnoreCase)));
        }

        if (cohort.Where is not null)
            rows = ApplyWhere(rows, cohort.Where, settings, log);
        if (cohort.Weights is not null)
            rows = RowWeights.WithoutZeros(rows, cohort.Weights, settings, log);

        var readers = cohort.Tasks.Zip(cohort.Bound, (task, bound) => new ResponseReader(rows, bound, task, settings));
        var read = readers.Select(reader => reader.Read(log.Notices)).ToArray();
        var responses = Array.ConvertAll(read, response => response.Values);
        var tasks = settings.By is null ? null : rows.Labels(settings.By);
        var kept = log.Filter(
            LoadLog.Responded, rows, row =>
                responses.Any(values => !double.IsNaN(values[row])) && (tasks is null || tasks[row] is not null),
            Severity.Note, "no-response",
            tasks is null ? "they have no response" : $"they have no response or no '{settings.By}'");
        var part = new Part(cohort, rows, read).Keep(kept);
        return kept.Length > 0
            ? part
            : throw settings.Mistake("tasks.0.by", $"no row has both a response and a value of '{settings.By}'");
    }

    public static RowSet ApplyWhere(RowSet rows, BoundExpression where, LoadSettings settings, LoadLog log)
    {
        var passes = rows.Decide(where, settings.Where!.Text);
        log.Notices.AddRange(rows.UnseenTexts(where, settings.Where.Text));
        var decided = log.Filter(
            LoadLog.Decided, rows, row => passes[row] is not null,
            Severity.Warning, "where-undecided", "a missing value leaves 'where' undecided");
        if (decided.Length == 0)
        {
            throw settings.Mistake(
                "where",
                $"a missing value in {Wording.Quoted(where.Columns)} leaves this undecided on every row; "
                    + "check the data");
        }

        (rows, passes) = (rows.Keep(decided), RowSet.Pick(passes, decided));
        rows = rows.Keep(
            log.Filter(
                LoadLog.Passed, rows, row => passes[row] == true, Severity.Note, "where", "they do not meet 'where'"));
        return rows.Rows > 0
            ? rows
            : throw settings.Mistake("where", "no row meets this condition; check its values against the data");
    }

    public Part Keep(int[] rows) =>
        this with
        {
            Rows = Rows.Keep(rows),
            Tasks = Array.ConvertAll(Tasks, task => task.Pick(rows)),
        };

    /// <summary>A predictor or covariate on these rows, as numbers or as the levels of a factor.</summary>
    public static ColumnValues ValuesOf(Chosen term, RowSet rows)
    {
        if (term.Column is { } column)
            return rows.Values(column);
        if (term is { IsFactor: true, Value.Column: { } name })
            return ColumnValues.Of(rows.Labels(name));
        var values = rows.Evaluate(term.Value!);
        return term.IsFactor && values.Numbers is { } numbers
            ? ColumnValues.Of(NumberText.Levels(numbers))
            : values;
    }
}
