namespace MtlSi.Statistics.Preprocessing;

/// <summary>
/// Cubic between its knots and straight beyond them. The basis has no constant, and equals that of R's <c>ns</c>: the
/// B-splines but the first, turned so that none is curved at the outer knots.
/// </summary>
internal sealed class NaturalSpline
{
    private const int Degree = 3;

    // The knots, with the outer ones repeated.
    private readonly double[] sequence;
    private readonly double[][] reflectors;

    /// <param name="knots">Three or more, increasing.</param>
    public NaturalSpline(double[] knots)
    {
        sequence = [.. Arrays.Filled(Degree, knots[0]), .. knots, .. Arrays.Filled(Degree, knots[^1])];
        var first = Reflector(BSplines(knots[0], derivative: 2), from: 0);
        reflectors = [first, Reflector(Reflected(BSplines(knots[^1], derivative: 2), first), from: 1)];
    }

    /// <summary>
    /// The knots of so many columns, at even quantiles. Where ties would make two coincide, they are those of the
    /// distinct values. Null where there are too few of those.
    /// </summary>
    public static double[]? Knots(double[] values, int columns)
    {
        double[] sorted = [.. values.Order()];
        double[] distinct = [.. sorted.Distinct()];
        if (distinct.Length <= columns)
            return null;
        var knots = Quantiles(sorted, columns);
        return knots.Distinct().Count() == knots.Length ? knots : Quantiles(distinct, columns);
    }

    public double[] At(double x)
    {
        var inside = Math.Clamp(x, sequence[0], sequence[^1]);
        var values = BSplines(inside, derivative: 0);
        if (x != inside)
            Vectors.AddScaled(values, x - inside, BSplines(inside, derivative: 1));
        return reflectors.Aggregate(values, Reflected)[reflectors.Length..];
    }

    private static double[] Quantiles(double[] sorted, int parts) => Array.ConvertAll(Arrays.Indices(parts + 1), i =>
    {
        var (below, excess) = Math.DivRem((sorted.Length - 1L) * i, parts);
        return excess == 0 ? sorted[below] : sorted[below] + ((sorted[below + 1] - sorted[below]) * excess / parts);
    });

    // Householder's unit vector, whose reflection clears the entries after the given one.
    private static double[] Reflector(double[] x, int from)
    {
        double[] v = [.. x.Select((value, i) => i < from ? 0 : value)];
        v[from] += v[from] < 0 ? -Vectors.Norm(v) : Vectors.Norm(v);
        return v.Times(1 / Vectors.Norm(v));
    }

    private static double[] Reflected(double[] x, double[] reflector) =>
        x.Minus(reflector.Times(2 * Vectors.Dot(x, reflector)));

    // The recursion of Cox and de Boor, whose last steps differentiate.
    private double[] BSplines(double x, int derivative)
    {
        var values = new double[sequence.Length - 1];
        values[Math.Min(Array.FindLastIndex(sequence, knot => knot <= x), values.Length - Degree - 1)] = 1;
        for (var degree = 1; degree <= Degree; degree++)
        {
            var isSlope = degree > Degree - derivative;
            double Scaled(int i) => values[i] == 0 ? 0 : values[i] / (sequence[i + degree] - sequence[i]);
            double Raised(int i) => isSlope
                ? degree * (Scaled(i) - Scaled(i + 1))
                : ((x - sequence[i]) * Scaled(i)) + ((sequence[i + degree + 1] - x) * Scaled(i + 1));
            values = Array.ConvertAll(Arrays.Indices(values.Length - 1), Raised);
        }

        return values[1..];
    }
}
