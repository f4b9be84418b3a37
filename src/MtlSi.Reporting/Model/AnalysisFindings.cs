using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences that open an analysis's report, the most important first.</summary>
internal static class AnalysisFindings
{
    private const int MostTasksOneByOne = 6;
    private const int MostMethodsOneByOne = 2;
    private const int MostContrasts = 4;

    public static string[] Of(AnalysisResults results)
    {
        var main = results.Main();
        string?[] findings = main.Coefficients.Length == 0 ? [Nothing(results), Others(results)] :
        [
            Headline(results),
            .. results.Tasks.Length <= MostTasksOneByOne ? results.Tasks.Select(task => Task(results, task.Name)) : [ManyTasks(results)],
            Sharing(results), Contrasts(main), Networks(results), Multiplicity(results), Others(results),
        ];
        return [.. findings.OfType<string>().Where(finding => finding.Length > 0)];
    }

    private static string Nothing(AnalysisResults results) =>
        $"Nothing was selected: at the penalty {Numbers.Short(results.Main().Tuning[0].Chosen)} no {results.PredictorNoun()} "
        + "entered any task's model, so there are no intervals. This is a valid result, though it does not show that the effects are 0.";

    private static string Headline(AnalysisResults results)
    {
        var (main, level) = (results.Main(), Numbers.Percent(results.Settings.Level));
        var (count, selected) = (Significant(main.Coefficients).Length, Wording.Count(main.Coefficients.Length, "selected coefficient"));
        var allowing = main.IsValid ? "after allowing for the selection" : "with no allowance for the selection, which is invalid";
        return count == 0
            ? $"No coefficient is significant: {main.Coefficients.Length:N0} {(main.Coefficients.Length == 1 ? "was" : "were")} selected, "
                + $"but no {level} interval leaves out 0 {allowing}."
            : $"{count:N0} of {selected} {Are(count)} significant: "
                + (count == 1 ? $"its {level} interval leaves" : $"their {level} intervals leave") + $" out 0 {allowing}.";
    }

    private static string Task(AnalysisResults results, string task)
    {
        var selected = Array.FindAll(results.Main().Coefficients, c => c.Task == task);
        if (selected.Length == 0)
            return $"For {task}, nothing was selected.";
        var clearest = Significant(selected).OrderBy(c => c.Interval.PValue)
            .ThenByDescending(c => Math.Abs(c.Interval.Estimate) / (c.Interval.Upper - c.Interval.Lower))
            .Select(c => $"{c.Predictor}\u00A0({(c.Interval.Lower > 0 ? '+' : '−')})").ToArray();
        var score = Array.Find(results.Main().Test, score => score.Task == task && double.IsFinite(score.R));
        return Sentences(
            $"For {task}, {clearest.Length:N0} of {selected.Length:N0} "
                + $"{Are(clearest.Length)} significant"
                + (clearest.Length == 0 ? "." : $"{(clearest.Length > 3 ? ", most clearly" : ":")} {Wording.List(clearest.Take(3))}."),
            score is null ? null : $"On {Wording.Count(score.Observed.Length, "test row")}, r\u00A0=\u00A0{Numbers.Fixed(score.R, 2)}.");
    }

    private static string ManyTasks(AnalysisResults results)
    {
        var byTask = Significant(results.Main().Coefficients).GroupBy(c => c.Task).OrderByDescending(task => task.Count()).ToArray();
        var r = Quantiles.Sorted(results.Main().Test.Select(score => score.R));
        return Sentences(
            byTask.Length == 0 ? null
                : $"{byTask.Length:N0} of {results.Tasks.Length:N0} tasks {(byTask.Length == 1 ? "has" : "have")} a significant "
                + $"coefficient, led by {Wording.List(byTask.Take(3).Select(task => $"“{task.Key}” with {task.Count():N0}"))}.",
            r.Length == 0 ? null : $"On the test rows the median r over tasks is {Numbers.Fixed(Quantiles.OfSorted(r, 0.5), 2)} "
                + $"({Span(r, x => Numbers.Fixed(x, 2))}).");
    }

    private static string? Sharing(AnalysisResults results)
    {
        var signals = results.SignalsByPredictor().Where(predictor => Significant([.. predictor]).Length > 0).ToArray();
        if (results.Tasks.Length < 2 || signals.Length == 0)
            return null;
        var shared = signals.Where(predictor => Significant([.. predictor]).Length > 1).Select(predictor => predictor.Key).ToArray();
        var (noun, alone) = (results.PredictorNoun(), signals.Length - shared.Length);
        return shared.Length == 0
            ? $"No {noun} is significant for more than one task."
            : $"{Wording.Count(shared.Length, noun)} {Are(shared.Length)} significant for more than one task "
                + $"({Wording.List(shared, shared.Length > 8 ? 6 : 8)})"
                + (alone > 0 ? $", and {alone:N0} for one alone." : ".");
    }

    private static string? Contrasts(MethodResults main) => main.Contrasts.Length > MostContrasts
        ? $"Of {main.Contrasts.Length} contrasts, {main.Contrasts.Count(c => c.Interval is not null)} can be estimated; "
            + $"the interval leaves out 0 for {main.Contrasts.Count(c => c.Interval?.IsSignificant == true)}."
        : Sentences([.. main.Contrasts.Select(c => $"The contrast {c.Name} is {c.Interval?.InWords() ?? "not estimable"}.")]);

    private static string? Networks(AnalysisResults results)
    {
        var means = results.Connectomes.SelectMany(map => map.NetworkMeans).ToArray();
        var count = means.Count(mean => mean.Interval.IsSignificant);
        return means.Length == 0 ? null
            : $"On the connectome, {count:N0} of {Wording.Count(means.Length, "network-pair mean")} {Are(count)} significant.";
    }

    private static string? Multiplicity(AnalysisResults results)
    {
        var (coefficients, alpha) = (results.Main().Coefficients, 1 - results.Settings.Level);
        if (Significant(coefficients).Length == 0)
            return null;
        var kept = coefficients.Count(c => c.PAdjusted < alpha);
        string After(string adjustment) =>
            $"After {adjustment}, {Wording.Count(kept, "coefficient")} {(kept == 1 ? "has" : "have")} "
            + $"p below {Numbers.Plain(alpha)}.";
        return results.Settings.Adjust switch
        {
            Adjustment.None => $"Intervals hold one at a time: about {Numbers.Percent(alpha)} of selected "
                + "coefficients with no true effect are significant by chance.",
            Adjustment.Holm => After("Holm’s adjustment within each task"),
            Adjustment.Bh => After("Benjamini and Hochberg’s adjustment within each task"),
            Adjustment.Fdr => After("adjustment for the false discovery rate"),
        };
    }

    private static string? Others(AnalysisResults results)
    {
        var others = Array.FindAll(MethodComparison.Of(results), c => c.Task is null && !c.Method.IsMain);
        if (others.Length > MostMethodsOneByOne && Array.FindAll(others, c => c.Method.IsValid && c.CommonSelected > 0) is [_, _, ..] valid)
        {
            return $"For comparison, {Wording.List(valid.Select(c => c.Method.Shown()))} find "
                + $"{Span(Array.ConvertAll(valid, c => (double)c.Significant), Numbers.Plain)} significant, with intervals "
                + $"{Span(Array.ConvertAll(valid, c => c.MedianRatio), ratio => Numbers.Fixed(ratio, 2))} times as long (medians).";
        }

        var clauses = others.Select(c => c.Selected == 0
            ? $"{c.Method.Shown()} selects nothing"
            : $"{c.Method.Shown()} finds {c.Significant:N0} of {c.Selected:N0} significant"
                + (c.CommonSelected > 0 ? $", with intervals a median {Numbers.Fixed(c.MedianRatio, 2)} times as long" : ""));
        return others.Length == 0 ? null : $"For comparison, {string.Join("; ", clauses)}.";
    }

    private static CoefficientResult[] Significant(CoefficientResult[] coefficients) =>
        Array.FindAll(coefficients, c => c.Interval.IsSignificant);
}
