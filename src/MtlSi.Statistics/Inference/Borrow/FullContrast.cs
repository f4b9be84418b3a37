namespace MtlSi.Statistics.Inference;

/// <summary>A sum of full models' coefficients, with a robust error that keeps the floor of each.</summary>
internal static class FullContrast
{
    // A standard error under this share of the sum of its terms' is rounding error: the terms cancel.
    private const double VanishingError = 1e-6;

    /// <summary>Null where the terms cancel.</summary>
    public static PlainEstimate? Of(Target target, FullTask[] tasks)
    {
        var units = target.Terms.Max(term => tasks[term.Task].Units.Max()) + 1;
        var parts = target.Terms.GroupBy(term => term.Task)
            .Select(terms => new Part(tasks[terms.Key], [.. terms])).ToList();
        var freedom = parts.Min(part => part.Freedom);
        var raw = new double[units];
        var floored = new double[units];
        double unplaced = 0;
        foreach (var part in parts)
        {
            var own = part.Sum(one => one.Influence);
            part.AddTo(raw, own);
            var phi = part.Sum(one => one.Influence.Times(Ratio(one.Plain.StandardError, Vectors.Norm(one.Influence))));

            // Two levels with no events have only their reference's residuals, and those cancel.
            var robust = Arrays.SumOfSquares(phi);
            var floor = part.Task.LeastVariance(part.Sum(one => one.Weights), Arrays.SumOfSquares(own), freedom);
            var variance = Math.Max(robust, floor);
            part.AddTo(floored, phi.Times(Math.Sqrt(Ratio(variance, robust))));
            unplaced += robust > 0 ? 0 : variance;
        }

        var error = Math.Sqrt(Arrays.SumOfSquares(floored) + unplaced);
        var least = VanishingError * parts.Sum(part => part.ErrorOfTerms);
        var cancels = error <= least || (parts.Count > 1 && Vectors.Norm(raw) <= least);
        return cancels ? null : new(parts.Sum(part => part.Theta), error, freedom, error * error);
    }

    private static double Ratio(double top, double bottom) => bottom > 0 ? top / bottom : 0;

    /// <summary>The terms of one task.</summary>
    private sealed class Part(FullTask task, TargetTerm[] terms)
    {
        private readonly FullCoefficient[] own = task.Coefficients(Array.ConvertAll(terms, term => term.Predictor));

        public FullTask Task => task;

        public double Theta => terms.Zip(own, (term, one) => term.Weight * one.Plain.Theta).Sum();

        public double ErrorOfTerms =>
            terms.Zip(own, (term, one) => Math.Abs(term.Weight) * one.Plain.StandardError).Sum();

        public double Freedom => own.Min(one => one.Plain.Freedom);

        public double[] Sum(Func<FullCoefficient, double[]> of) => Products.TransposeMultiply(
            Matrices.OfRows([.. own.Select(of)]), Array.ConvertAll(terms, term => term.Weight));

        public void AddTo(double[] byUnit, double[] influence)
        {
            foreach (var (unit, value) in task.Units.Zip(influence))
                byUnit[unit] += value;
        }
    }
}
