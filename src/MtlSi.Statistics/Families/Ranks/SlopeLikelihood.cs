namespace MtlSi.Statistics.Families;

/// <summary>Each row's part in the score and information of some slopes, with the intercepts profiled out.</summary>
/// <param name="Information">The observed information.</param>
/// <param name="Scores">Rows x slopes.</param>
/// <param name="Weights">w: a row's information about its own linear predictor.</param>
/// <param name="Residuals">A row's score for its own linear predictor.</param>
/// <param name="Spreads">w (x - m), where m is the mean of the rows that this one is compared with.</param>
internal sealed record RowScores(
    Matrix Information, Matrix Scores, double[] Weights, double[] Residuals, Matrix Spreads);

/// <summary>A likelihood whose parameters are slopes on some columns, and then any intercepts.</summary>
internal abstract class SlopeLikelihood(Matrix columns)
{
    // In standard errors.
    private const double ConvergedBelow = 1e-9;

    public Matrix Columns => columns;

    /// <summary>The widest range of the linear predictors at which it can be computed.</summary>
    protected virtual double WidestRange => double.PositiveInfinity;

    /// <summary>The given slopes, and intercepts to start from.</summary>
    public virtual double[] Start(double[] slopes) => slopes;

    public abstract double LogLikelihood(double[] parameters);

    public abstract RowScores Rows(double[] parameters);

    /// <summary>The plain scores, in time rows x columns. Null where they do not exist.</summary>
    public abstract double[]? TryScores(double[] parameters);

    /// <summary>The scores, and the information that steers the next step. Null where they do not exist.</summary>
    public abstract (double[] Scores, Cholesky Information)? TryScoring(double[] parameters, bool isCorrected);

    /// <summary>The parameters at which the scores vanish.</summary>
    /// <param name="isCorrected">Whether the scores are adjusted, which keeps the root finite.</param>
    /// <param name="task">For a message.</param>
    public double[] Solve(bool isCorrected, string task)
    {
        ScoreSolver.Point? TryPoint(double[] parameters)
        {
            if (Eta(parameters) is var eta && eta.Max() - eta.Min() > WidestRange)
            {
                throw new InputException(
                    $"a predictor or covariate puts the responses of task '{task}' in almost perfect order; remove " +
                    "any that was computed from them or from their times, and check for extreme values");
            }

            return TryScoring(parameters, isCorrected) is var (scores, information)
                ? new(parameters, scores, information.Solve(scores))
                : null;
        }

        return new ScoreSolver(TryPoint, Length).Solve(Start(new double[columns.Columns]), ConvergedBelow)
            ?? throw GeneralizedFit.NotConverged(task, columns.Columns + 1);
    }

    /// <summary>The most that a step changes any linear predictor or intercept.</summary>
    public double Length(double[] step) =>
        Math.Max(Vectors.LargestMagnitude(Eta(step)), Vectors.LargestMagnitude(step.AsSpan(columns.Columns)));

    /// <summary>Without the offset.</summary>
    protected double[] Eta(double[] parameters) => Products.Multiply(columns, parameters.AsSpan(0, columns.Columns));
}
