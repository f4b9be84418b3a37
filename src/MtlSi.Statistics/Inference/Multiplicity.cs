namespace MtlSi.Statistics;

/// <summary>Adjusted p-values.</summary>
internal static class Multiplicity
{
    /// <summary>The coefficients of one method, each with its adjusted p-value.</summary>
    public static CoefficientResult[] Adjust(CoefficientResult[] coefficients, Adjustment adjustment) => adjustment switch
    {
        Adjustment.None => coefficients,
        Adjustment.Holm => WithinFamilies(coefficients, coefficient => coefficient.Task, Holm),
        Adjustment.Bh => WithinFamilies(coefficients, coefficient => coefficient.Task, BenjaminiHochberg),
    };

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
        var tested = Arrays.Indices(coefficients.Length);
        foreach (var family in tested.GroupBy(i => familyOf(coefficients[i])))
        {
            var adjusted = adjust([.. family.Select(i => coefficients[i].Interval.PValue)]);
            foreach (var (i, pAdjusted) in family.Zip(adjusted))
                results[i] = coefficients[i] with { PAdjusted = pAdjusted };
        }

        return results;
    }
}
