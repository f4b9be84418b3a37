using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>
/// All findings of an analysis: a headline, then prediction, then effects, then cautions.
/// </summary>
internal static class AnalysisFindings
{
    public const string OfOneDraw = "These findings are one draw of the randomization, and another seed gives others.";

    private const int MostMethodsOneByOne = 2;

    public static string[] Of(AnalysisResults results)
    {
        string?[] findings =
        [
            Sentences(Caveats.Of(results), PredictionFindings.Headline(results), Count(results)),
            .. PredictionFindings.Details(results),
            .. EffectFindings.Kept(results),
            .. AssociationFindings.OfPairs(results),
            SharingSummary.Finding(results),
            .. AssociationFindings.OfColumns(results),
            .. EffectFindings.Found(results),
            .. TermSummary.Findings(results),
            BuiltSummary.Meaning(results),
            EffectFindings.Contrasts(results),
            EffectFindings.Meaning(results),
            Chance(results),
            CalibrationSummary.Finding(results),
            OneDraw(results),
            Sentences(Others(results), UnlikeErrors(results)),
        ];
        return [.. findings.OfType<string>().Where(finding => finding.Length > 0)];
    }

    private static string Count(AnalysisResults results)
    {
        var main = results.Main();
        var selected = main.Selected().Length;
        if (selected == 0 && results.Built.SelectedSplines is [_, ..])
            return "";
        if (selected == 0)
        {
            var why = main.Method.SelectsInFullModel
                ? $"no {results.PredictorNoun()} stood out in any task, given the others"
                : $"at the penalty {Numbers.Short(main.Tuning[0].Chosen)} no {results.PredictorNoun()} entered any "
                    + "task’s model";
            return $"Nothing was selected: {why}. That does not show that the effects are 0.";
        }

        var found = results.Found().Length;
        var among = Wording.Count(selected, results.Selects() ? "selected coefficient" : "coefficient");
        var validity = main.IsValid ? "" : ", and with no allowance for the selection, which is invalid";
        return found == 0
            ? $"Of {among}, none is {results.FoundWord()} {results.Criterion()}{validity}."
            : $"Of {among}, {found:N0} {Are(found)} {results.FoundWord(found)} {results.Criterion()}{validity}.";
    }

    private static string? Chance(AnalysisResults results)
    {
        var (found, level) = (results.Found().Length, Numbers.Percent(results.Settings.Level));
        if (!results.IsAdjusted())
        {
            return found == 0 ? null : $"Ranges are {level} intervals. They hold one at a time: about "
                + $"{Numbers.Percent(results.Alpha())} of coefficients with no true effect are significant by chance.";
        }

        var lost = results.Main().Selected().Count(one => one.Interval.IsSignificant && !results.IsFound(one));
        return Sentences(
            results.Main().Coefficients.Length > 0 ? $"Ranges are {level} intervals, which hold one at a time." : null,
            lost == 0 ? null : $"{Wording.Count(lost, found > 0 ? "other coefficient" : "coefficient")} {Are(lost)} "
                + "significant before the adjustment, and not after it.");
    }

    private static string? OneDraw(AnalysisResults results)
    {
        var main = results.Main();
        if (!main.Method.IsRandomized)
            return null;
        if (results.OtherDraws is not { } other)
            return OfOneDraw;

        var times = main.Coefficients.Zip(other.TimesSelected).Where(pair => results.IsFound(pair.First));
        double[] counts = [.. times.Select(pair => (double)pair.Second)];
        var subject = counts.Length == 1 ? "the one that was found was" : "those that were found were";
        return counts.Length == 0 ? OfOneDraw
            : $"{OfOneDraw} With the same split and penalty, {subject} selected again in {Span(counts, Numbers.Plain)} "
                + $"of {other.Draws:N0} other draws; the table of coefficients has each count.";
    }

    private static string? UnlikeErrors(AnalysisResults results)
    {
        var names = results.Methods.ToLookup(
            method => results.Settings.ErrorsOf(method.Method) == ErrorModel.Robust, method => method.Label);
        return names.Count < 2 ? null
            : $"The standard errors are robust under {Wording.List(names[true])} and model-based under "
            + $"{Wording.List(names[false])}, which may account for a difference; noise.errors sets them for all.";
    }

    private static string? Others(AnalysisResults results)
    {
        var others = Array.FindAll(MethodComparison.Of(results), c => c.Task is null && !c.Method.IsMain);
        int Found(MethodComparison other) => other.Method.Coefficients.Count(results.IsFound);

        var valid = Array.FindAll(others, other => other.Method.IsValid && other.CommonSelected > 0);
        if (others.Length > MostMethodsOneByOne && valid.Length > 1)
        {
            var counts = Span(Array.ConvertAll(valid, other => (double)Found(other)), Numbers.Plain);
            var ratios = Span(Array.ConvertAll(valid, other => other.MedianRatio), ratio => Numbers.Fixed(ratio, 2));
            return $"For comparison, {Wording.List(valid.Select(other => other.Method.Shown()))} find {counts} "
                + $"{results.FoundWord(2)}, with intervals {ratios} times as long (medians).";
        }

        string Clause(MethodComparison other) => other.Selected == 0
            ? $"{other.Method.Shown()} selects nothing"
            : $"{other.Method.Shown()} finds {results.FoundCount(Found(other))} among {other.Selected:N0}"
                + (other.CommonSelected > 0
                    ? $", with intervals a median {Numbers.Fixed(other.MedianRatio, 2)} times as long"
                    : "");
        return others.Length == 0 ? null : $"For comparison, {string.Join("; ", others.Select(Clause))}.";
    }
}
