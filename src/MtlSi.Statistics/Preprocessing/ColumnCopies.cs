using System.Numerics;
using System.Runtime.CompilerServices;

namespace MtlSi.Statistics.Preprocessing;

/// <summary>Pairs of columns, the earlier first, that are the same up to scale, or nearly so.</summary>
/// <param name="Copies">|r| > 1 - 1e-12. The later column of each cannot be selected.</param>
/// <param name="NearCopies">|r| > 0.999, up to <see cref="MostListed"/> pairs.</param>
internal sealed record ColumnCopies((int Earlier, int Later)[] Copies, (int Earlier, int Later)[] NearCopies)
{
    public const int MostListed = 1000;

    private const double Same = 1 - 1e-12;
    private const double Near = 0.999;

    // Columns at a distance d have Gaussian projections that differ by N(0, d^2), so only pairs that agree within 7 d
    // on every projection need their product taken. That loses a near copy with a chance under 1e-10.
    private const int Projections = 24;
    private const double WindowInDeviations = 7;

    // These many projections rule out nearly all pairs, and are compared a vector of columns at a time.
    private const int LeadingProjections = 8;

    /// <summary>Searches unit (or zero) columns, in their Gram matrix where there is one.</summary>
    public static ColumnCopies Find(Matrix columns, Matrix? gram, double[] norms)
    {
        if (gram is not null)
            return InGram(gram);
        var findings = new Findings(columns.Columns);
        SearchProjections(columns, norms, findings);
        return findings.ToCopies();
    }

    public static ColumnCopies InGram(Matrix gram)
    {
        var findings = new Findings(gram.Rows);
        for (var a = 0; a < gram.Rows; a++)
        {
            var correlations = gram.Row(a);
            if (Vectors.LargestMagnitude(correlations[(a + 1)..]) <= Near)
                continue;
            for (var b = a + 1; b < correlations.Length; b++)
                findings.Consider(a, b, correlations[b]);
        }

        return findings.ToCopies();
    }

    private static void SearchProjections(Matrix columns, double[] norms, Findings findings)
    {
        var projections = ProjectionSizes(columns);
        int[] order = [.. Arrays.Indices(norms.Length).Where(j => norms[j] > 0).OrderBy(j => projections[j, 0])];
        var sorted = projections.SelectRows(order);

        var padding = Arrays.Filled(Vector<float>.Count, float.MaxValue);
        float[] Padded(int projection) => [.. sorted.Column(projection).Select(size => (float)size), .. padding];
        var leading = Array.ConvertAll(Arrays.Indices(LeadingProjections), Padded);
        for (var a = 0; a < order.Length; a++)
        {
            Work.ThrowIfCancelled();
            var distance = Math.Sqrt(2 * (1 - findings.LeastCorrelationWanted));
            var window = WindowInDeviations * distance;
            foreach (var b in LaterCandidates(leading, a, (float)window))
            {
                if (!Agree(sorted.Row(a), sorted.Row(b), window))
                    continue;
                var correlation = Vectors.Dot(columns.Column(order[a]), columns.Column(order[b]));
                findings.Consider(order[a], order[b], correlation);
            }
        }
    }

    // The later positions that agree with this one on the leading projections. The first of those is sorted.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<int> LaterCandidates(float[][] leading, int position, float window)
    {
        List<int> found = [];
        var sorted = leading[0];
        for (var first = position + 1; sorted[first] - sorted[position] <= window; first += Vector<float>.Count)
        {
            var gaps = Vector<float>.Zero;
            foreach (var sizes in leading)
            {
                var differences = new Vector<float>(sizes, first) - new Vector<float>(sizes[position]);
                gaps = Vector.MaxNative(gaps, Vector.Abs(differences));
            }

            if (!Vector.LessThanOrEqualAny(gaps, new Vector<float>(window)))
                continue;
            for (var lane = 0; lane < Vector<float>.Count; lane++)
            {
                if (gaps[lane] <= window)
                    found.Add(first + lane);
            }
        }

        return found;
    }

    // One row for each column. Signs are dropped, so that a column agrees with its negative.
    private static Matrix ProjectionSizes(Matrix columns)
    {
        var directions = Matrix.Zeros(columns.Rows, Projections);
        new KeyedRandom(0, "column copies").FillNormal(directions.Values);
        var projections = Products.TransposeMultiply(columns, directions);
        foreach (ref var value in projections.Values.AsSpan())
            value = Math.Abs(value);
        return projections;
    }

    private static bool Agree(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double window)
    {
        // Backwards, since the first projections are known to agree.
        for (var i = a.Length - 1; i >= 0; i--)
        {
            if (Math.Abs(a[i] - b[i]) > window)
                return false;
        }

        return true;
    }

    private sealed class Findings(int columns)
    {
        // For each column, the earliest that is the same, which may be itself.
        private readonly int[] original = Arrays.Indices(columns);
        private readonly List<(int Earlier, int Later)> near = [];

        public double LeastCorrelationWanted => near.Count < MostListed ? Near : Same;

        public void Consider(int a, int b, double correlation)
        {
            var earlier = Math.Min(a, b);
            var later = Math.Max(a, b);
            if (Math.Abs(correlation) > Same)
                original[later] = Math.Min(original[later], earlier);
            else if (Math.Abs(correlation) > Near && near.Count < MostListed)
                near.Add((earlier, later));
        }

        public ColumnCopies ToCopies()
        {
            var copies = Arrays.Indices(original.Length).Where(IsCopy).Select(j => (original[j], j));
            var nearCopies = near.Where(pair => !IsCopy(pair.Earlier) && !IsCopy(pair.Later)).Order();
            return new ColumnCopies([.. copies], [.. nearCopies]);
        }

        private bool IsCopy(int column) => original[column] != column;
    }
}
