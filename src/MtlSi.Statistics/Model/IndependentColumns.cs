namespace MtlSi.Statistics.Model;

/// <summary>Some predictors, without each that is an exact combination of earlier ones.</summary>
/// <param name="Columns">In the order in which they were offered.</param>
/// <param name="LeftOut">The others, each with the earlier ones that make it up.</param>
internal sealed record IndependentColumns(int[] Columns, (int Column, int[] Parts)[] LeftOut)
{
    // A unit column with less of its square left is made of the earlier ones, but for rounding.
    private const double SmallestSquare = 1e-11;
    private const double SmallestPart = 1e-5;

    /// <summary>Of all usable predictors: those of the full model.</summary>
    public static IndependentColumns Of(Design design) => Among(design, design.Usable);

    public static IndependentColumns Among(Design design, int[] offered)
    {
        if (design.TryInvert(offered) is not null)
            return new(offered, []);

        // The rows of a Cholesky factor, which grows by one for each column that is taken.
        var gram = design.GramBlock(offered);
        List<double[]> lower = [];
        List<int> taken = [];
        List<(int Column, int[] Parts)> leftOut = [];
        foreach (var (position, column) in offered.Index())
        {
            var row = new double[taken.Count];
            for (var i = 0; i < row.Length; i++)
            {
                var explained = Vectors.Dot(lower[i].AsSpan(0, i), row.AsSpan(0, i));
                row[i] = (gram[position, taken[i]] - explained) / lower[i][i];
            }

            var left = gram[position, position] - Arrays.SumOfSquares(row);
            if (left > SmallestSquare && taken.Count < design.Freedom)
            {
                lower.Add([.. row, Math.Sqrt(left)]);
                taken.Add(position);
            }
            else
                leftOut.Add((column, [.. Parts(lower, row).Select(i => offered[taken[i]])]));
        }

        return new(offered.At([.. taken]), [.. leftOut]);
    }

    // Solves L'b = row, and gives the places where b is not zero.
    private static IEnumerable<int> Parts(List<double[]> lower, double[] row)
    {
        for (var i = row.Length - 1; i >= 0; i--)
        {
            row[i] /= lower[i][i];
            Vectors.AddScaled(row.AsSpan(0, i), -row[i], lower[i].AsSpan(0, i));
        }

        return Arrays.Indices(row.Length).Where(i => Math.Abs(row[i]) > SmallestPart);
    }
}
