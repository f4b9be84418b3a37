using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// Scores many models on one set of validation predictors (p x rows). Where there are more rows than predictors it
/// works through their Gram matrix, so that a model costs the square of its size and not its size times the rows.
/// </summary>
internal sealed class ValidationScorer(Matrix predictors)
{
    private readonly Matrix? gram = predictors.Columns > predictors.Rows ? Products.RowGram(predictors) : null;
    private readonly double[] predictorSums = Products.Multiply(predictors, Arrays.Filled(predictors.Columns, 1.0));

    /// <summary>The score of a support and its coefficients, as <see cref="HeldOutRows.Score"/> gives it.</summary>
    public Func<int[], double[], Score> For(double[] response, double trainingMeanSquare)
    {
        if (gram is null)
            return new HeldOutRows(predictors, response, trainingMeanSquare).Score;

        var n = response.Length;
        var productsWithY = Products.Multiply(predictors, response);
        var sumOfY = response.Sum();
        var squaresOfY = Vectors.Dot(response, response);
        return ScoreOf;

        Score ScoreOf(int[] support, double[] b)
        {
            var sumOfFit = Vectors.Dot(b, predictorSums.At(support));
            var squaresOfFit = QuadraticForm(gram, support, b);
            var fitTimesY = Vectors.Dot(b, productsWithY.At(support));
            var meanSquaredError = (squaresOfY - (2 * fitTimesY) + squaresOfFit) / n;

            var centredSquaresOfFit = squaresOfFit - (sumOfFit * sumOfFit / n);
            var centredSquaresOfY = squaresOfY - (sumOfY * sumOfY / n);
            var centredProduct = fitTimesY - (sumOfFit * sumOfY / n);
            var spread = Math.Sqrt(centredSquaresOfFit * centredSquaresOfY);
            var correlation = spread > 0 ? centredProduct / spread : 0;
            return new Score(meanSquaredError / trainingMeanSquare, correlation);
        }
    }

    // b'gram[support, support] b.
    private static double QuadraticForm(Matrix gram, int[] support, double[] b)
    {
        double sum = 0;
        for (var e = 0; e < support.Length; e++)
        {
            var row = gram.Row(support[e]);
            for (var f = 0; f < support.Length; f++)
                sum += b[e] * b[f] * row[support[f]];
        }

        return sum;
    }
}
