using System.Runtime.CompilerServices;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>
/// Cuppen's divide and conquer for a symmetric tridiagonal matrix with entries of order 1. The matrix is two halves on
/// its diagonal plus a link of rank one, which is z z' in the halves' eigenvectors. The eigenvector matrix Q is kept as
/// its tree of merges, so that k of its columns cost k n^2 operations and k n memory.
/// </summary>
internal sealed unsafe class TridiagonalEigen
{
    // A coupling under these is ignored.
    private const double RelativeTolerance = 4.5e-16;
    private const double AbsoluteTolerance = 1e-60;

    private const int SizeWorthAThread = 256;

    // Of Q. They are all that a merge needs of its halves' vectors.
    private readonly double[] firstRow;
    private readonly double[] lastRow;

    // The merge: the top and bottom halves, the rotations of close pairs, and the values that the link still couples.
    private readonly TridiagonalEigen[] halves = [];
    private readonly List<Rotation> rotations = [];
    private readonly int[] coupled = [];
    private readonly SecularEquation? secular;

    /// <summary>Overwrites <paramref name="diagonal"/>.</summary>
    public TridiagonalEigen(ArraySegment<double> diagonal, ArraySegment<double> offDiagonal)
    {
        var size = diagonal.Count;
        if (size == 1)
        {
            Values = [diagonal[0]];
            firstRow = [1];
            lastRow = [1];
            return;
        }

        var half = size / 2;
        var link = offDiagonal[half - 1];
        diagonal[half - 1] -= Math.Abs(link);
        diagonal[half] -= Math.Abs(link);
        halves = new TridiagonalEigen[2];
        Both(size, i => halves[i] = i == 0
            ? new TridiagonalEigen(diagonal[..half], offDiagonal)
            : new TridiagonalEigen(diagonal[half..], offDiagonal[half..]));

        var top = halves[0];
        var bottom = halves[1];
        Values = [.. top.Values, .. bottom.Values];
        firstRow = new double[size];
        lastRow = new double[size];
        top.firstRow.CopyTo(firstRow, 0);
        bottom.lastRow.CopyTo(lastRow, half);

        double[] z = [.. top.lastRow, .. bottom.firstRow];
        Vectors.Scale(z, Math.Sqrt(Math.Abs(link)));
        Vectors.Scale(z.AsSpan(half), link < 0 ? -1 : 1);
        coupled = Deflate(z);
        secular = new SecularEquation(Coupled(Values), Coupled(z));
        ReplaceCoupledByRoots(secular);
    }

    /// <summary>The eigenvalues, in the order of Q's columns, which is not sorted.</summary>
    public double[] Values { get; }

    /// <summary>Z becomes Q Z.</summary>
    public void Apply(Block<double> z)
    {
        if (secular is null)
            return;

        MixCoupledRows(secular, z);
        for (var i = rotations.Count - 1; i >= 0; i--)
        {
            var (from, onto, cos, sin) = rotations[i];
            Rotate(z.Row(from), z.Row(onto), cos, sin);
        }

        var half = halves[0].Values.Length;
        var upper = z.RowRange(0, half);
        var lower = z.RowRange(half, z.Rows - half);
        Both(z.Rows, i => halves[i].Apply(i == 0 ? upper : lower));
    }

    // Runs the body on 0 and on 1.
    private static void Both(int size, Action<int> body)
    {
        if (size >= SizeWorthAThread)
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
        {
            var rotatedX = (cos * x[i]) + (sin * y[i]);
            var rotatedY = (cos * y[i]) - (sin * x[i]);
            x[i] = rotatedX;
            y[i] = rotatedY;
        }
    }

    private double[] Coupled(double[] all) => Array.ConvertAll(coupled, i => all[i]);

    // Sets aside the values that the link hardly moves, and one of each close pair. Returns the others, increasing.
    private int[] Deflate(double[] z)
    {
        var order = SymmetricEigen.Increasing(Values);
        var norm = Vectors.Norm(z);
        var largestValue = Math.Max(-Values[order[0]], Values[order[^1]]);
        var tolerance = AbsoluteTolerance + (RelativeTolerance * Math.Max(norm * norm, largestValue));
        var kept = new List<int>(z.Length);
        foreach (var i in order)
        {
            if (Math.Abs(z[i]) * norm <= tolerance)
                continue;
            if (kept.Count > 0 && TryRotateAway(from: kept[^1], onto: i, z, tolerance))
                kept.RemoveAt(kept.Count - 1);
            kept.Add(i);
        }

        return [.. kept];
    }

    // Moves all of one entry of z onto another, if their values are so close that the diagonal stays diagonal.
    private bool TryRotateAway(int from, int onto, double[] z, double tolerance)
    {
        var length = Math.Sqrt((z[from] * z[from]) + (z[onto] * z[onto]));
        var cos = z[onto] / length;
        var sin = z[from] / length;
        var gap = Values[onto] - Values[from];
        var staysDiagonal = Math.Abs(gap * cos * sin) <= tolerance;
        if (!staysDiagonal)
            return false;

        rotations.Add(new Rotation(from, onto, cos, sin));
        Rotate(firstRow.AsSpan(from, 1), firstRow.AsSpan(onto, 1), cos, -sin);
        Rotate(lastRow.AsSpan(from, 1), lastRow.AsSpan(onto, 1), cos, -sin);
        Values[from] += gap * sin * sin;
        Values[onto] -= gap * sin * sin;
        z[onto] = length;
        return true;
    }

    // One thread takes the even roots, and one the odd.
    private void ReplaceCoupledByRoots(SecularEquation equation)
    {
        var first = Coupled(firstRow);
        var last = Coupled(lastRow);
        Both(Values.Length, parity =>
        {
            var vector = new double[coupled.Length];
            for (var j = parity; j < coupled.Length; j += 2)
            {
                equation.WriteVector(j, vector);
                Values[coupled[j]] = equation.Root(j);
                firstRow[coupled[j]] = Vectors.Dot(first, vector);
                lastRow[coupled[j]] = Vectors.Dot(last, vector);
            }
        });
    }

    // Multiplies the coupled rows by the equation's vectors. At the top of the tree most are zero, and are skipped.
    private void MixCoupledRows(SecularEquation equation, Block<double> z)
    {
        var nonzero = new List<int>(coupled.Length);
        for (var j = 0; j < coupled.Length; j++)
        {
            if (z.Row(coupled[j]).ContainsAnyExcept(0))
                nonzero.Add(j);
        }

        if (nonzero.Count == 0)
            return;

        var batch = Math.Min(nonzero.Count, Product.Run);
        using var vectors = new NativeMatrix<double>(batch, coupled.Length);
        using var rows = new NativeMatrix<double>(batch, z.Columns);
        using var mixed = new NativeMatrix<double>(coupled.Length, z.Columns);
        for (var first = 0; first < nonzero.Count; first += batch)
        {
            var count = Math.Min(batch, nonzero.Count - first);
            for (var i = 0; i < count; i++)
            {
                var j = nonzero[first + i];
                equation.WriteVector(j, vectors.Block.Row(i));
                z.Row(coupled[j]).CopyTo(rows.Block.Row(i));
            }

            var update = first == 0 ? Update.Set : Update.Add;
            var inColumns = vectors.Block.RowRange(0, count).Transposed;
            Product.Apply(update, mixed.Block, inColumns, rows.Block.RowRange(0, count));
        }

        for (var j = 0; j < coupled.Length; j++)
            mixed.Block.Row(j).CopyTo(z.Row(coupled[j]));
    }

    private readonly record struct Rotation(int From, int Onto, double Cos, double Sin);
}
