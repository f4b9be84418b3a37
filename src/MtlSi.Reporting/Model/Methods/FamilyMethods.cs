using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The Methods' sentences on tasks that are not Gaussian.</summary>
internal static class FamilyMethods
{
    private const int MostListed = 8;

    public static string? Fits(AnalysisResults results)
    {
        if (!results.HasRatios())
            return null;
        var tasks = results.Tasks;
        var fits = tasks.GroupBy(task => task.Family)
            .OrderBy(same => Array.IndexOf(ResponseFamily.All, same.Key))
            .Select(same => $"{same.Key.Regression} for {Wording.List(same.Select(Scales.Outcome), MostListed)}");
        return Sentences(
        [
            $"We fitted {string.Join("; ", fits)}.",
            .. tasks.Where(task => Details(task) is not null).GroupBy(Details).Take(MostListed)
                .Select(same => $"For {Wording.List(same.Select(WithEvents), MostListed)}, {same.Key}."),
            tasks.Any(task => task.Family is { IsLinear: false, IsRanked: false })
                ? $"Fits to binary or count responses had the bias correction of {Reference.Firth}."
                : null,
            tasks.Any(task => task.Family.HasTime)
                ? $"The model of {Reference.Cox} treated ties as in {Reference.Efron}, and its scores were adjusted " +
                    $"for bias after {Reference.Firth}. Proportional hazards were checked for the reported " +
                    $"coefficients by the score test of {Reference.HazardTrend}."
                : null,
            tasks.Any(task => task.Family.HasLevels)
                ? $"The model of {Reference.McCullagh} had the bias reduction of {Reference.Kosmidis}; that the odds " +
                    "are proportional was assumed, and not tested."
                : null,
        ]);
    }

    public static string? Selection(AnalysisResults results) => Sentences(
        results.Tasks.Any(task => !task.Family.IsLinear && !task.SelectsOnResiduals())
            ? "The selection treated binary and count responses as numbers."
            : null,
        results.Tasks.Where(Scales.SelectsOnResiduals).Select(task => task.Name).ToList() is [_, ..] names
            ? $"For {Wording.List(names, MostListed)}, the lasso and the overall test took the score residuals of " +
                "the model with no predictors."
            : null);

    public static string? Scores(AnalysisResults results) => Sentences(
        results.Tasks.Any(task => task.Family.HasEvent)
            ? "The AUC is that of the whole model, covariates included."
            : null,
        results.Tasks.Any(task => task.Family.IsRanked)
            ? $"The concordance of {Reference.Harrell} is that of the whole model, covariates included, among pairs " +
                $"of one fold{(results.Tasks.Any(task => task.Companions.Strata is not []) ? " and stratum" : "")}."
            : null);

    private static string WithEvents(TaskResults task) =>
        task.Events is { } events ? $"{task.Name} ({Wording.Count(events, "event")})" : task.Name;

    private static string? Details(TaskResults task)
    {
        var (time, entry, strata, offset) = task.Companions;
        string?[] clauses =
        [
            time is null ? null
                : entry is null ? $"follow-up ran until {time}"
                : $"follow-up ran from {entry} to {time}",
            strata is [] ? null : $"the baseline hazard was stratified by {Wording.List(strata)}",
            offset is null ? null : $"the offset was {offset}",
            task.Levels is [] ? null : $"the levels were {task.LevelsInOrder()}",
        ];
        return clauses.Any(clause => clause is not null) ? string.Join(", and ", clauses.OfType<string>()) : null;
    }
}
