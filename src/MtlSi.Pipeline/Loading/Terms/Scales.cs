using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Reports the columns that a pattern matched, and checks that new data have the same ones.</summary>
internal static class Scales
{
    private const int MostNamed = 30;

    public static IEnumerable<Notice> Notes(IEnumerable<BoundExpression> expressions) =>
        from match in expressions.SelectMany(expression => expression.Patterns)
        select Notice.Note(
            "scale-items",
            $"{match.Pattern} stands for {Wording.Count(match.Columns.Length, "column")}: "
                + $"{Wording.Quoted(match.Columns, MostNamed)}.");

    public static Scale[] Of(Cohort[] cohorts, LoadSettings settings)
    {
        var terms = cohorts[0].Predictors.Concat(cohorts.SelectMany(cohort => cohort.Covariates))
            .Select(term => (term.Name, term.Value));
        var responses = cohorts.SelectMany(cohort =>
            cohort.Tasks.Zip(
                cohort.Responses, (task, value) => (Name: settings.Tasks[task].Response.Text, Value: value)));
        return [.. terms.Concat(responses).Where(one => one.Value?.Patterns is [_, ..]).DistinctBy(one => one.Name)
            .Select(one => new Scale(one.Name, one.Value!.Columns))];
    }

    /// <summary>How the items of a term differ from those of training; null if they do not.</summary>
    public static string? Difference(Scale[]? trained, string term, BoundExpression value)
    {
        if (trained?.FirstOrDefault(scale => scale.Term == term) is not { } scale)
            return null;
        if (scale.Items.Except(value.Columns, StringComparer.OrdinalIgnoreCase).ToArray() is [_, ..] lacking)
            return $"{term} had {Wording.Quoted(lacking)} in training, which the new data lack";
        return value.Columns.Except(scale.Items, StringComparer.OrdinalIgnoreCase).ToArray() is [_, ..] extra
            ? $"{term} would take in {Wording.Quoted(extra)}, which training did not have"
            : null;
    }
}
