using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// Scores many models on one set of validation predictors (p x rows). Where there are more rows than predictors it works through
/// their Gram matrix, so that a model costs the square of its size and not its size times the rows.
/// </summary>
internal sealed class ValidationScorer(Matrix predictors)
{
    private readonly Matrix? gram = predictors.Columns > predictors.Rows ? Products.RowGram(predictors) : null;
    private readonly double[] sums = Products.Multiply(predictors, [.. Enumerable.Repeat(1.0, predictors.Columns)]);

    /// <summary>The score of a support and its coefficients, as <see cref="HeldOutRows.Score"/> would give it.</summary>
    public Func<int[], double[], Score> For(double[] response, double trainingMeanSquare)
    {
        if (gram is null)
            return new HeldOutRows(predictors, response, trainingMeanSquare).Score;
        var (n, products, total, squares) =
            (response.Length, Products.Multiply(predictors, response), response.Sum(), Vectors.Dot(response, response));
        return (support, b) =>
        {
            var (cross, sum, own) = (Vectors.Dot(b, products.At(support)), Vectors.Dot(b, sums.At(support)), 0.0);
            for (var e = 0; e < support.Length; e++)
            {
                var row = gram.Row(support[e]);
                for (var f = 0; f < support.Length; f++)
                    own += b[e] * b[f] * row[support[f]];
            }

            var spread = Math.Sqrt((own - (sum * sum / n)) * (squares - (total * total / n)));
            return new((squares - (2 * cross) + own) / n / trainingMeanSquare, spread > 0 ? (cross - (sum * total / n)) / spread : 0);
        };
    }
}
