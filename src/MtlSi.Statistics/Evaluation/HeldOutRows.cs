using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>What predicts a task's new rows.</summary>
/// <param name="Support">The selected predictors.</param>
/// <param name="Slopes">Their coefficients, in the user's units.</param>
internal sealed record TaskPredictor(int[] Support, double[] Slopes);

/// <summary>Rows on which a task's models can be scored.</summary>
internal abstract record ScoredRows
{
    public abstract bool IsEmpty { get; }

    public abstract Score ScoreOf(TaskPredictor model);
}

/// <summary>One task's validation or test rows, adjusted by the covariate fit of its training rows.</summary>
/// <param name="Predictors">p x rows, in the user's units. Tasks on the same rows share it.</param>
/// <param name="Response">The adjusted response.</param>
/// <param name="TrainingMeanSquare">The mean square of the adjusted training response.</param>
internal sealed record HeldOutRows(Matrix Predictors, double[] Response, double TrainingMeanSquare) : ScoredRows
{
    public override bool IsEmpty => Response.Length == 0;

    /// <summary>The prediction of the adjusted response.</summary>
    public double[] Predict(TaskPredictor model)
    {
        var predicted = new double[Response.Length];
        for (var e = 0; e < model.Support.Length; e++)
            Vectors.AddScaled(predicted, model.Slopes[e], Predictors.Row(model.Support[e]));
        return predicted;
    }

    public override Score ScoreOf(TaskPredictor model) => Score.Of(Predict(model), Response, TrainingMeanSquare);
}
