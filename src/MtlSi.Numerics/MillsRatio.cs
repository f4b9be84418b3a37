using System.Runtime.CompilerServices;

namespace MtlSi.Numerics;

/// <summary>
/// R(x) = P(Z > x) / density(x) for x >= 0, to a few units in the last place. It is smooth and never underflows.
/// </summary>
internal static class MillsRatio
{
    // Below its end, a table holds the first terms of the Taylor series at evenly spaced nodes.
    private const int TableEnd = 16;
    private const int NodesPerUnit = 8;
    private const int Terms = 12;

    // The terms with which the table is built, a whole step from node to node.
    private const int StepTerms = 30;

    private const int AsymptoticTerms = 12;

    private static readonly double[] Table = BuildTable();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double At(double x)
    {
        if (!(x < TableEnd))
            return Asymptotic(x);

        var node = (int)((x * NodesPerUnit) + 0.5);
        var c = new ReadOnlySpan<double>(Table, node * Terms, Terms);
        var h = x - ((double)node / NodesPerUnit);
        var h2 = h * h;
        var h4 = h2 * h2;

        // Estrin's scheme, whose three groups of terms can be computed side by side.
        var high = c[8] + (c[9] * h) + ((c[10] + (c[11] * h)) * h2);
        var middle = c[4] + (c[5] * h) + ((c[6] + (c[7] * h)) * h2);
        return c[0] + ((c[1] * h) + ((c[2] + (c[3] * h)) * h2) + ((middle + (high * h4)) * h4));
    }

    // (1 - 1 / x^2 + 1 3 / x^4 - 1 3 5 / x^6 ...) / x.
    private static double Asymptotic(double x)
    {
        var inverseSquare = 1 / (x * x);
        double sum = 1;
        for (var odd = (2 * AsymptoticTerms) - 1; odd > 0; odd -= 2)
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
            series[0] = value;
            series[1] = (x * value) - 1;
            for (var n = 2; n < StepTerms; n++)
                series[n] = ((x * series[n - 1]) + series[n - 2]) / n;
            Array.Copy(series, 0, table, node * Terms, Terms);

            // The series at the node below.
            value = 0;
            for (var n = StepTerms - 1; n >= 0; n--)
                value = series[n] - (value / NodesPerUnit);
        }

        return table;
    }
}
