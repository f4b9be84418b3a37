using System.Runtime.CompilerServices;

namespace MtlSi.Numerics;

/// <summary>R(x) = P(Z > x) / density(x) for x >= 0, to a few units in the last place. It is smooth and never underflows.</summary>
internal static class MillsRatio
{
    private const int NodesPerUnit = 8, TableEnd = 16, Terms = 12, StepTerms = 30;

    private static readonly double[] Table = BuildTable();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double At(double x)
    {
        if (!(x < TableEnd))
            return Asymptotic(x);
        var node = (int)((x * NodesPerUnit) + 0.5);
        var c = new ReadOnlySpan<double>(Table, node * Terms, Terms);
        double h = x - ((double)node / NodesPerUnit), h2 = h * h, h4 = h2 * h2;
        var high = c[8] + (c[9] * h) + ((c[10] + (c[11] * h)) * h2);
        var middle = c[4] + (c[5] * h) + ((c[6] + (c[7] * h)) * h2);
        return c[0] + ((c[1] * h) + ((c[2] + (c[3] * h)) * h2) + ((middle + (high * h4)) * h4));
    }

    private static double Asymptotic(double x)
    {
        double inverseSquare = 1 / (x * x), sum = 1;
        for (var odd = 23; odd > 0; odd -= 2)
            sum = 1 - (odd * inverseSquare * sum);
        return sum / x;
    }

    // R' = x R - 1 gives the Taylor series at a node from the value there. Stepping toward 0 damps the rounding errors.
    private static double[] BuildTable()
    {
        var table = new double[((TableEnd * NodesPerUnit) + 1) * Terms];
        var series = new double[StepTerms];
        var value = Asymptotic(TableEnd);
        for (var node = TableEnd * NodesPerUnit; node >= 0; node--)
        {
            var x = (double)node / NodesPerUnit;
            (series[0], series[1]) = (value, (x * value) - 1);
            for (var n = 2; n < StepTerms; n++)
                series[n] = ((x * series[n - 1]) + series[n - 2]) / n;
            Array.Copy(series, 0, table, node * Terms, Terms);
            value = 0;
            for (var n = StepTerms - 1; n >= 0; n--)
                value = series[n] - (value / NodesPerUnit);
        }

        return table;
    }
}
