using System.Runtime.CompilerServices;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>
/// The second step to tridiagonal form. Sweep s clears row s of the band with one short reflection, and chases the
/// bulge that this makes down the band with more. Their vectors, end to end, go to the unused lower triangle of A:
/// those of sweep s to row n - 1 - s.
/// </summary>
internal static unsafe class BulgeChase<TSimd, TVector>
    where TSimd : struct, ISimd<TVector, double>
    where TVector : unmanaged
{
    private const int Width = BandReduction.Width;

    // The sweeps that move down the band together.
    private const int Followers = 8;

    // In applying the reflections to Z.
    private const int SweepsAtOnce = 32;
    private const int ColumnsOfTask = 144;

    // Three vectors, which divide the band's width.
    private static int Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 3 * sizeof(TVector) / sizeof(double);
    }

    /// <summary>
    /// The band has room for <see cref="Width"/> diagonals below and twice as many above, and is followed by zeros.
    /// </summary>
    public static void Reduce(Block<double> band, Block<double> a)
    {
        var size = a.Rows;
        for (var top = 1; top < size; top += Width)
            Products.MirrorUpper(band.Slice(top, top, Width, Width));

        // A sweep may run as soon as the one before is a step ahead. So a group moves down the band together, which
        // keeps its part in the cache, and the next group follows on another thread. Groups are started in order, so
        // none waits for one not started.
        var roundsDone = new int[Counts.Groups(size - 1, Followers)];
        Work.For(roundsDone.Length, group => RunGroup(band, a, group, roundsDone));
    }

    /// <summary>Z becomes Q Z, for the product Q of all the reflections.</summary>
    public static void Apply(Block<double> a, Block<double> z)
    {
        Work.For(Counts.Groups(z.Columns, ColumnsOfTask), task =>
        {
            var left = task * ColumnsOfTask;
            ApplyToColumns(a, z.ColumnRange(left, Math.Min(ColumnsOfTask, z.Columns - left)));
        });
    }

    // In each round, every sweep of the group that has started takes one step.
    private static void RunGroup(Block<double> band, Block<double> a, int group, int[] roundsDone)
    {
        var size = a.Rows;
        var first = group * Followers;
        var vectors = stackalloc double[Followers * Width];
        for (var round = 0; first + 1 + ((round - Followers + 1) * Width) < size; round++)
        {
            if (group > 0)
                WaitUntilAbove(ref roundsDone[group - 1], round + Followers);
            for (var i = 0; i < Followers && i <= round && first + i < size - 1; i++)
                Advance(band, a, sweep: first + i, along: (round - i) * Width, vectors + (i * Width));
            Volatile.Write(ref roundsDone[group], round + 1);
        }

        Volatile.Write(ref roundsDone[group], int.MaxValue);
    }

    private static void WaitUntilAbove(ref int counter, int value)
    {
        SpinWait wait = default;
        while (Volatile.Read(ref counter) <= value)
        {
            Work.ThrowIfCancelled();
            wait.SpinOnce(sleep1Threshold: -1);
        }
    }

    // Narrow strips of Z are made contiguous, and sweeps are taken in groups, so that the rows in use stay in the first
    // cache.
    private static void ApplyToColumns(Block<double> a, Block<double> z)
    {
        var size = z.Rows;
        var strips = Counts.Groups(z.Columns, Lanes);
        using var packed = new NativeMatrix<double>(strips * size, Lanes);
        Panels.Pack<TVector, double>(z, packed.Block.Start);
        for (var last = size - 2; last >= 0; last -= SweepsAtOnce)
        {
            Work.ThrowIfCancelled();
            ApplySweeps(a, Math.Max(0, last - SweepsAtOnce + 1), last, packed.Block.Start, strips);
        }

        for (var strip = 0; strip < strips; strip++)
        {
            var left = strip * Lanes;
            var done = packed.Block.Slice(strip * size, 0, size, Math.Min(Lanes, z.Columns - left));
            Panels.Copy(done, z.At(0, left), z.RowStride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplySweeps(Block<double> a, int first, int last, double* packed, int strips)
    {
        var size = a.Rows;
        for (var along = 0; first + 1 + along < size; along += Width)
        {
            for (nint strip = 0; strip < strips; strip++)
            {
                for (var sweep = Math.Min(last, size - 2 - along); sweep >= first; sweep--)
                {
                    var top = sweep + 1 + along;
                    var rows = packed + (((strip * size) + top) * Lanes);
                    var v = a.At(size - 1 - sweep, along);
                    Reflect(rows, Lanes, v, Math.Min(Width, size - top));
                }
            }
        }
    }

    private static void Advance(Block<double> band, Block<double> a, int sweep, int along, double* v)
    {
        var size = a.Rows;
        var top = sweep + 1 + along;
        if (top >= size)
            return;
        if (along == 0)
            Clear(band.At(sweep, top), v);
        new Span<double>(v, Math.Min(Width, size - top)).CopyTo(a.Row(size - 1 - sweep)[along..]);
        Step(band.At(top, top), band.RowStride, v);
    }

    // Makes the reflection that clears a row of the band but for its first entry.
    private static void Clear(double* row, double* v)
    {
        var entries = new Span<double>(row, Width);
        var vector = new Span<double>(v, Width);
        entries.CopyTo(vector);
        entries.Clear();
        *row = Reflectors.Make(vector);
    }

    // Reflects a diagonal block from both sides and the block beside it from the left; then replaces v by the
    // reflection that follows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Step(double* block, nint stride, double* v)
    {
        // The block has moved one place since the last sweep, so its last row is new.
        for (var j = 0; j < Width; j++)
            block[((Width - 1) * stride) + j] = block[(j * stride) + Width - 1];
        for (var j = 0; j < 2 * Width; j += Lanes)
            Reflect(block + j, stride, v, Width);
        ReflectRows(block, stride, v, Width);
        Clear(block + Width, v);
        ReflectRows(block + stride + Width, stride, v, Width - 1);
    }

    // Three vectors' width of X becomes (I - v v') X.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Reflect(double* x, nint stride, double* v, int rows)
    {
        TVector s0 = default, s1 = default, s2 = default, t0 = default, t1 = default, t2 = default;
        var i = 0;
        long row = 0;
        for (; i + 1 < rows; i += 2, row += 2 * stride)
        {
            Add(v[i], (TVector*)(x + row), ref s0, ref s1, ref s2);
            Add(v[i + 1], (TVector*)(x + row + stride), ref t0, ref t1, ref t2);
        }

        if (i < rows)
            Add(v[i], (TVector*)(x + row), ref s0, ref s1, ref s2);
        s0 = TSimd.NegatedSum(s0, t0);
        s1 = TSimd.NegatedSum(s1, t1);
        s2 = TSimd.NegatedSum(s2, t2);
        for (i = 0; i < rows; i++, x += stride)
            AddInto((TVector*)x, v[i], s0, s1, s2);
    }

    // Each row x becomes x (I - v v').
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReflectRows(double* x, nint stride, double* v, int rows)
    {
        var along = stackalloc double[Width];
        for (var i = 0; i < rows; i++)
        {
            TVector s0 = default, s1 = default, s2 = default;
            for (var j = 0; j < Width; j += Lanes)
            {
                var from = (TVector*)(x + (i * stride) + j);
                var by = (TVector*)(v + j);
                s0 = TSimd.MultiplyAdd(from[0], by[0], s0);
                s1 = TSimd.MultiplyAdd(from[1], by[1], s1);
                s2 = TSimd.MultiplyAdd(from[2], by[2], s2);
            }

            along[i] = -TSimd.Total(s0, s1, s2);
        }

        for (var j = 0; j < Width; j += Lanes)
        {
            var v0 = ((TVector*)(v + j))[0];
            var v1 = ((TVector*)(v + j))[1];
            var v2 = ((TVector*)(v + j))[2];
            for (var i = 0; i < rows; i++)
                AddInto((TVector*)(x + (i * stride) + j), along[i], v0, v1, v2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double weight, TVector* row, ref TVector s0, ref TVector s1, ref TVector s2)
    {
        var factor = TSimd.Broadcast(weight);
        s0 = TSimd.MultiplyAdd(factor, row[0], s0);
        s1 = TSimd.MultiplyAdd(factor, row[1], s1);
        s2 = TSimd.MultiplyAdd(factor, row[2], s2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddInto(TVector* row, double weight, TVector s0, TVector s1, TVector s2)
    {
        var factor = TSimd.Broadcast(weight);
        row[0] = TSimd.MultiplyAdd(factor, s0, row[0]);
        row[1] = TSimd.MultiplyAdd(factor, s1, row[1]);
        row[2] = TSimd.MultiplyAdd(factor, s2, row[2]);
    }
}
