using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences on which outcomes are predicted at all, and how well.</summary>
internal static class PredictionFindings
{
    private const int MostNamed = 4;

    private enum Verdict
    {
        Predicted,
        FailsOnHeldOutRows,
        SingleEffects,
        ScoreAlone,
        NoEvidence,
    }

    public static string? Headline(AnalysisResults results)
    {
        var tested = Array.FindAll(results.Tasks, task => double.IsFinite(task.OverallP));
        if (tested.Length == 0)
            return null;
        var how = How(results, Wording.List([.. results.Kept, .. results.Covariates], MostNamed));
        if (results.HasManyTasks())
        {
            var count = $"{tested.Count(results.IsPredicted):N0} of {tested.Length:N0} {results.TaskNoun()}";
            return $"There is evidence that the outcome is predicted{how} in {count}.";
        }

        var names = tested.ToLookup(task => VerdictOn(results, task), task => task.Name);
        string? For(Verdict verdict, string words) =>
            names[verdict].Any() ? $"For {Wording.List(names[verdict])} the overall test {words}." : null;
        string[] predicted = [.. names[Verdict.Predicted]];
        string[] lacking = [.. names[Verdict.NoEvidence]];
        var first = (predicted, lacking) switch
        {
            ([], []) => null,
            ([], _) => $"There is no evidence that {AnyOf(lacking)} is predicted{how}.",
            _ => $"{Wording.List(predicted)} {Are(predicted.Length)} predicted{how}"
                + (lacking is [] ? "." : $"; there is no evidence that {AnyOf(lacking)} is."),
        };
        return Sentences(
            first,
            For(Verdict.FailsOnHeldOutRows, "finds something, but the fit does not predict held-out rows"),
            For(Verdict.SingleEffects, "is not significant, but single effects stand out"),
            For(Verdict.ScoreAlone, "is not significant, but the fit predicts held-out rows"));
    }

    public static IEnumerable<string?> Details(AnalysisResults results) =>
        results.HasManyTasks() ? [OfMany(results)] : results.Tasks.Select(task => OfOne(results, task));

    /// <summary>"0.72 (0.68 to 0.76)", or the value alone where it has no limits.</summary>
    public static string InWords(Ranged score) => Numbers.Fixed(score.Value, 2)
        + (score.Upper > score.Lower
            ? $" ({Numbers.Fixed(score.Lower, 2)} to {Numbers.Fixed(score.Upper, 2)})" : "");

    /// <summary>Whether a task is predicted, in a word.</summary>
    public static string InBrief(AnalysisResults results, TaskResults task) => double.IsNaN(task.OverallP)
        ? Numbers.Missing
        : VerdictOn(results, task) switch
        {
            Verdict.Predicted => "yes",
            Verdict.NoEvidence => "not shown",
            _ => "unclear",
        };

    private static Verdict VerdictOn(AnalysisResults results, TaskResults task) =>
        results.IsPredicted(task) ? Verdict.Predicted
        : results.FailsOnHeldOutRows(task) ? Verdict.FailsOnHeldOutRows
        : !results.WithoutSupport().Contains(task) ? Verdict.SingleEffects
        : results.ScoresWell(task) ? Verdict.ScoreAlone
        : Verdict.NoEvidence;

    // A verdict is on the components alone, and says nothing of what is adjusted for.
    private static string How(AnalysisResults results, string adjustedFor)
    {
        var components = results.ExplainedVariance.Length;
        return (components > 0 ? $" by the {Wording.Count(components, "component")}" : "")
            + (results.AdjustsForAnything() ? $" beyond {adjustedFor}" : "");
    }

    private static string AnyOf(IEnumerable<string> names) => names.ToArray() is [_, .., var last] all
        ? $"{string.Join(", ", all[..^1])} or {last}"
        : names.First();

    private static string? OfOne(AnalysisResults results, TaskResults task)
    {
        var score = Array.Find(results.Main().Test, score => score.Task == task.Name);
        var accuracy = score is null ? null : Accuracy(results, task, score);
        if (double.IsNaN(task.OverallP))
            return accuracy is null ? null : $"For {task.Name}, {accuracy}.";

        var relation = task.OverallP < 0.001 ? "" : "=\u00A0";
        var name = results.Tasks.Length > 1 ? "adjusted overall p" : "overall p";
        var p = $"{name}\u00A0{relation}{Numbers.PValue(task.OverallP)}";
        var notShown = $"The overall test does not show that {task.Name} is predicted";
        var verdict = VerdictOn(results, task) switch
        {
            Verdict.Predicted => $"{task.Name} is predicted",
            Verdict.FailsOnHeldOutRows => $"{task.Name} passes the overall test, but the fit does not predict it",
            Verdict.SingleEffects => $"{notShown}, though a single effect stands out",
            Verdict.ScoreAlone => $"{notShown}, though its held-out score suggests so",
            Verdict.NoEvidence =>
                $"There is no evidence that {task.Name} is predicted{How(results, results.AdjustedFor())}",
        };
        return accuracy is null ? $"{verdict}: {p}." : $"{verdict}: {p}; {accuracy}.";
    }

    private static string? Accuracy(AnalysisResults results, TaskResults task, TestResult score)
    {
        var (_, r, auc, deviance) = score.Accuracy;
        var adjusted = results.AdjustsForAnything();
        var measure = task.Family switch
        {
            { HasEvent: true } or { IsRanked: true } when double.IsFinite(auc.Value) =>
                $"{(task.Family.IsRanked ? "concordance" : "AUC")}\u00A0=\u00A0{InWords(auc)}"
                + (adjusted ? $", covariates included, and r\u00A0=\u00A0{InWords(r)} beyond them" : ""),
            { HasEvent: false, IsLinear: false } when double.IsFinite(deviance.Value) =>
                $"deviance\u00A0=\u00A0{InWords(deviance)} of that of the {(adjusted ? "covariates" : "mean")} alone",
            _ when double.IsFinite(r.Value) => $"r\u00A0=\u00A0{InWords(r)}{(adjusted ? " after adjustment" : "")}",
            _ => null,
        };
        if (measure is not null && results.ComparesModels())
            measure += Gain(results, task, score.Accuracy);
        if (measure is not null && score.Accuracy.DecidingRow is { RWithout: var without })
            measure += $", but one row decides the score, and without it r\u00A0=\u00A0{Numbers.Fixed(without, 2)}";
        return measure is null ? null
            : results.CrossValidation is null ? $"on {Wording.Count(score.Observed.Length, "test row")}, {measure}"
            : $"cross-validated {measure}";
    }

    private static string? Gain(AnalysisResults results, TaskResults task, Accuracy accuracy)
    {
        var isPaired = task.IsScoredByPairs();
        var whole = isPaired || double.IsNaN(accuracy.R2.Value) ? null : $"; R²\u00A0=\u00A0{InWords(accuracy.R2)}";
        var gain = isPaired ? accuracy.AucGain : accuracy.R2Gain;
        if (!results.AdjustsForAnything() || double.IsNaN(gain.Value))
            return whole;
        var adds = $"the {results.PredictorNoun()}s add {InWords(gain)}";
        return isPaired
            ? $"; {adds} to the {task.ScoreName()} of the covariates"
            : $"; R²\u00A0=\u00A0{Numbers.Fixed(accuracy.R2.Value, 2)}, of which {adds}";
    }

    private static string OfMany(AnalysisResults results)
    {
        var r = Quantiles.Sorted(results.Main().Test.Select(score => score.R));
        var without = results.WithoutEvidence();
        var kind = results.CrossValidation is null ? "r on the test rows" : "cross-validated r";
        return Sentences(
            results.Tasks.Any(task => double.IsFinite(task.OverallP))
                ? $"“Predicted” means an overall p of at most {Numbers.Plain(results.Alpha())} after Holm’s adjustment"
                    + (r.Length > 0 ? $", and a held-out r of at least {Discoveries.LeastCorrelation}." : ".")
                : null,
            without.Length == 0 ? null
                : $"There is no evidence that it is predicted in {without.Length:N0} of the {results.TaskNoun()} "
                + $"({Wording.List(without.Select(task => task.Name), 6)}), which does not show that it is not.",
            r.Length == 0 ? null
                : $"The median {kind} is {Numbers.Fixed(Quantiles.OfSorted(r, 0.5), 2)}, and it ranges from "
                + $"{Span(r, value => Numbers.Fixed(value, 2))}.");
    }
}
