using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences of the Methods paragraph on what predicts, and on how that was scored.</summary>
internal static class PredictionMethods
{
    public static string Of(AnalysisResults results) => Sentences(Model(results), CrossValidation(results));

    /// <summary>What the folds refit and what they share, which the table of scores repeats.</summary>
    public static string Refitting(AnalysisResults results)
    {
        var (kind, isNested) = (results.Prediction.Kind, results.CrossValidation!.IsNested);
        var selects = kind == PredictorKind.Selected ? results.Selects() : kind == PredictorKind.Blend;
        var hasLink = kind != PredictorKind.Selected && results.Tasks.Any(task => !task.Family.IsLinear);
        var isTuned = results.Main().Tuning.Any(path => path.Points.Length > 1);
        (string Name, bool IsUsed, bool IsRefitted)[] parts =
        [
            ("the covariate adjustment", true, true),
            ("the selection", selects, true),
            ("the ridge penalty", kind != PredictorKind.Selected, true),
            ("the coefficients", true, true),
            ("the PCA", results.ExplainedVariance.Length > 0, isNested),
            ("the imputed means", results.Imputed.Length > 0, isNested),
            ("the noise levels", selects, isNested),
            ("the blend’s share", kind == PredictorKind.Blend, isNested),
            ("the scores that calibrate the link", hasLink, isNested),
            ("the penalty", selects && kind == PredictorKind.Selected, isNested && !isTuned),
        ];
        var names = parts.Where(part => part.IsUsed).ToLookup(part => part.IsRefitted, part => part.Name);
        string Listed(bool isRefitted) => Wording.List(names[isRefitted], parts.Length);
        return $"{Capitalized(Listed(true))} were refitted in each fold"
            + (names[false].Any() ? $", while all folds shared {Listed(false)} of the whole analysis." : ".");
    }

    private static string? Model(AnalysisResults results)
    {
        var prediction = results.Prediction;
        if (prediction.Kind == PredictorKind.Selected)
            return null;
        var columns = prediction.IsCut ? "the components alone"
            : results.ExplainedVariance.Length > 0 ? "all columns that entered the PCA" : "all predictors";
        var ridge = $"ridge regression on {columns}, whose penalty maximized the restricted likelihood";
        return Sentences(
            prediction.Kind == PredictorKind.Ridge
                ? $"Predictions came from {ridge}."
                : $"Predictions blended the multi-task lasso, at a share of {Numbers.Fixed(prediction.SparseShare, 2)} "
                    + $"that five inner folds chose, with {ridge}.",
            results.Tasks.All(task => task.Family.IsLinear)
                ? null
                : "For a task that is not Gaussian, its family’s model calibrated that score on out-of-fold values.");
    }

    private static string? CrossValidation(AnalysisResults results)
    {
        if (results.CrossValidation is not { } plan)
            return null;
        var fit = results.Settings.Fit;
        var group = fit.Split.GroupBy ?? fit.Noise.Cluster;
        return Sentences(
            fit.Evaluate.FoldColumn is { } column
                ? $"Accuracy was estimated by leaving out each of the {plan.Folds} values of {column} in turn, and "
                    + "r and R² were taken within those."
                : $"Accuracy was estimated by {plan.Folds}-fold cross-validation"
                    + (plan.Repeats > 1 ? $", repeated {plan.Repeats} times" : "")
                    + (group is not null ? $", with each {group} in one fold." : "."),
            Refitting(results),
            "The intervals of these scores are approximate, and take the fitted models as given.",
            FamilyMethods.Scores(results));
    }
}
