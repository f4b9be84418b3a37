using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences that give effects: of kept predictors, discoveries, contrasts and network pairs.</summary>
internal static class EffectFindings
{
    private const int MostPredictors = 6;
    private const int MostContrasts = 4;
    private const int MostPairs = 4;

    public static IEnumerable<string> Kept(AnalysisResults results)
    {
        var kept = results.Main().Coefficients.Where(one => one.IsKept).GroupBy(one => one.Predictor).ToArray();
        foreach (var predictor in kept.Take(MostPredictors))
        {
            yield return results.HasManyTasks()
                ? $"{predictor.Key} (kept) is {Signs(results, [.. predictor.Where(results.StandsOut)])}, counting the "
                    + $"intervals that leave out no effect. {Typical(results, [.. predictor])}"
                : $"{predictor.Key} (kept){Per(results, predictor.First())}: {Effects(results, predictor)}.";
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
            var makeUp = ComponentSummary.Finding(results, coefficients[0].Predictor);
            yield return Sentences(OfPredictor(results, coefficients), makeUp);
        }

        if (shown < found.Length)
        {
            var rest = found[shown..].Select(coefficients => coefficients[0].Predictor);
            var count = found.Length - shown;
            yield return $"{Wording.Count(count, $"more {results.PredictorNoun()}")} are {results.FoundWord(count)}: "
                + $"{Wording.List(rest, 8)}.";
        }
    }

    public static string Contrasts(AnalysisResults results)
    {
        var contrasts = results.Main().Contrasts;
        if (contrasts.Length > MostContrasts)
        {
            return $"Of {contrasts.Length} contrasts, {contrasts.Count(one => one.Interval is not null)} can be "
                + "estimated; the interval leaves out no effect for "
                + $"{contrasts.Count(one => one.Interval?.IsSignificant == true)}.";
        }

        return Sentences([.. contrasts.Select(contrast => OfContrast(results, contrast))]);
    }

    public static IEnumerable<string> Networks(AnalysisResults results) =>
        results.Connectomes.Where(map => map.NetworkMeans.Length > 0).SelectMany(map => Networks(results, map));

    private static IEnumerable<string> Networks(AnalysisResults results, ConnectomeMap map)
    {
        var pairs = Wording.Count(map.NetworkMeans.Length / results.Tasks.Length, "network pair");
        var byTask = results.FoundPairs(map).GroupBy(mean => mean.Task)
            .OrderByDescending(task => task.Count()).ToArray();
        var source = results.Connectomes.Length > 1 ? $" of {map.Source}" : "";
        if (byTask.Length == 0)
            yield return $"Of {pairs}{source}, none has a mean effect for any task, after Holm’s adjustment for "
                + "their number.";

        foreach (var task in byTask.Take(MostPredictors))
        {
            var clearest = task.OrderBy(mean => mean.Interval.PValue)
                .Select(mean => $"{PairName(mean.NetworkA, mean.NetworkB)} {mean.Interval.InWords()}");
            yield return $"For {task.Key}, {task.Count():N0} of {pairs}{source} {(task.Count() == 1 ? "has" : "have")} "
                + "a mean effect after Holm’s adjustment for their number. In "
                + $"{results.Task(task.Key).LinearUnit()} per unit of an edge: {Wording.List(clearest, MostPairs)}.";
        }

        if (byTask.Length > MostPredictors)
            yield return $"networks.csv has the pairs of {Wording.Count(byTask.Length - MostPredictors, "more task")}.";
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
        : $"{lead}per {(results.ComponentSd(coefficient) is null ? "unit" : "SD")}";

    private static Effect EffectOf(AnalysisResults results, CoefficientResult coefficient) =>
        Effect.Of(coefficient.Interval, results.Task(coefficient.Task).Family, results.ComponentSd(coefficient) ?? 1);

    private static string Effects(AnalysisResults results, IEnumerable<CoefficientResult> coefficients) =>
        string.Join("; ", coefficients.Select(coefficient =>
        {
            var task = results.Task(coefficient.Task);
            var effect = EffectOf(results, coefficient);
            var where = results.Settings.By is { } column ? $"in {column} {task.Name}"
                : task.Family == Family.Binomial ? $"for {task.Event()}"
                : $"{(effect.IsRatio ? "for" : "in")} {task.Name}";
            var lead = effect.IsRatio ? $"{task.Family.Measure()} " : effect.Estimate > 0 ? "+" : "";
            return $"{lead}{effect.InWords()} {where}";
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
        var estimates = Quantiles.Sorted(coefficients.Select(one => EffectOf(results, one).Estimate));
        var per = Per(results, coefficients[0], lead: " ");
        return $"Over its {coefficients.Length:N0} estimates, the median {task.Measure()}{per} is "
            + $"{Numbers.Short(Quantiles.OfSorted(estimates, 0.5))}, with a range of {Span(estimates, Numbers.Short)}.";
    }

    private static string OfContrast(AnalysisResults results, ContrastResult contrast)
    {
        if (contrast.Interval is null)
            return $"The contrast “{contrast.Name}” is not estimable.";
        var (family, scale) = results.ScaleOf(contrast);
        var remark = scale == Family.Gaussian.Measure() ? "" : $" ({scale})";
        return $"The contrast “{contrast.Name}”{remark} is {Effect.Of(contrast.Interval, family).InWords()}.";
    }
}
