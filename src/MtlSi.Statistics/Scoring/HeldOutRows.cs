namespace MtlSi.Statistics.Scoring;

/// <summary>Rows on which a task's models can be scored.</summary>
internal abstract record ScoredRows
{
    public abstract bool IsEmpty { get; }

    public abstract Score ScoreOf(TaskPredictor model);
}

/// <summary>One task's validation or test rows, adjusted by the covariate fit of its training rows.</summary>
/// <param name="Rows">The rows.</param>
/// <param name="Predictors">p x rows, in the user's units. Tasks on the same rows share it.</param>
/// <param name="Response">The adjusted response.</param>
/// <param name="TrainingMeanSquare">The mean square of the adjusted training response.</param>
internal sealed record HeldOutRows(Observations Rows, Matrix Predictors, double[] Response, double TrainingMeanSquare)
    : ScoredRows
{
    /// <summary>For a family that is not linear.</summary>
    public UnadjustedRows? Unadjusted { get; init; }

    /// <inheritdoc cref="Forecast.Deviations"/>
    public double[]? Deviations { get; init; }

    public override bool IsEmpty => Response.Length == 0;

    /// <summary>The prediction of the adjusted response.</summary>
    public double[] Predict(TaskPredictor model)
    {
        var predicted = new double[Response.Length];
        for (var e = 0; e < model.Support.Length; e++)
            Vectors.AddScaled(predicted, model.Slopes[e], Predictors.Row(model.Support[e]));
        return predicted;
    }

    public override Score ScoreOf(TaskPredictor model) => Score.Of(Rows, Predict(model), Response, TrainingMeanSquare);

    /// <param name="model">The model.</param>
    /// <param name="beyond">What other columns add to it, adjusted as the predictors are.</param>
    public Forecast ForecastOf(TaskPredictor model, double[]? beyond = null) =>
        ForecastAt(model, beyond is null ? Predict(model) : Predict(model).Plus(beyond)) with
        {
            Rows = Rows,
            Deviations = Deviations,
        };

    private Forecast ForecastAt(TaskPredictor model, double[] linear)
    {
        if (model.OnLink is not { } fit)
            return Forecast.Linear(Response, linear, TrainingMeanSquare);

        var (basis, observed) = Unadjusted!;
        Vectors.AddScaled(linear, 1, basis.Combine(fit.OnBasis));
        var alone = basis.Combine(fit.BaselineOnBasis);
        return Forecast.OnLink(observed, linear, alone, TrainingMeanSquare, fit.Ranked);
    }
}

/// <summary>Held-out rows of the covariate basis, and the response as it was observed.</summary>
internal sealed record UnadjustedRows(ModelBasis Basis, Response Response);
