using MathNet.Numerics.Statistics;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Studies;

/// <summary>Sums up one method's replications in one setting.</summary>
internal static class StudyCells
{
    private const string TooManySelected = "penalty selects more predictors than the rows can fit";

    /// <param name="setting">The values of the swept keys.</param>
    /// <param name="method">The method.</param>
    /// <param name="position">Its place among the methods.</param>
    /// <param name="results">The setting's replications.</param>
    /// <param name="notices">Gets what the user must be told.</param>
    public static StudyCell Of(
        NamedValue[] setting, Method method, int position, SettingResults results, List<Notice> notices)
    {
        var values = string.Join(", ", setting.Select(value => $"{value.Key} = {value.Value}"));
        var place = setting is [] ? method.Label : $"{method.Label} at {values}";
        var paths = Array.ConvertAll(results.Paths, methods => methods[position]);
        var late = Array.ConvertAll(results.AtChosen, methods => methods[position]);
        var chosen = results.Chosen?[position] ?? 0;
        var isLate = late.Any(attempt => attempt.Outcomes is not [] || attempt.Failure is not null);
        Outcome?[] reported = [.. isLate ? At(late, 0) : At(paths, chosen)];

        var failure = paths.Concat(late).Select(attempt => attempt.Failure).OfType<Failure>().FirstOrDefault();
        var lost = reported.Count(outcome => outcome is null);
        if (lost == reported.Length)
            throw NothingLeft(place, failure);
        if (lost > 0)
        {
            notices.Add(Notice.Warning("replications-lost",
                $"The scores of {place} leave out {lost:N0} of {reported.Length:N0} replications: " +
                $"{failure?.Message ?? $"there the {TooManySelected}"}."));
        }

        if (method is AutoMethod)
        {
            var taken = reported.OfType<Outcome>().CountBy(outcome => outcome.Taken)
                .Select(one => $"{one.Key} in {Wording.Count(one.Value, "replication")}");
            notices.Add(Notice.Note("study-method", $"The method {place} took {Wording.List(taken)}."));
        }

        var summary = Scores(reported);
        var penalties = results.Chosen is null ? 0 : paths.Max(attempt => attempt.Outcomes.Length);
        if (penalties > 1 && (chosen == 0 || chosen == penalties - 1))
        {
            var end = chosen == 0 ? "smallest" : "largest";
            notices.Add(Notice.Warning("penalty-at-end",
                $"The best penalty for {place}, {summary.Penalty:G4}, is the {end} of the grid."));
        }

        var measured = Arrays.Indices(penalties).Where(i => At(paths, i).Any(outcome => outcome is not null));
        return new StudyCell
        {
            Setting = [.. setting.Select(value => value.Value)],
            Method = method,
            Summary = summary,
            Path = [.. measured.Select(i => i == chosen ? summary : Scores(At(paths, i)))],
            Replications = [.. reported.Select(OfReplication).OfType<ReplicationScores>()],
        };
    }

    /// <summary>The analysis never meets the responses of the full fit, so their failure must not stop it.</summary>
    public static StudyCell Unmeasured(NamedValue[] setting, Method method, List<Notice> notices)
    {
        notices.Add(Notice.Warning("replications-lost",
            $"No replication of {method.Label} could be fitted where every predictor has an effect, so that check " +
            "is inconclusive."));
        const double None = double.NaN;
        return new()
        {
            Setting = [.. setting.Select(value => value.Value)],
            Method = method,
            Summary = new(None, None, None, None, None, None, Intervals: 0, None),
            Replications = [],
        };
    }

    private static Exception NothingLeft(string place, Failure? failure) => failure switch
    {
        null => new InputException($"for {place}, every {TooManySelected}; raise the penalty")
        {
            Key = "selection.penalty",
        },
        { Key: null } => new ComputationException($"{place} failed in every replication: {failure.Message}"),
        _ => new InputException($"in the simulation of {place}, {failure.Message}") { Key = failure.Key },
    };

    private static ReplicationScores? OfReplication(Outcome? outcome, int index)
    {
        if (outcome is not { Tally: { } tally })
            return null;
        return new(
            index + 1, outcome.Penalty, tally.Coverage, tally.Length,
            outcome.F1, outcome.Selected, outcome.Validation.Mse);
    }

    private static IEnumerable<Outcome?> At(Attempt[] attempts, int penalty) =>
        attempts.Select(attempt => attempt.Outcomes.ElementAtOrDefault(penalty));

    private static StudyScores Scores(IEnumerable<Outcome?> replications)
    {
        Outcome[] outcomes = [.. replications.OfType<Outcome>()];
        Tally[] tallies = [.. outcomes.Select(outcome => outcome.Tally).OfType<Tally>()];
        var total = Tally.Sum(tallies);
        var falseShares = Array.ConvertAll(tallies, tally => tally.FalseShare);
        Coverage Pooled(Func<Tally, (int, int)> counts) => Coverage.Pooled([.. tallies.Select(counts)]);
        return new(
            Median(outcomes.Select(outcome => outcome.Penalty)),
            total.Coverage,
            Pooled(tally => (tally.Intervals, tally.Covered)).Error,
            total.Length,
            Median(outcomes.Select(outcome => outcome.F1)),
            outcomes.Average(outcome => outcome.Selected),
            total.Intervals,
            outcomes.Average(outcome => outcome.Validation.Mse))
        {
            RelativeLength = total.TotalRelativeLength / total.Intervals,
            Fdr = falseShares.Mean(),
            FdrSe = falseShares.StandardDeviation() / Math.Sqrt(falseShares.Length),
            TrueDiscoveries = (total.Discoveries - total.FalseDiscoveries) / (double)tallies.Length,
            OfTruth = Pooled(tally => (tally.Intervals, tally.TrueCovered)),
            TermsOfTruth = Pooled(tally => (tally.TermIntervals, tally.TermTrueCovered)),
            Kept = Pooled(tally => (tally.KeptIntervals, tally.KeptCovered)),
            KeptOfTruth = Pooled(tally => (tally.KeptIntervals, tally.KeptIntervals - tally.KeptMisses.Length)),
            EachKeptOfTruth = [.. total.KeptMisses.CountBy(name => name).Select(misses =>
                new KeptCoverage(misses.Key, tallies.Length, tallies.Length - misses.Value))],
            OverallRate = total.NullTasksRejected / (double)total.NullTasks,
        };
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
