using MtlSi.Engine;
using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Studies;

/// <summary>Sums up one method's replications in one setting.</summary>
internal static class StudyCells
{
    public static StudyCell Of(
        NamedValue[] setting, MethodSpec method, int m, SettingResults results, List<Notice> notices, StageContext context)
    {
        var place = method.Label()
            + (setting is [] ? "" : $" at {string.Join(", ", setting.Select(value => $"{value.Key} = {value.Value}"))}");
        Attempt[] paths = [.. results.Paths.Select(methods => methods[m])], exact = [.. results.AtChosen.Select(methods => methods[m])];
        var (chosen, hasPath) = (results.Chosen?[m] ?? 0, results.Chosen is not null);
        var isLate = exact.Any(attempt => attempt.Outcomes is not [] || attempt.Failure is not null);
        Outcome?[] reported = [.. isLate ? At(exact, 0) : At(paths, chosen)];
        var failure = paths.Concat(exact).Select(attempt => attempt.Failure).FirstOrDefault(message => message is not null);
        if (reported.All(outcome => outcome is null))
        {
            throw failure is not null ? new ComputationException($"{place} failed in every replication: {failure}")
                : context.Mistake(
                    "selection.penalty", $"for {place}, every penalty selects more predictors than the rows can fit; raise the penalty");
        }

        if (reported.Count(outcome => outcome is null) is > 0 and var lost)
        {
            notices.Add(Notice.Warning("replications-lost",
                $"The scores of {place} leave out {lost:N0} of {reported.Length:N0} replications: "
                + $"{failure ?? "there the penalty selects more predictors than the rows can fit"}."));
        }

        var (summary, penalties) = (Scores(reported), paths.Max(attempt => attempt.Outcomes.Length));
        if (hasPath && penalties > 1 && (chosen == 0 || chosen == penalties - 1))
        {
            notices.Add(Notice.Warning("penalty-at-end",
                $"The best penalty for {place}, {summary.Penalty:G4}, is the {(chosen == 0 ? "smallest" : "largest")} of the grid."));
        }

        return new StudyCell
        {
            Setting = [.. setting.Select(value => value.Value)],
            Method = method.Label(),
            IsValid = method.Kind != MethodKind.Naive,
            Summary = summary,
            Path = !hasPath ? [] : [.. Arrays.Indices(penalties).Where(i => At(paths, i).Any(outcome => outcome is not null))
                .Select(i => i == chosen ? summary : Scores(At(paths, i)))],
            Replications = [.. reported.Select((outcome, r) => outcome is null ? null : new ReplicationScores(
                r + 1, outcome.Penalty, outcome.Tally!.Coverage, outcome.Tally.Length, outcome.F1, outcome.Selected,
                outcome.Validation.Mse))
                .OfType<ReplicationScores>()],
        };
    }

    private static IEnumerable<Outcome?> At(Attempt[] attempts, int penalty) =>
        attempts.Select(attempt => attempt.Outcomes.ElementAtOrDefault(penalty));

    private static StudyScores Scores(IEnumerable<Outcome?> replications)
    {
        Outcome[] outcomes = [.. replications.OfType<Outcome>()];
        Tally[] tallies = [.. outcomes.Select(outcome => outcome.Tally).OfType<Tally>()];
        var total = Tally.Sum(tallies);
        return new(
            Median(outcomes.Select(outcome => outcome.Penalty)), total.Coverage, Tally.CoverageError(tallies), total.Length,
            Median(outcomes.Select(outcome => outcome.F1)), outcomes.Average(outcome => outcome.Selected), total.Intervals,
            outcomes.Average(outcome => outcome.Validation.Mse));
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
