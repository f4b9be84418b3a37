using System.Runtime.InteropServices;

namespace MtlSi.Data;

/// <summary>Which triangles of a matrix hold its edges.</summary>
internal enum Filled
{
    Both,
    Upper,
    Lower,
}

/// <summary>Compares the two triangles of a matrix.</summary>
internal static class Triangles
{
    // Wide enough for single precision and for text rounded to four decimals.
    private const double Tolerance = 2e-4;

    /// <summary>Null where they differ, and neither is left empty as MRtrix leaves one.</summary>
    public static Filled? Compare(ReadOnlySpan<double> upper, ReadOnlySpan<double> lower)
    {
        if (FirstDifference(upper, lower) is null)
            return Filled.Both;
        if (IsEmpty(lower))
            return Filled.Upper;
        return IsEmpty(upper) ? Filled.Lower : null;
    }

    public static InputException NotSymmetric(
        string place, Edges edges, ReadOnlySpan<double> upper, ReadOnlySpan<double> lower)
    {
        var edge = FirstDifference(upper, lower)!.Value;
        var names = edges.Regions.Names;
        return new InputException(
            $"{place}: the matrix is not symmetric: "
            + $"the two cells of '{names[edges.A[edge]]}' and '{names[edges.B[edge]]}' "
            + $"are {upper[edge]:G6} and {lower[edge]:G6}; fill both triangles alike or leave one empty, "
            + "or if these are time series set  from: timeseries");
    }

    public static Notice OneIsEmpty(DataFile source) => Notice.Note(
        "one-triangle", $"{source.Name}: matrices with one triangle left empty were read from the other.");

    private static bool IsEmpty(ReadOnlySpan<double> triangle) => !triangle.ContainsAnyExcept(0, double.NaN);

    private static int? FirstDifference(ReadOnlySpan<double> upper, ReadOnlySpan<double> lower)
    {
        if (MemoryMarshal.AsBytes(upper).SequenceEqual(MemoryMarshal.AsBytes(lower)))
            return null;
        var scale = 0.0;
        foreach (var value in upper)
            scale = double.IsFinite(value) ? Math.Max(scale, Math.Abs(value)) : scale;
        for (var edge = 0; edge < upper.Length; edge++)
        {
            if (!upper[edge].Equals(lower[edge]) && !(Math.Abs(upper[edge] - lower[edge]) <= Tolerance * scale))
                return edge;
        }

        return null;
    }
}
