using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Reads the spec's <c>weights</c>.</summary>
internal static class RowWeights
{
    public static RowSet WithoutZeros(RowSet rows, BoundExpression weights, LoadSettings settings, LoadLog log)
    {
        var values = rows.Evaluate(weights).Numbers;
        var kept = log.Filter(
            LoadLog.Weighted, rows, row => values?[row] != 0, Severity.Note, "weight-zero", "their weight is 0");
        return kept is [] ? throw settings.Mistake("weights", "every row has the weight 0") : rows.Keep(kept);
    }

    /// <summary>Of the rows that are analysed, each of which needs one.</summary>
    public static double[] Of(RowSet rows, BoundExpression weights, LoadSettings settings)
    {
        var values = rows.Evaluate(weights);
        var numbers = values.Numbers ?? Arrays.Filled(rows.Rows, double.NaN);
        var row = Array.FindIndex(numbers, weight => !(weight > 0 && double.IsFinite(weight)));
        if (row < 0)
            return numbers;

        if (values.Texts is { } texts)
            row = Math.Max(0, Array.FindIndex(texts, text => text is not null && !double.TryParse(text, out _)));
        var found = values.Texts?[row] is { } word ? $"'{Excerpt.Of(word)}'"
            : double.IsNaN(numbers[row]) ? "missing"
            : Words.Of(numbers[row]);
        var message = $"the weight is {found}, and must be a number of 0 or more; mend it, or leave the row out " +
            "with 'where'";
        throw weights.Columns is [var column, ..]
            ? new InputException($"{rows.Place(column, row)}: {message}")
            : settings.Mistake("weights", message);
    }
}
