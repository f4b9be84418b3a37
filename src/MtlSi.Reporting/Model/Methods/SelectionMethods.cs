using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences of the Methods on the noise levels, the selection and its penalty.</summary>
internal static class SelectionMethods
{
    public static string Of(AnalysisResults results)
    {
        var choice = results.Settings.Reason is { } reason
            ? $"A rule that looks only at the design chose the method {results.Main().Label}, since {reason}."
            : null;
        if (results.Selects() && !results.Main().Method.SelectsInFullModel)
            return Sentences(choice, OfLasso(results), Widening(results));
        var model = results.Selects() ? "Each" : "There was no selection and no penalty: each";
        return Sentences(
            choice,
            $"{model} task’s model held all {results.PredictorNoun()}s.",
            results.Settings.Errors == ErrorModel.Robust ? null : Noise(results));
    }

    /// <summary>Null unless the lasso is there only to predict, and a score rests on it.</summary>
    public static string? ForPredictions(AnalysisResults results) =>
        results.Main() is { Method.SelectsInFullModel: true, Test: [_, ..] }
            ? Sentences("Predictions came from a separate, sparse fit.", OfLasso(results))
            : null;

    public static bool AddsConfounders(AnalysisResults results) =>
        results.Main().Method is DirectMethod && results.Settings.Fit.Selection.Confounders && results.Kept is [_, ..];

    private static string OfLasso(AnalysisResults results) =>
        Sentences(Noise(results), Selection(results), FamilyMethods.Selection(results), Tuning(results));

    private static string Widening(AnalysisResults results) => Sentences(
        results.Main().Method is DirectMethod && results.Settings.Fit.Selection.Terms == TermsSetting.Whole
            && results.ExplainedVariance is []
            ? "A term with several columns entered a model whole if one of them was selected."
            : null,
        AddsConfounders(results)
            ? $"Each model also held the {results.PredictorNoun()}s that the scaled lasso of {Reference.ScaledLasso} "
                + $"picked for a kept term, after {Reference.DoubleSelection}."
            : null);

    private static string Noise(AnalysisResults results)
    {
        var sources = results.Tasks.GroupBy(task => task.NoiseSource).ToArray();
        var ways = sources.Select(tasks => tasks.Key switch
        {
            NoiseSource.Given => "set in advance",
            NoiseSource.LeastSquares => $"estimated by least squares on all {results.PredictorNoun()}s",
            NoiseSource.ScaledLasso =>
                $"estimated by least squares on the support of the scaled lasso of {Reference.ScaledLasso}",
        } + (sources.Length > 1 ? $" for {Wording.List(tasks.Select(task => task.Name), 5)}" : ""));
        var settings = results.Settings;
        var allowsForClusters = results.Selects() && results.Main().Method.UsesJackknife
            && settings.Errors == ErrorModel.Robust && settings.Fit.Noise.Cluster is not null;
        return $"The noise standard deviation was {Wording.List(ways)}"
            + (allowsForClusters ? ", and for the selection was raised by any design effect of the clusters." : ".");
    }

    private static string Selection(AnalysisResults results)
    {
        var (noun, selection) = (results.PredictorNoun(), results.Settings.Fit.Selection);
        var method = results.Main().Method;
        var how = method.IsRandomized
            ? $"randomized multi-task lasso of {Reference.MultiTask}, with Gaussian randomization of scale "
                + Numbers.Plain(method.Selecting(selection)!.V)
                + (selection.Draws is not null ? " (its draws read from a file)" : "")
            : $"multi-task lasso of {Reference.MultiTask}, with no added noise";
        var ridge = results.Settings.Ridge > 0
            ? $"a ridge term of {Numbers.Plain(results.Settings.Ridge)}"
            : "no ridge term";
        return $"With {noun}s scaled to unit norm and responses to unit noise, we selected {noun}s by the {how} and "
            + $"{ridge}.";
    }

    private static string Tuning(AnalysisResults results)
    {
        var (_, chosen, points) = results.Main().Tuning[0];
        var selection = results.Settings.Fit.Selection;
        if (points.Length <= 1 && selection.Penalty is AutoPenalty)
        {
            return $"The penalty, {Numbers.Short(chosen)}, was not tuned but came from the formula "
                + $"max(0.5, 0.25 log(pK)), for p {results.PredictorNoun()}s and K tasks"
                + (results.Main().Method.IsRandomized ? ", times the standard deviation of a randomized score." : ".");
        }

        if (points.Length <= 1)
            return $"The penalty was fixed at {Numbers.Plain(chosen)}.";
        var goal = selection.Tune.Metric == TuningMetric.R
            ? "highest correlation with the validation responses"
            : "least relative squared error on the validation rows";
        var rule = selection.Tune.Predict == PredictionRule.Estimate
            ? "the selective maximum-likelihood estimate"
            : "least squares on the selected model";
        return $"The penalty, {Numbers.Short(chosen)}, was chosen among {points.Length} values from "
            + $"{Span(Array.ConvertAll(points, point => point.Penalty), Numbers.Plain)} for the {goal}"
            + (results.Tasks.Length > 1 ? ", averaged over tasks" : "") + $", predicting with {rule}.";
    }
}
