namespace MtlSi.Statistics;

/// <summary>Adjusted p-values for one family of tests.</summary>
internal static class Multiplicity
{
    /// <summary>Holm's step-down method, which bounds the chance of any false rejection.</summary>
    public static double[] Holm(double[] pValues)
    {
        var (adjusted, running, remaining) = (new double[pValues.Length], 0.0, pValues.Length);
        foreach (var i in Arrays.Indices(pValues.Length).OrderBy(i => pValues[i]))
            adjusted[i] = running = Math.Max(running, Math.Min(1, pValues[i] * remaining--));
        return adjusted;
    }

    /// <summary>Benjamini and Hochberg's step-up method, which aims at the share of false rejections.</summary>
    public static double[] BenjaminiHochberg(double[] pValues)
    {
        var (adjusted, running, rank) = (new double[pValues.Length], 1.0, pValues.Length);
        foreach (var i in Arrays.Indices(pValues.Length).OrderByDescending(i => pValues[i]))
            adjusted[i] = running = Math.Min(running, pValues[i] * pValues.Length / rank--);
        return adjusted;
    }
}
