using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>What inference conditions on: the supports and signs, the sums Gamma, and the subgradients U.</summary>
/// <param name="Selection">The supports E and the solution, whose signs are S.</param>
/// <param name="Gamma">For each predictor, the sum of its magnitudes over tasks.</param>
/// <param name="Subgradients">K x p: the sign of an active coefficient, and U in [-1, 1] for an inactive one.</param>
/// <param name="Discrepancy">The most by which the optimality conditions fail to give back omega.</param>
internal sealed record ConditioningEvent(Selection Selection, double[] Gamma, double[][] Subgradients, double Discrepancy)
{
    private const double Tolerance = 1e-8;

    /// <summary>Records the event, and checks from scratch that omega = (G + eps I) b - c + w u.</summary>
    public static ConditioningEvent Of(Selector selector, Selection selection)
    {
        if (selection.Inadmissible is not null)
            throw new InputException($"penalty {selection.Penalty:G6} is too small: {selection.Inadmissible}; raise selection.penalty");
        var (problem, rule, scores) = (selector.Problem, selector.Rule(selection.Penalty), selector.RandomizedScores());
        var gamma = new double[problem.Predictors];
        for (var k = 0; k < scores.Length; k++)
        {
            for (var e = 0; e < selection.Supports[k].Length; e++)
                gamma[selection.Supports[k][e]] += Math.Abs(selection.Coefficients[k][e]);
        }

        double discrepancy = 0;
        var subgradients = new double[scores.Length][];
        for (var k = 0; k < scores.Length; k++)
        {
            var (support, values, gradient) = (selection.Supports[k], selection.Coefficients[k], scores[k]);
            var allowed = Tolerance + (1e-13 * Vectors.LargestMagnitude(gradient));
            subgradients[k] = new double[gamma.Length];
            problem.DesignOf(k).Prefetch(support);
            for (var e = 0; e < support.Length; e++)
            {
                Vectors.AddScaled(gradient, -values[e], problem.DesignOf(k).GramRow(support[e]));
                gradient[support[e]] -= rule.Ridge * values[e];
                subgradients[k][support[e]] = Math.Sign(values[e]);
            }

            for (var j = 0; j < gamma.Length; j++)
            {
                var weight = selector.Joint ? rule.Weight(gamma[j]) : rule.Penalty;
                if (subgradients[k][j] == 0)
                    subgradients[k][j] = Math.Clamp(gradient[j] / weight, -1, 1);
                var error = Math.Abs(gradient[j] - (weight * subgradients[k][j]));
                if (!(error <= allowed))
                {
                    throw new ComputationException(
                        $"the selection at penalty {selection.Penalty:R} (ridge {rule.Ridge:R}, v {selector.V:R}) misses its optimality " +
                        $"conditions by {error:G3} in task '{problem.Tasks[k].Name}', so no interval would be valid; " +
                        "raise selection.ridge, or set preprocess.pca");
                }

                discrepancy = Math.Max(discrepancy, error);
            }
        }

        return new(selection, gamma, subgradients, discrepancy);
    }
}
