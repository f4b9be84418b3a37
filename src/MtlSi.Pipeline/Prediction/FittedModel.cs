using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Prediction;

/// <summary>
/// What model.json holds: for each task, a linear function of the input columns. On a row,
/// <code>
/// adjusted prediction = Weights . columns + TextPredictors - PredictorFit
/// prediction          = ResponseFit + adjusted prediction
/// </code>
/// Test scores compare the adjusted prediction with the response less ResponseFit.
/// </summary>
/// <param name="Version">
/// The oldest version of the format that holds this model, so that older releases read what they can.
/// </param>
/// <param name="Columns">The numeric predictors.</param>
/// <param name="FisherZ">The sources whose edges were turned into Fisher's z.</param>
/// <param name="Tasks">One model for each task.</param>
internal sealed record FittedModel(int Version, string[] Columns, string[] FisherZ, TaskModel[] Tasks)
{
    public const int NewestVersion = 3;

    /// <summary>Since version 2.</summary>
    public Scale[]? Scales { get; init; }

    /// <summary>The splines and interactions, whose columns are named among the effects. Since version 3.</summary>
    public BuiltTerm[]? Built { get; init; }
}

/// <param name="Name">The task.</param>
/// <param name="Weights">One for each of <see cref="FittedModel.Columns"/>.</param>
/// <param name="TextPredictors">The effect of each level; the reference level's is 0. Then built columns'.</param>
/// <param name="PredictorFit">The part of the weighted predictors that the covariates explain.</param>
/// <param name="ResponseFit">The part of the response that the covariates explain.</param>
/// <param name="TrainingMeanSquare">Of the adjusted training response: the denominator of <c>mse</c>.</param>
internal sealed record TaskModel(
    string Name, double[] Weights, Effect[] TextPredictors, CovariateFit PredictorFit, CovariateFit ResponseFit,
    double TrainingMeanSquare)
{
    /// <summary>Set where missing values are imputed. Since version 2.</summary>
    public TaskMeans? Means { get; init; }

    /// <summary>
    /// Set for a task that is not Gaussian, whose prediction is then on the scale of the link. Since version 2.
    /// </summary>
    public TaskLink? Link { get; init; }

    public Effect[] Effects() =>
        [.. TextPredictors, .. PredictorFit.Effects, .. ResponseFit.Effects, .. Link?.BaselineFit.Effects ?? []];
}

/// <param name="Family">Its name in a spec.</param>
/// <param name="Event">The value of a binomial response whose probability is predicted.</param>
/// <param name="Other">Its other value.</param>
/// <param name="BaselineFit">The model with the covariates alone, against which scores are taken.</param>
internal sealed record TaskLink(string Family, string? Event, string? Other, CovariateFit BaselineFit)
{
    /// <summary>The expression that is added to the linear predictor. Since version 3.</summary>
    public string? Offset { get; init; }

    public SurvivalLink? Survival { get; init; }

    public OrdinalLink? Ordinal { get; init; }
}

/// <summary>The training means of <see cref="FittedModel.Columns"/>, and of the other numeric variables.</summary>
internal sealed record TaskMeans(double[] Columns, CovariateMean[] Covariates);

internal sealed record CovariateMean(string Name, double Mean);

internal sealed record CovariateFit(double Intercept, Effect[] Effects);

/// <summary>
/// A numeric variable's slope, or else a factor's effects. A level that is not listed was not seen in training, and
/// adds 0.
/// </summary>
internal sealed record Effect(string Name, double? Slope, LevelEffect[]? Levels);

internal sealed record LevelEffect(string Level, double Value);
