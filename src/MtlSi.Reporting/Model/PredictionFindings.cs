using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences on which outcomes are predicted at all, and how well.</summary>
internal static class PredictionFindings
{
    public static string? Headline(AnalysisResults results)
    {
        var tested = Array.FindAll(results.Tasks, task => double.IsFinite(task.OverallP));
        var names = tested.ToLookup(results.IsPredicted, task => task.Name);
        var beyond = results.Covariates.Length + results.Kept.Length > 0 ? " beyond what is adjusted for" : "";
        if (tested.Length == 0)
            return null;
        if (results.HasManyTasks())
        {
            return $"The outcome is predicted{beyond} in {names[true].Count():N0} of {tested.Length:N0} "
                + $"{results.TaskNoun()}.";
        }

        string[] lacking = [.. results.WithoutEvidence().Select(task => task.Name)];
        string[] failing = [.. tested.Where(results.FailsOnHeldOutRows).Select(task => task.Name)];
        string[] partly = [.. names[false].Except(lacking).Except(failing)];
        var others = Sentences(
            failing.Length == 0 ? null
                : $"For {Wording.List(failing)} the overall test finds something, but the fit does not predict "
                + "held-out rows.",
            partly.Length == 0 ? null
                : $"For {Wording.List(partly)} the overall test shows nothing, but single effects stand out.");
        if (!names[true].Any())
        {
            var none = lacking.Length == 0 ? null : $"There is no evidence that {AnyOf(lacking)} is predicted{beyond}.";
            return Sentences(none, others);
        }

        var predicted = $"{Wording.List(names[true])} {Are(names[true].Count())} predicted{beyond}"
            + (lacking.Length > 0 ? $"; there is no evidence that {AnyOf(lacking)} is." : ".");
        return Sentences(predicted, others);
    }

    public static IEnumerable<string?> Details(AnalysisResults results) =>
        results.HasManyTasks() ? [OfMany(results)] : results.Tasks.Select(task => OfOne(results, task));

    /// <summary>"0.72 (0.68 to 0.76)", or the value alone where it has no limits.</summary>
    public static string InWords(Ranged score) => Numbers.Fixed(score.Value, 2)
        + (double.IsFinite(score.Lower)
            ? $" ({Numbers.Fixed(score.Lower, 2)} to {Numbers.Fixed(score.Upper, 2)})" : "");

    private static string AnyOf(IEnumerable<string> names) => names.ToArray() is [_, .., var last] all
        ? $"{string.Join(", ", all[..^1])} or {last}"
        : names.First();

    private static string? OfOne(AnalysisResults results, TaskResults task)
    {
        var score = Array.Find(results.Main().Test, score => score.Task == task.Name);
        var accuracy = score is null ? null : Accuracy(results, task, score);
        if (double.IsNaN(task.OverallP))
            return accuracy is null ? null : $"For {task.Name}, {accuracy}.";

        var p = task.OverallP <= 1.0 / (1 + OverallTest.Flips)
            ? $"overall p\u00A0=\u00A0{Numbers.PValue(task.OverallP)}, the least possible"
            : $"overall p\u00A0=\u00A0{Numbers.PValue(task.OverallP)}";
        var verdict = results.IsPredicted(task) ? $"{task.Name} is predicted"
            : results.FailsOnHeldOutRows(task) ? $"{task.Name} passes the overall test, but is not predicted"
            : results.WithoutEvidence().Contains(task) ? $"There is no evidence that {task.Name} is predicted"
            : $"The overall test does not show that {task.Name} is predicted, though a single effect stands out";
        return accuracy is null ? $"{verdict}: {p}." : $"{verdict}: {p}; {accuracy}.";
    }

    private static string? Accuracy(AnalysisResults results, TaskResults task, TestResult score)
    {
        var (_, r, auc, deviance) = score.Accuracy;
        var adjusted = results.Covariates.Length + results.Kept.Length > 0;
        var measure = task.Family switch
        {
            Family.Binomial when double.IsFinite(auc.Value) => $"AUC\u00A0=\u00A0{InWords(auc)}"
                + (adjusted ? $", covariates included, and r\u00A0=\u00A0{InWords(r)} beyond them" : ""),
            Family.Poisson when double.IsFinite(deviance.Value) =>
                $"deviance\u00A0=\u00A0{InWords(deviance)} of that of the {(adjusted ? "covariates" : "mean")} alone",
            _ => double.IsFinite(r.Value) ? $"r\u00A0=\u00A0{InWords(r)}" : null,
        };
        return measure is null ? null
            : results.CrossValidation is null ? $"on {Wording.Count(score.Observed.Length, "test row")}, {measure}"
            : $"cross-validated {measure}";
    }

    private static string OfMany(AnalysisResults results)
    {
        var r = Quantiles.Sorted(results.Main().Test.Select(score => score.R));
        var without = results.WithoutEvidence();
        var kind = results.CrossValidation is null ? "r on the test rows" : "cross-validated r";
        return Sentences(
            results.Tasks.Any(task => double.IsFinite(task.OverallP))
                ? $"“Predicted” means an overall p of at most {Numbers.Plain(results.Alpha())}, one test at a time"
                    + (r.Length > 0 ? $", and a held-out r of at least {Discoveries.LeastCorrelation}." : ".")
                : null,
            without.Length == 0 ? null
                : $"There is no evidence of any effect in {without.Length:N0} of the {results.TaskNoun()} "
                + $"({Wording.List(without.Select(task => task.Name), 6)}).",
            r.Length == 0 ? null
                : $"The median {kind} is {Numbers.Fixed(Quantiles.OfSorted(r, 0.5), 2)}, and it ranges from "
                + $"{Span(r, value => Numbers.Fixed(value, 2))}.");
    }
}
