using System.Runtime.CompilerServices;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>
/// Cuppen's divide and conquer for a symmetric tridiagonal matrix with entries of order 1. The eigenvector matrix Q is kept as its tree
/// of merges, so that k of its columns cost k n^2 operations and k n memory.
/// </summary>
internal sealed unsafe class TridiagonalEigen
{
    private const double Tolerance = 4.5e-16, Negligible = 1e-60;

    private readonly double[] firstRow, lastRow;
    private readonly TridiagonalEigen? top, bottom;
    private readonly List<(int From, int Onto, double Cos, double Sin)> rotations = [];
    private readonly int[] coupled = [];
    private readonly SecularEquation? secular;

    /// <summary>Overwrites <paramref name="diagonal"/>.</summary>
    public TridiagonalEigen(ArraySegment<double> diagonal, ArraySegment<double> offDiagonal)
    {
        var (size, half) = (diagonal.Count, diagonal.Count / 2);
        if (size == 1)
        {
            (Values, firstRow, lastRow) = ([diagonal[0]], [1], [1]);
            return;
        }

        var link = offDiagonal[half - 1];
        diagonal[half - 1] -= Math.Abs(link);
        diagonal[half] -= Math.Abs(link);
        var halves = new TridiagonalEigen[2];
        Both(size, i => halves[i] = i == 0 ? new(diagonal[..half], offDiagonal) : new(diagonal[half..], offDiagonal[half..]));
        (top, bottom) = (halves[0], halves[1]);
        (Values, firstRow, lastRow) = ([.. top.Values, .. bottom.Values], new double[size], new double[size]);
        top.firstRow.CopyTo(firstRow, 0);
        bottom.lastRow.CopyTo(lastRow, half);

        double[] z = [.. top.lastRow, .. bottom.firstRow];
        Vectors.Scale(z, Math.Sqrt(Math.Abs(link)));
        Vectors.Scale(z.AsSpan(half), link < 0 ? -1 : 1);
        coupled = Deflate(z);
        secular = new SecularEquation(Coupled(Values), Coupled(z));
        double[] first = Coupled(firstRow), last = Coupled(lastRow);
        Both(size, start =>
        {
            var vector = new double[coupled.Length];
            for (var j = start; j < coupled.Length; j += 2)
            {
                secular.WriteVector(j, vector);
                Values[coupled[j]] = secular.Root(j);
                (firstRow[coupled[j]], lastRow[coupled[j]]) = (Vectors.Dot(first, vector), Vectors.Dot(last, vector));
            }
        });
    }

    /// <summary>The eigenvalues, in the order of Q's columns, which is not sorted.</summary>
    public double[] Values { get; }

    /// <summary>Z becomes Q Z.</summary>
    public void Apply(Block<double> z)
    {
        if (top is null || bottom is null)
            return;
        Mix(z);
        for (var i = rotations.Count - 1; i >= 0; i--)
            Rotate(z.Row(rotations[i].From), z.Row(rotations[i].Onto), rotations[i].Cos, rotations[i].Sin);
        Block<double> upper = z.RowRange(0, top.Values.Length), lower = z.RowRange(upper.Rows, bottom.Values.Length);
        Both(z.Rows, i => (i == 0 ? top : bottom).Apply(i == 0 ? upper : lower));
    }

    private static void Both(int size, Action<int> body)
    {
        const int WorthAThread = 256;
        if (size >= WorthAThread)
        {
            Work.For(2, body);
            return;
        }

        body(0);
        body(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rotate(Span<double> x, Span<double> y, double cos, double sin)
    {
        for (var i = 0; i < x.Length; i++)
            (x[i], y[i]) = ((cos * x[i]) + (sin * y[i]), (cos * y[i]) - (sin * x[i]));
    }

    private double[] Coupled(double[] all) => Array.ConvertAll(coupled, i => all[i]);

    // Sets aside the values that the link hardly moves, and one of each close pair. Returns the others in increasing order.
    private int[] Deflate(double[] z)
    {
        var order = SymmetricEigen.Increasing(Values);
        var norm = Vectors.Norm(z);
        var tolerance = Negligible + (Tolerance * Math.Max(norm * norm, Math.Max(-Values[order[0]], Values[order[^1]])));
        var kept = new List<int>(z.Length);
        foreach (var i in order)
        {
            if (Math.Abs(z[i]) * norm <= tolerance)
                continue;
            if (kept.Count > 0)
            {
                var before = kept[^1];
                var length = Math.Sqrt((z[before] * z[before]) + (z[i] * z[i]));
                var (cos, sin, gap) = (z[i] / length, z[before] / length, Values[i] - Values[before]);
                if (Math.Abs(gap * cos * sin) <= tolerance)
                {
                    rotations.Add((before, i, cos, sin));
                    Rotate(firstRow.AsSpan(before, 1), firstRow.AsSpan(i, 1), cos, -sin);
                    Rotate(lastRow.AsSpan(before, 1), lastRow.AsSpan(i, 1), cos, -sin);
                    (Values[before], Values[i], z[i]) = (Values[before] + (gap * sin * sin), Values[i] - (gap * sin * sin), length);
                    kept.RemoveAt(kept.Count - 1);
                }
            }

            kept.Add(i);
        }

        return [.. kept];
    }

    // Multiplies the coupled rows by the secular equation's vectors. At the top of the tree most rows are zero, and are skipped.
    private void Mix(Block<double> z)
    {
        var used = new List<int>(coupled.Length);
        for (var j = 0; j < coupled.Length; j++)
        {
            if (z.Row(coupled[j]).ContainsAnyExcept(0))
                used.Add(j);
        }

        var most = Math.Min(used.Count, Product.Run);
        using NativeMatrix<double> vectors = new(most, coupled.Length), rows = new(most, z.Columns), mixed = new(coupled.Length, z.Columns);
        for (var first = 0; first < used.Count; first += most)
        {
            var count = Math.Min(most, used.Count - first);
            for (var i = 0; i < count; i++)
            {
                secular!.WriteVector(used[first + i], vectors.Block.Row(i));
                z.Row(coupled[used[first + i]]).CopyTo(rows.Block.Row(i));
            }

            var update = first == 0 ? Update.Set : Update.Add;
            Product.Apply(update, mixed.Block, vectors.Block.RowRange(0, count).Transposed, rows.Block.RowRange(0, count));
        }

        for (var j = 0; j < coupled.Length && used.Count > 0; j++)
            mixed.Block.Row(j).CopyTo(z.Row(coupled[j]));
    }
}
