using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences of the Methods on the data and their preparation.</summary>
internal static class DataMethods
{
    public static string Of(AnalysisResults results) => Sentences(
        Data(results), Split(results), Weighting(results), Imputing(results.Imputed), Adjusting(results),
        Components(results));

    private static string Data(AnalysisResults results) =>
        $"We regressed {Responses(results.Tasks)} on {Wording.Count(results.ColumnCount, "predictor")} in "
        + Wording.Count(results.Rows.Analysed().Length, results.RowNoun())
        + (results.Settings.Where is { } where ? $" for which {where}." : ".");

    private static string Responses(TaskResults[] tasks) =>
        tasks.Length > 1 && tasks.All(task => task.Response == tasks[0].Response)
            ? $"{tasks[0].Response} in {tasks.Length:N0} tasks ({Wording.List(tasks.Select(task => task.Name), 8)})"
            : $"{Wording.Count(tasks.Length, "response")} ({Wording.List(tasks.Select(Response), 8)})";

    private static string Response(TaskResults task) =>
        task.Response == task.Name ? task.Name : $"{task.Name} = {task.Response}";

    private static string Split(AnalysisResults results)
    {
        var split = results.Settings.Fit.Split;
        var parts = results.Rows.Analysed();
        if (Array.TrueForAll(parts, part => part == "train"))
            return "All were used for training.";
        string? Share(string part, string use) =>
            parts.Count(one => one == part) is > 0 and var count ? $"{count:N0} for {use}" : null;
        string?[] shares = [Share("train", "training"), Share("validation", "validation"), Share("test", "testing")];
        return $"They were divided {(split.Column is null ? "at random" : "beforehand")} into "
            + Wording.List(shares.OfType<string>())
            + (split is { Column: null, GroupBy: { } group }
                ? $", keeping those with the same {group} together." : ".");
    }

    private static string? Weighting(AnalysisResults results) => results.Settings.Weights is not { } weights ? null
        : $"Every fit and score was weighted by {weights}, which left "
            + $"{Span([.. results.Tasks.Select(task => task.EffectiveRows)], rows => $"{rows:N0}")} effective "
            + $"{results.RowNoun()}s in a task, by the formula of {Reference.Kish}. "
            + "The weights were taken as known, and "
            + "any strata of the sampling design were ignored, which tends to lengthen the intervals.";

    private static string? Imputing(ImputedColumn[] columns) => columns.Length == 0 ? null
        : $"Missing values in {Wording.Count(columns.Length, "column")} "
            + $"(at most {Numbers.Fixed(100 * columns[0].Share, 1)}% of one) "
            + "were replaced by the training mean, or by a level of their own in a factor"
            + (columns.Any(column => column.IsCovariate)
                ? ", and the missingness of covariates was adjusted for." : ".")
            + " No response was imputed, and the intervals take the imputed values as observed.";

    private static string Adjusting(AnalysisResults results)
    {
        string[] adjusted = [.. results.Covariates, .. results.Kept];
        if (!results.Main().Method.TakesAnyFamily)
        {
            return adjusted.Length == 0
                ? "Predictors and responses were centred on their training means."
                : $"Predictors and responses were adjusted for {Wording.List(adjusted, 20)} by least squares on the "
                    + "training rows.";
        }

        var intercept = results.Tasks.Any(task => task.Family.IsRanked) ? "its own baseline" : "an intercept";
        return Sentences(
            results.Covariates.Length == 0
                ? $"Every model had {intercept}."
                : $"Every model had {intercept} and was adjusted for {Wording.List(results.Covariates, 20)}.",
            results.Kept.Length == 0 ? null
                : $"We kept {Wording.List(results.Kept, 20)} in every model, with no penalty and no selection.");
    }

    private static string? Components(AnalysisResults results) => results.ExplainedVariance.Length == 0 ? null
        : $"The {(results.AdjustsForAnything() ? "adjusted " : "")}predictors were "
            + $"{(results.Settings.Scale ? "scaled and " : "")}reduced to "
            + $"{Wording.Count(results.ExplainedVariance.Length, "principal component")} of the training rows, "
            + $"explaining {results.VarianceKept()} of their variance."
            + (results.Settings.PcaIsAuto
                ? " That number was fixed by a rule that sees no response: one for ten rows, and at most 500."
                : "");
}
