using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>
/// The part of imputing that does not depend on the split: a level for missing text, an indicator for each numeric
/// covariate with gaps, and the counts. The missing numbers stay missing until the training rows are known.
/// </summary>
internal static class MissingIndicators
{
    public const string MissingLevel = "(missing)";

    private const double LargeShare = 0.2;

    public static InputColumn WithMissingLevel(InputColumn column) => column.Values?.Texts is { } texts
        ? column with { Values = ColumnValues.Of([.. texts.Select(text => text ?? MissingLevel)]) }
        : column;

    public static string IndicatorOf(string covariate) => $"is_missing({covariate})";

    /// <param name="parts">The cohorts.</param>
    /// <param name="gaps">Each one's gaps.</param>
    /// <param name="missing">How many rows lack each column, over all cohorts.</param>
    /// <param name="log">Gets the counts and the notices.</param>
    /// <param name="hint">Ends the note, if it is not empty.</param>
    public static void Count(Filled[] parts, Gaps[] gaps, int[] missing, LoadLog log, string hint)
    {
        var rows = parts.Sum(part => part.Rows.Rows);
        var columns = parts[0].All.Select((column, j) => new ImputedColumn(
            column.Name, IsCovariate: j >= parts[0].Predictors.Length, missing[j], missing[j] / (double)rows));
        log.Imputed = [.. columns.Where(column => column.Rows > 0).OrderByDescending(column => column.Rows)];
        var lacking = gaps.Sum(part => part.InRow.Count(lacks => lacks));
        log.Notices.Add(Notice.Note(
            "imputed",
            $"Imputed: {Wording.Count(missing.Sum(count => (long)count), "value")} in "
                + $"{Wording.Count(log.Imputed.Length, "column")}, on {lacking:N0} of {Wording.Count(rows, "row")}"
                + (hint == "" ? "." : hint)));
        var large = log.Imputed.Where(column => column.Share > LargeShare)
            .Select(column => $"'{column.Name}' ({Math.Ceiling((100 * column.Share) - 1e-9)}%)");
        if (large.Any())
        {
            log.Notices.Add(Notice.Warning(
                "much-imputed",
                $"More than {100 * LargeShare}% of the values were imputed in {Wording.List(large, 5)}. "
                    + "On those rows the other coefficients are not adjusted for such a column, "
                    + "and may take on its effect."));
        }
    }

    /// <summary>Adds the indicators. Covariates that lack the same rows, as age and its square do, share one.</summary>
    public static Dataset WithIndicators(Dataset data)
    {
        var covariates = data.Covariates.ToList();
        foreach (var covariate in data.Covariates.Where(one => one.Numbers?.Contains(double.NaN) == true))
        {
            var lacks = Array.ConvertAll(covariate.Numbers!, value => double.IsNaN(value) ? 1.0 : 0.0);
            if (!covariates.Exists(other => other.Tasks is null && lacks.AsSpan().SequenceEqual(other.Numbers)))
                covariates.Add(new Variable(IndicatorOf(covariate.Name), lacks, null) { Tasks = covariate.Tasks });
        }

        return data with { Covariates = [.. covariates] };
    }
}
