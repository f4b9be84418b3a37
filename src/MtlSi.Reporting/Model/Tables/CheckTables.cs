using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>The tables of rows and noise.</summary>
internal static class CheckTables
{
    public static Table? Rows(AnalysisResults results) => results.RowSteps.Length == 0 ? null : new(
        "rows", "Rows kept and dropped", "The steps of loading, in order.",
        [new("Step", ColumnKind.Text), new("Kept"), new("Dropped")],
        Array.ConvertAll(
            results.RowSteps, step => new Row([new(step.Step), Cell.Count(step.Kept), Cell.Count(step.Dropped)])));

    public static Table? Imputed(AnalysisResults results)
    {
        const int MostRows = 200;
        var rows = results.Imputed.Take(MostRows).Select(column => new Row(
            [new(column.Name), new(column.Role), Cell.Count(column.Rows), Cell.Fixed(100 * column.Share, 1)]))
                .ToArray();
        var count = results.Imputed.Length;
        var caption = "The rows on which each column was missing and was filled in."
            + (count > MostRows ? $" These {MostRows} lack the most; results.json has all {count:N0}." : "");
        Column[] columns =
            [new("Column", ColumnKind.Text), new("Role", ColumnKind.Text), new("Rows"), new("Share (%)")];
        return count == 0
            ? null
            : new("imputed", "Imputed values", caption, columns, rows) { IsInteractive = rows.Length > 15 };
    }

    public static Table Noise(AnalysisResults results)
    {
        var rows = Array.ConvertAll(results.Tasks, task => new Row(
        [
            new(task.Name), Cell.Count(task.TrainRows), Cell.Count(task.ValidationRows), Cell.Count(task.TestRows),
            Cell.Short(task.NoiseSd),
            task.NoiseSource == NoiseSource.Given ? new(Numbers.Missing) : Cell.Count(task.NoiseDof),
            new(Words.Of(task.NoiseSource).Replace('-', ' ')),
        ]));
        Column[] columns =
        [
            new("Task", ColumnKind.Text), new("Train"), new("Validation"), new("Test"), new("Noise sd"), new("dof"),
            new("From", ColumnKind.Text),
        ];
        var caption = "The noise sd is in the response's units, and dof is its degrees of freedom."
            + (!results.HasRatios() ? ""
                : results.Tasks.Any(Scales.SelectsOnResiduals)
                    ? " For a task that is not Gaussian it is that of a linear fit to what the selection takes."
                : " For a binary or count response it is that of a linear fit.");
        return new("noise", "Rows and noise by task", caption, columns, rows) { IsInteractive = rows.Length > 15 };
    }
}
