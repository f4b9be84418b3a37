using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>A task's mean squared error over the mean square of its training response, and its correlation. NaN with no rows.</summary>
internal readonly record struct Score(double Mse, double R)
{
    public static Score Of(double[] predicted, double[] observed, double trainingMeanSquare)
    {
        if (observed.Length == 0)
            return new(double.NaN, double.NaN);
        double[] x = Centred(predicted), y = Centred(observed);
        var spread = Vectors.Norm(x) * Vectors.Norm(y);
        return new(Arrays.SumOfSquares(observed.Minus(predicted)) / observed.Length / trainingMeanSquare,
            spread > 0 ? Vectors.Dot(x, y) / spread : 0);
    }

    /// <summary>The mean over the tasks that have rows.</summary>
    public static Score Mean(IEnumerable<Score> scores) => scores.Where(score => !double.IsNaN(score.Mse)).ToList() is { Count: > 0 } scored
        ? new(scored.Average(score => score.Mse), scored.Average(score => score.R))
        : new(double.NaN, double.NaN);

    // Taken from the first value, so that a constant becomes exactly zero.
    private static double[] Centred(double[] values)
    {
        var mean = values.Average(value => value - values[0]);
        return [.. values.Select(value => value - values[0] - mean)];
    }
}

/// <summary>One task's validation or test rows, adjusted by the covariate fit of its training rows, in the user's units.</summary>
/// <param name="Predictors">p x rows, a row for each predictor. Tasks on the same rows share it.</param>
/// <param name="Response">The adjusted response.</param>
/// <param name="TrainingMeanSquare">The mean square of the adjusted training response.</param>
internal sealed record HeldOutRows(Matrix Predictors, double[] Response, double TrainingMeanSquare)
{
    public double[] Predict(int[] support, double[] coefficients)
    {
        var predicted = new double[Response.Length];
        for (var e = 0; e < support.Length; e++)
            Vectors.AddScaled(predicted, coefficients[e], Predictors.Row(support[e]));
        return predicted;
    }

    public Score Score(int[] support, double[] coefficients) =>
        Statistics.Score.Of(Predict(support, coefficients), Response, TrainingMeanSquare);
}
