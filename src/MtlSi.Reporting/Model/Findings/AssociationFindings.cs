using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences on single columns and on pairs of networks.</summary>
internal static class AssociationFindings
{
    private const int MostNamed = 3;

    public static string Rate(this AnalysisResults results) =>
        $"a false discovery rate of {Numbers.Percent(results.Alpha())}";

    /// <summary>One for each of the tasks with the most, or one to say that there is none.</summary>
    public static IEnumerable<string> OfColumns(AnalysisResults results)
    {
        if (results.Questions.Associations is not { } table)
            return [];
        var (nameOf, noun) = (results.AssociationNames(), results.ColumnNoun());
        string OfTask(FoundEffects found)
        {
            var tested = table.Tasks[found.Position].Weights.Count(weight => weight > 0);
            var (count, positive) = (found.All.Length, found.All.Count(one => one.IsPositive));
            var signs = count == 1 ? ""
                : positive == count ? ", all positively"
                : positive == 0 ? ", all negatively"
                : $", {positive:N0} positively and {count - positive:N0} negatively";
            var (lead, clearest) = (count == 1 ? ":" : "; the clearest is", found.All[0]);
            return $"Taken one at a time, {count:N0} of {Wording.Count(tested, noun)} {Are(count)} related to "
                + $"{found.Task.Outcome()}{signs}{lead} {nameOf(clearest.Column)}, "
                + $"at {clearest.PerSd.Signed(found.Task)} per SD.";
        }

        var sound = FoundEffects.Of(results, table).Where(found => found.IsSound)
            .OrderByDescending(one => one.All.Length);
        return sound.Take(MostNamed).Select(OfTask).DefaultIfEmpty($"Taken one at a time, no {noun} stands out.");
    }

    /// <summary>The pairs that both models find come first, since each model alone can point at a bystander.</summary>
    public static IEnumerable<string> OfPairs(AnalysisResults results)
    {
        if (results.Questions.Pairs is not { } pairs)
            return [];
        var (alone, joint) = (Sound(results, pairs.Alone), Sound(results, pairs.Joint));
        bool IsIn(Finding[] others, Finding one) => others.Any(other => other.Key == one.Key);
        string? Say(IEnumerable<Finding> findings, string how)
        {
            string Named(Finding one) =>
                $"{pairs.Pairs[one.Effect.Column].Name(results)}\u00A0({(one.Effect.IsPositive ? '+' : '−')})";
            var byTask = findings.GroupBy(one => one.Task.Outcome(), Named).ToList();
            var named = byTask.Take(MostNamed).Select(task => $"for {task.Key}, {Wording.List(task, MostNamed)}");
            var rest = byTask.Count > MostNamed ? $"; and some for {byTask.Count - MostNamed:N0} more" : "";
            return byTask is [] ? null
                : $"Pairs of networks that stand out {how}: {string.Join("; ", named)}{rest}.";
        }

        string?[] sentences =
        [
            Say(joint.Where(one => IsIn(alone, one)), "both alone and given the others"),
            Say(alone.Where(one => !IsIn(joint, one)), pairs.Joint is null ? "alone" : "alone, but not jointly"),
            Say(joint.Where(one => !IsIn(alone, one)), "given the others, but not alone"),
        ];
        return sentences.OfType<string>().DefaultIfEmpty("No pair of networks stands out.");
    }

    public static string ColumnsMeaning(AnalysisResults results) => results.Questions.Associations is null
        ? ""
        : $"Is each {results.ColumnNoun()} related to the outcome on its own"
            + (results.AdjustsForAnything() ? $", after {results.AdjustedFor()}? " : "? ")
            + "It is not adjusted for the others, so it may only move with one that matters. These discoveries have "
            + $"{results.Rate()} of their own, over all tasks together, and their intervals allow for the picking.";

    public static string PairsMeaning(AnalysisResults results) => results.Questions.Pairs is not { } pairs
        ? ""
        : Sentences(
            "A pair’s value is a subject’s mean over the edges within a network or between two.",
            "“Alone” asks whether it moves with the outcome, and so where an outcome shows in the brain.",
            pairs.Joint is null
                ? $"There is no joint model, since {pairs.Obstacle}."
                : "“Joint” asks whether it tells more of the outcome than all other pairs do.",
            $"Each model has {results.Rate()} of its own, over all tasks together.");

    public static string Methods(AnalysisResults results)
    {
        var (columns, pairs) = (results.Questions.Associations is not null, results.Questions.Pairs);
        var after = results.AdjustsForAnything() ? $", adjusted for {results.AdjustedFor()}" : "";
        return Sentences(
            columns ? $"Each {results.ColumnNoun()} was also taken as the only predictor{after}." : null,
            pairs is null ? null
                : $"Each subject’s mean edge for each pair of networks was taken as a predictor{after}, alone"
                    + (pairs.Joint is null ? "." : " and with all other pairs."),
            !columns && pairs is null ? null
                : "In each such table, statistics with jackknife standard errors were selected by the weighted rule of "
                    + $"{Reference.BenjaminiHochberg} at {results.Rate()}, and intervals conditioned on that.",
            columns && !results.Tasks.All(task => task.Family.IsLinear)
                ? "Where a task is not Gaussian, a score test chose which of over 100 columns to fit."
                : null);
    }

    private static Finding[] Sound(AnalysisResults results, EffectTable? table) =>
    [
        .. from found in table is null ? [] : FoundEffects.Of(results, table)
           where found.IsSound
           from effect in found.All
           orderby effect.Interval.PValue
           select new Finding(found.Task, effect),
    ];

    private sealed record Finding(TaskResults Task, FoundEffect Effect)
    {
        public (string, int, bool) Key => (Task.Name, Effect.Column, Effect.IsPositive);
    }
}
