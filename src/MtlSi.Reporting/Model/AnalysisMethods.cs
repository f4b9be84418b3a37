using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The Methods paragraph of an analysis. Each sentence is written only where the run did what it says.</summary>
internal static class AnalysisMethods
{
    public static MethodsText Of(AnalysisResults results) => new(Sentences(
        Data(results), Split(results), Preprocessing(results), Noise(results), Selection(results), Tuning(results), Inference(results),
        Maps(results), Comparisons(results), $"We used MtlSi {results.Provenance.Version} with seed {results.Settings.Fit.Seed}."));

    private static string Data(AnalysisResults results) =>
        $"We regressed {Responses(results.Tasks)} on "
        + $"{Wording.Count(results.ColumnCount, "predictor")} in {Wording.Count(results.Rows.Analysed().Length, results.RowNoun())}"
        + (results.Settings.Where is { } where ? $" for which {where}." : ".");

    private static string Responses(TaskResults[] tasks) => tasks.Length > 1 && tasks.All(task => task.Response == tasks[0].Response)
        ? $"{tasks[0].Response} in {tasks.Length:N0} tasks ({Wording.List(tasks.Select(task => task.Name), 8)})"
        : $"{Wording.Count(tasks.Length, "response")} ({Wording.List(tasks.Select(Response), 8)})";

    private static string Response(TaskResults task) => task.Response == task.Name ? task.Name : $"{task.Name} = {task.Response}";

    private static string Split(AnalysisResults results)
    {
        var split = results.Settings.Fit.Split;
        var parts = results.Rows.Analysed();
        if (Array.TrueForAll(parts, part => part == "train"))
            return "All were used for training.";
        string? Share(string part, string use) => parts.Count(p => p == part) is > 0 and var count ? $"{count:N0} for {use}" : null;
        string?[] shares = [Share("train", "training"), Share("validation", "validation"), Share("test", "testing")];
        return $"They were divided {(split.Column is null ? "at random" : "beforehand")} into "
            + Wording.List(shares.OfType<string>())
            + (split is { Column: null, GroupBy: { } group } ? $", keeping those with the same {group} together." : ".");
    }

    private static string Preprocessing(AnalysisResults results) => Sentences(
        Imputing(results.Imputed),
        results.Covariates.Length == 0
            ? "Predictors and responses were centred on their training means."
            : $"Predictors and responses were adjusted for {Wording.List(results.Covariates, 20)} by least squares on the training rows.",
        results.ExplainedVariance.Length == 0 ? null
            : $"The predictors were {(results.Settings.Scale ? "scaled and " : "")}reduced to "
            + $"{Wording.Count(results.ExplainedVariance.Length, "principal component")} of the training rows, explaining "
            + $"{results.VarianceKept()} of their variance.");

    private static string? Imputing(ImputedColumn[] columns) => columns.Length == 0 ? null
        : $"Missing values in {Wording.Count(columns.Length, "column")} "
            + $"(at most {Numbers.Fixed(100 * columns[0].Share, 1)}% of one) "
            + "were replaced by the training mean, or by a level of their own in a factor"
            + (columns.Any(column => column.IsCovariate)
                ? ", and the missingness of covariates was adjusted for."
                : ".");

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
        var noise = results.Settings.Fit.Noise;
        var errors = results.Settings.Errors switch
        {
            ErrorModel.Robust when noise.Cluster is { } cluster =>
                $"Inference used a sandwich covariance, clustered by {cluster}.",
            ErrorModel.Robust =>
                $"Inference used a sandwich covariance, which allows the noise to differ between {results.RowNoun()}s.",
            ErrorModel.Correlated when results.HasCorrelatedErrors() =>
                "Correlations between the tasks’ errors were estimated from the residuals and allowed for.",
            ErrorModel.Correlated or ErrorModel.Independent =>
                results.Tasks.Length < 2 ? null : "Errors of different tasks were taken as independent.",
        };
        return Sentences($"The noise standard deviation was {Wording.List(ways)}.", errors);
    }

    private static string Selection(AnalysisResults results) =>
        $"With {results.PredictorNoun()}s scaled to unit norm and responses to unit noise, we selected {results.PredictorNoun()}s by the "
        + $"randomized multi-task lasso of {Reference.MultiTask}, with Gaussian randomization of scale {Numbers.Plain(results.Settings.Fit.Selection.V)}"
        + (results.Settings.Fit.Selection.Draws is not null ? " (its draws read from a file)" : "")
        + (results.Settings.Ridge > 0 ? $" and a ridge term of {Numbers.Plain(results.Settings.Ridge)}." : " and no ridge term.");

    private static string Tuning(AnalysisResults results)
    {
        var (_, chosen, points) = results.Main().Tuning[0];
        if (points.Length <= 1)
            return $"The penalty was fixed at {Numbers.Plain(chosen)}.";
        return $"The penalty, {Numbers.Short(chosen)}, was chosen among {points.Length} values from "
            + $"{Span(Array.ConvertAll(points, point => point.Penalty), Numbers.Plain)} for the "
            + (results.Settings.Fit.Selection.Tune.Metric == TuningMetric.R
                ? "highest correlation with the validation responses"
                : "least relative squared error on the validation rows")
            + (results.Tasks.Length > 1 ? ", averaged over tasks" : "") + ", predicting with "
            + (results.Settings.Fit.Selection.Tune.Predict == PredictionRule.Estimate
                ? "the selective maximum-likelihood estimate."
                : "least squares on the selected model.");
    }

    private static string Inference(AnalysisResults results)
    {
        var (settings, main) = (results.Settings, results.Main());
        if (main.Coefficients.Length == 0)
            return "Nothing was selected, so no intervals were formed.";
        return Sentences(
            $"For each selected {results.PredictorNoun()} we inferred {MethodsText.Target(settings.Target)}, at level "
            + $"{Numbers.Percent(settings.Level)} and conditionally on the selection, with {main.Method.Description}.",
            "The intervals assume Gaussian errors, and treat the noise covariance and the penalty as fixed.",
            $"We call a coefficient significant when its interval excludes 0; {Adjusting(settings)}.");
    }

    private static string Adjusting(AnalysisSettings settings)
    {
        const string Within = "p-values were also adjusted within each task by the method of";
        return settings.Adjust switch
        {
            Adjustment.None => "no adjustment was made for multiple testing",
            Adjustment.Holm when settings.Target == TargetKind.Selected => $"{Within} {Reference.Holm}",
            Adjustment.Holm => $"{Within} {Reference.Holm}, as a heuristic",
            Adjustment.Bh => $"{Within} {Reference.BenjaminiHochberg}, as a heuristic",
            Adjustment.Fdr => $"p-values were also adjusted over all tasks by the method of {Reference.Storey}",
        };
    }

    private static string? Maps(AnalysisResults results) =>
        results.Main().Coefficients.Length == 0 || (results.Connectomes.Length == 0 && results.Columns is null) ? null
        : $"For display, estimates were projected back to the {(results.Connectomes.Length == 0 ? "original columns" : "edges")}."
            + (results.Connectomes.Any(map => map.NetworkMeans.Length > 0)
                ? " Means over pairs of networks were inferred as contrasts."
                : "");

    private static string? Comparisons(AnalysisResults results)
    {
        var others = results.Methods.Where(method => !method.IsMain)
            .Select(method => $"{method.Shown()}, {method.Method.Description}");
        return results.Methods.Length < 2 ? null : $"For comparison we also report the following: {string.Join("; ", others)}.";
    }
}
