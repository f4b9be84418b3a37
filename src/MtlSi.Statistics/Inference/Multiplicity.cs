namespace MtlSi.Statistics.Inference;

/// <summary>Adjusted p-values.</summary>
internal static class Multiplicity
{
    // Storey's lambda: p-values above it count the true nulls.
    private const double NullsFrom = 0.5;

    /// <summary>The coefficients of one method with their adjusted p-values. A kept predictor gets none.</summary>
    /// <remarks>Those that have one already keep it.</remarks>
    public static CoefficientResult[] Adjust(CoefficientResult[] all, Adjustment adjustment) => adjustment switch
    {
        Adjustment.None => all,
        Adjustment.Holm => WithinFamilies(all, coefficient => coefficient.Task, Holm),
        Adjustment.Bh => WithinFamilies(all, coefficient => coefficient.Task, BenjaminiHochberg),
        Adjustment.Fdr => WithinFamilies(all, _ => "all tasks", Storey),
    };

    /// <summary>The step-up method of Storey, Taylor and Siegmund, which estimates how many nulls are true.</summary>
    public static double[] Storey(double[] pValues)
    {
        var nulls = (1 + pValues.Count(p => p > NullsFrom)) / (1 - NullsFrom);
        var bounds = StepUp(pValues, (p, rank) => p > NullsFrom ? 1 : nulls * p / rank);
        return [.. bounds.Zip(pValues, Math.Max)];
    }

    /// <summary>Holm's step-down method, which bounds the chance of any false rejection.</summary>
    public static double[] Holm(double[] pValues)
    {
        var adjusted = new double[pValues.Length];
        var remaining = pValues.Length;
        double largest = 0;
        foreach (var i in Arrays.Indices(pValues.Length).OrderBy(i => pValues[i]))
        {
            largest = Math.Max(largest, Math.Min(1, pValues[i] * remaining));
            adjusted[i] = largest;
            remaining--;
        }

        return adjusted;
    }

    /// <summary>Benjamini and Hochberg's step-up method, which aims at the share of false rejections.</summary>
    public static double[] BenjaminiHochberg(double[] pValues) =>
        StepUp(pValues, (p, rank) => p * pValues.Length / rank);

    // Each p-value gets the least bound among its own and those of all larger ones.
    private static double[] StepUp(double[] pValues, Func<double, int, double> boundAtRank)
    {
        var adjusted = new double[pValues.Length];
        var rank = pValues.Length;
        double least = 1;
        foreach (var i in Arrays.Indices(pValues.Length).OrderByDescending(i => pValues[i]))
        {
            least = Math.Min(least, boundAtRank(pValues[i], rank));
            adjusted[i] = least;
            rank--;
        }

        return adjusted;
    }

    private static CoefficientResult[] WithinFamilies(
        CoefficientResult[] coefficients, Func<CoefficientResult, string> familyOf, Func<double[], double[]> adjust)
    {
        CoefficientResult[] results = [.. coefficients];
        var tested = Arrays.Indices(coefficients.Length)
            .Where(i => !coefficients[i].IsKept && double.IsNaN(coefficients[i].PAdjusted));
        foreach (var family in tested.GroupBy(i => familyOf(coefficients[i])))
        {
            var adjusted = adjust([.. family.Select(i => coefficients[i].Interval.PValue)]);
            foreach (var (i, pAdjusted) in family.Zip(adjusted))
                results[i] = coefficients[i] with { PAdjusted = pAdjusted };
        }

        return results;
    }
}
