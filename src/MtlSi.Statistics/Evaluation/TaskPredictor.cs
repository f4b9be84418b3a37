namespace MtlSi.Statistics;

/// <summary>What predicts a task's new rows.</summary>
/// <param name="Support">The selected predictors.</param>
/// <param name="Slopes">Their coefficients, in the user's units, or on the scale of the link.</param>
internal sealed record TaskPredictor(int[] Support, double[] Slopes)
{
    /// <summary>The rest of a logistic or log-linear model; null for a linear one.</summary>
    public LinkedFit? OnLink { get; init; }

    public static TaskPredictor Generalized(TaskRows task, int[] support)
    {
        var link = Link.Of(task.Family)!;
        double[] FitOn(int[] predictors) =>
            GeneralizedFit.Solve(link, task.Design.Model(predictors), task.Response, isCorrected: true, task.Name);

        var coefficients = FitOn(support);
        var rank = task.Design.Basis.Columns;
        var slopes = support.Select((predictor, e) => coefficients[rank + e] / task.Design.Design.Norms[predictor]);
        return new(support, [.. slopes]) { OnLink = new(task.Family, coefficients[..rank], FitOn([])) };
    }
}

/// <summary>The covariates' part of a logistic or log-linear model.</summary>
/// <param name="Family">The task's.</param>
/// <param name="OnBasis">The coefficients on the covariate basis, beside the adjusted predictors.</param>
/// <param name="BaselineOnBasis">Those of the model with no predictors.</param>
internal sealed record LinkedFit(Family Family, double[] OnBasis, double[] BaselineOnBasis);
