namespace MtlSi.Reporting.Comparing;

internal static class Quantiles
{
    /// <summary>Interpolates between order statistics, as R and numpy do by default; NaN for no values.</summary>
    public static double OfSorted(double[] sorted, double probability)
    {
        if (sorted.Length == 0)
            return double.NaN;
        var position = probability * (sorted.Length - 1);
        var below = (int)position;
        return position == below
            ? sorted[below]
            : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    /// <summary>The finite values, ascending.</summary>
    public static double[] Sorted(IEnumerable<double> values)
    {
        var finite = new List<double>();
        foreach (var value in values)
        {
            if (double.IsFinite(value))
                finite.Add(value);
        }

        finite.Sort();
        return [.. finite];
    }
}
