using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences that give effects: of kept predictors, discoveries and contrasts.</summary>
internal static class EffectFindings
{
    private const int MostPredictors = 6;
    private const int MostContrasts = 4;
    private const int MostNeighbours = 3;

    public static IEnumerable<string> Kept(AnalysisResults results)
    {
        var kept = results.Main().Coefficients.Where(one => one.IsKept).GroupBy(one => one.Predictor).ToArray();
        foreach (var predictor in kept.Take(MostPredictors))
        {
            var effects = results.HasManyTasks()
                ? $"{predictor.Key} (kept) is {Signs(results, [.. predictor.Where(results.StandsOut)])}, counting the "
                    + $"significant intervals. {Typical(results, [.. predictor])}"
                : $"{predictor.Key} (kept){Per(results, predictor.First())}: {Effects(results, predictor)}.";
            yield return Sentences(effects, Caveats.About(results, predictor));
        }

        if (kept.Length > MostPredictors)
            yield return "The table of coefficients has "
                + $"{Wording.Count(kept.Length - MostPredictors, "more kept predictor")}.";
    }

    public static IEnumerable<string> Found(AnalysisResults results)
    {
        var found = results.ByPredictor().Select(predictor => predictor.Where(results.IsFound).ToArray())
            .TakeWhile(coefficients => coefficients.Length > 0).ToArray();
        var shown = found.Length <= MostPredictors + 1 ? found.Length : MostPredictors;
        foreach (var coefficients in found[..shown])
        {
            var more = ComponentSummary.Finding(results, coefficients[0].Predictor) ?? StandingIn(coefficients);
            yield return Sentences(OfPredictor(results, coefficients), Caveats.About(results, coefficients), more);
        }

        if (shown < found.Length)
        {
            var rest = found[shown..].Select(coefficients => coefficients[0].Predictor);
            var count = found.Length - shown;
            yield return $"{Wording.Count(count, $"more {results.PredictorNoun()}")} are {results.FoundWord(count)}: "
                + $"{Wording.List(rest, 8)}.";
        }
    }

    /// <summary>The kept predictors or else the discoveries, the clearest first, in a sentence each.</summary>
    public static IEnumerable<string> InBrief(AnalysisResults results, bool ofKept)
    {
        var kept = results.Main().Coefficients.Where(one => one.IsKept).GroupBy(one => one.Predictor, (_, all) => all)
            .OrderBy(all => all.Min(one => one.Interval.PValue));
        var found = results.ByPredictor().Select(predictor => predictor.Where(results.IsFound));
        foreach (var own in (ofKept ? kept : found).Select(all => all.ToArray()).TakeWhile(all => all is not []))
        {
            var name = own[0].Predictor + (ofKept ? " (kept)" : "");
            var effects = results.HasManyTasks() && own.Length > 2
                ? $"{name} is clearly {Signs(results, [.. own.Where(results.StandsOut)])}"
                : $"{name}{Per(results, own[0])}: {Effects(results, own)}";
            string?[] cautions = [Caveats.Troubles(results, own), Neighbours(own) is { } other ? $"it {other}" : null];
            yield return effects
                + (cautions.OfType<string>().ToArray() is [_, ..] all ? $"; but {string.Join(", and ", all)}." : ".");
        }
    }

    public static string Contrasts(AnalysisResults results)
    {
        var contrasts = results.Main().Contrasts;
        if (contrasts.Length > MostContrasts)
        {
            var significant = contrasts.Count(one => one.Interval?.IsSignificant == true);
            return $"Of {contrasts.Length} contrasts, {contrasts.Count(one => one.Interval is not null)} can be "
                + $"estimated and {significant} {Are(significant)} significant, with no adjustment for their number.";
        }

        return Sentences([.. contrasts.Select(contrast => OfContrast(results, contrast))]);
    }

    /// <summary>What the effects above are adjusted for, after the reason for a method that was not named.</summary>
    public static string? Meaning(AnalysisResults results, bool isBrief = false)
    {
        var (main, reason) = (results.Main(), results.Settings.Reason);
        if (reason is null && !main.Coefficients.Any(results.StandsOut))
            return null;
        var each = reason is null ? "Each" : $"The method is {main.Label}, since {reason}, and each";
        var effect = results.Questions.Associations is null ? "effect" : "coefficient";
        var nouns = $"{results.PredictorNoun()}s";
        var covariates = results.AdjustsForAnything() ? $" and for {results.AdjustedFor()}" : "";
        if (results.Settings.Target == TargetKind.Full || !results.Selects())
            return $"{each} {effect} is an association, adjusted for all other {nouns}{covariates}.";
        var confounders = SelectionMethods.AddsConfounders(results) ? ", for those that predict a kept term," : "";
        return $"{each} {effect} is an association, adjusted for its task’s other selected {nouns}"
            + $"{confounders}{covariates}"
            + (results.ExplainedVariance.Length > 0
                ? "."
                : $"{(isBrief ? ", so it" : ". It")} may stand in for a correlated predictor that was not selected.");
    }

    private static string? StandingIn(CoefficientResult[] found) => Neighbours(found) is { } may ? $"It {may}." : null;

    private static string? Neighbours(CoefficientResult[] found)
    {
        var closest = found.SelectMany(one => one.Neighbours).OrderByDescending(one => Math.Abs(one.Correlation));
        string[] named =
        [
            .. closest.DistinctBy(one => one.Name).Take(MostNeighbours)
                .Select(one => $"{one.Name} (r = {Numbers.Fixed(one.Correlation, 2)})"),
        ];
        return named is [] ? null : $"may stand in for {string.Join(" or ", named)}";
    }

    private static string OfPredictor(AnalysisResults results, CoefficientResult[] found)
    {
        var name = found[0].Predictor;
        if (results.HasManyTasks() && found.Length > 2)
        {
            // The median of the discoveries alone would overstate the effect.
            var all = Array.FindAll(results.Main().Coefficients, one => one.Predictor == name);
            return $"{name} is {results.FoundWord()}: {Signs(results, found)}. {Typical(results, all)}";
        }

        var shared = found.Length > 1 ? $" for {found.Length:N0} {results.TaskNoun()}" : "";
        return $"{name} is {results.FoundWord()}{shared}{Per(results, found[0])}: {Effects(results, found)}.";
    }

    // An indicator's name says what it is set against.
    private static string Per(AnalysisResults results, CoefficientResult coefficient, string lead = ", ") =>
        results.Baselines.ContainsKey(coefficient.Predictor) ? ""
        : results.Built.Columns.GetValueOrDefault(coefficient.Predictor) is { IsIndicator: true } ? ""
        : results.ShownSd(coefficient) is not { } sd ? $"{lead}per unit"
        : results.IsComponent(coefficient) ? $"{lead}per SD"
        : $"{lead}per SD of {Numbers.Short(sd)}";

    private static Effect EffectOf(AnalysisResults results, CoefficientResult coefficient) =>
        Effect.Of(coefficient.Interval, results.Task(coefficient.Task).Scale, results.ShownSd(coefficient) ?? 1);

    private static string Effects(AnalysisResults results, IEnumerable<CoefficientResult> coefficients) =>
        string.Join("; ", coefficients.Select(coefficient =>
        {
            var task = results.Task(coefficient.Task);
            var effect = EffectOf(results, coefficient);
            var where = results.Settings.By is { } column ? $"in {column} {task.Name}" : task.Where();
            return $"{effect.Signed(task)} {where}";
        }));

    private static string Signs(AnalysisResults results, CoefficientResult[] coefficients)
    {
        var positive = coefficients.Count(one => one.Interval.IsPositive());
        var negative = coefficients.Length - positive;
        var all = $"of {results.Tasks.Length:N0} {results.TaskNoun()}";
        return positive >= negative
            ? $"positive in {positive:N0} {all} and negative in {(negative == 0 ? "none" : $"{negative:N0}")}"
            : $"negative in {negative:N0} {all} and positive in {(positive == 0 ? "none" : $"{positive:N0}")}";
    }

    // Effects on different responses have different units, and so no median.
    private static string? Typical(AnalysisResults results, CoefficientResult[] coefficients)
    {
        if (results.Settings.By is null)
        {
            var clearest = coefficients.MinBy(coefficient => coefficient.Interval.PValue)!;
            return $"The clearest{Per(results, clearest)}: {Effects(results, [clearest])}.";
        }

        var task = results.Tasks[0] with { Name = results.Tasks[0].Response };
        var step = results.ShownSd(coefficients[0]) ?? 1;
        var effects = coefficients.Select(one => Effect.Of(one.Interval, task.Scale, step));
        var estimates = Quantiles.Sorted(effects.Select(effect => effect.Estimate));
        var per = Per(results, coefficients[0], lead: " ");
        return $"Over the {coefficients.Length:N0} whose model holds it, the median {task.Measure()}{per} is "
            + $"{Numbers.Short(Quantiles.OfSorted(estimates, 0.5))}, with a range of {Span(estimates, Numbers.Short)}.";
    }

    public static string OfContrast(AnalysisResults results, ContrastResult contrast)
    {
        if (contrast.Interval is null)
            return $"The contrast “{contrast.Name}” is not estimable.";
        var (scale, name) = results.ScaleOf(contrast);
        var remark = name == EffectScale.Difference.Measure ? "" : $" ({name})";
        return $"The contrast “{contrast.Name}”{remark} is {Effect.Of(contrast.Interval, scale).InWords()}.";
    }
}
