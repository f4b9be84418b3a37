using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>Pairs of columns, the earlier first, that are the same up to scale, or nearly so.</summary>
/// <param name="Copies">|r| > 1 - 1e-12. The later column of each cannot be selected.</param>
/// <param name="NearCopies">|r| > 0.999, up to <see cref="MostListed"/> pairs.</param>
internal sealed record ColumnCopies((int Earlier, int Later)[] Copies, (int Earlier, int Later)[] NearCopies)
{
    public const int MostListed = 1000;
    private const double Same = 1 - 1e-12, Near = 0.999;

    /// <summary>Searches unit (or zero) columns, in their Gram matrix where there is one.</summary>
    public static ColumnCopies Find(Matrix columns, Matrix? gram, double[] norms)
    {
        List<(int Earlier, int Later)> near = [];
        var original = Arrays.Indices(columns.Columns);
        void Record(int a, int b, double correlation)
        {
            if (Math.Abs(correlation) > Same)
                original[Math.Max(a, b)] = Math.Min(original[Math.Max(a, b)], Math.Min(a, b));
            else if (Math.Abs(correlation) > Near && near.Count < MostListed)
                near.Add((Math.Min(a, b), Math.Max(a, b)));
        }

        if (gram is null)
            SearchProjections(columns, norms, Record, () => near.Count < MostListed ? Near : Same);
        for (var a = 0; gram is not null && a < gram.Rows; a++)
        {
            var row = gram.Row(a);
            if (Vectors.LargestMagnitude(row[(a + 1)..]) <= Near)
                continue;
            for (var b = a + 1; b < row.Length; b++)
                Record(a, b, row[b]);
        }

        return new(
            [.. Arrays.Indices(original.Length).Where(j => original[j] != j).Select(j => (original[j], j))],
            [.. near.Where(pair => original[pair.Earlier] == pair.Earlier && original[pair.Later] == pair.Later).Order()]);
    }

    // Columns at a distance d have Gaussian projections that differ by N(0, d^2), so only pairs that agree within 7 d on
    // every projection need their product taken. That loses a near copy with a chance under 1e-10.
    private static void SearchProjections(Matrix columns, double[] norms, Action<int, int, double> record, Func<double> threshold)
    {
        const int Directions = 24;
        var directions = Matrix.Zeros(columns.Rows, Directions);
        new KeyedRandom(0, "column copies").FillNormal(directions.Values);
        var projections = Products.TransposeMultiply(columns, directions);
        int[] order = [.. Arrays.Indices(norms.Length).Where(j => norms[j] > 0).OrderBy(j => Math.Abs(projections[j, 0]))];
        var sorted = projections.SelectRows(order);
        foreach (ref var value in sorted.Values.AsSpan())
            value = Math.Abs(value);
        double[] first = sorted.Column(0), second = sorted.Column(1), third = sorted.Column(2);
        for (var a = 0; a < order.Length; a++)
        {
            Work.ThrowIfCancelled();
            var window = 7 * Math.Sqrt(2 * (1 - threshold()));
            for (var b = a + 1; b < order.Length && first[b] - first[a] <= window; b++)
            {
                if (double.MaxNative(Math.Abs(second[b] - second[a]), Math.Abs(third[b] - third[a])) <= window
                    && Agree(sorted.Row(a), sorted.Row(b), window))
                    record(order[a], order[b], Vectors.Dot(columns.Column(order[a]), columns.Column(order[b])));
            }
        }
    }

    private static bool Agree(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double window)
    {
        for (var i = 3; i < a.Length; i++)
        {
            if (Math.Abs(a[i] - b[i]) > window)
                return false;
        }

        return true;
    }
}
