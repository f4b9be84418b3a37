using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MtlSi.Statistics;

/// <summary>
/// The tasks' G off the diagonal, in single precision, as a sum of two parts: the strong entries, which are listed,
/// and the weak ones. Threads may share it.
/// </summary>
internal sealed unsafe class Couplings
{
    private const float StrongFrom = 0.1f;
    private const int SourcesAtOnce = 4;

    private readonly int width;

    // With one design an entry is one number. With several it is a row of lanes.
    private readonly bool isShared;
    private readonly int entrySize;

    private readonly int[][] partners;
    private readonly float[][] strong;
    private readonly float[] weak;

    public Couplings(Problem problem)
    {
        Predictors = problem.Predictors;
        Tasks = problem.Tasks.Length;
        Zeros = NewTable();
        width = Zeros.Width;
        entrySize = EntrySize(problem);
        isShared = entrySize == 1;
        partners = new int[Predictors][];
        strong = new float[Predictors][];
        weak = new float[Predictors * Predictors * entrySize];
        Work.For(Predictors, j => SplitRow(problem, j));
    }

    public int Predictors { get; }

    public int Tasks { get; }

    public double MeanPartners => partners.Average(ofOne => ofOne.Length);

    /// <summary>A table that nobody writes to.</summary>
    public TaskLanes Zeros { get; }

    public static long Bytes(Problem problem) =>
        (long)problem.Predictors * problem.Predictors * EntrySize(problem) * sizeof(float);

    public TaskLanes NewTable() => new(Predictors, Tasks);

    /// <summary>sums[targets] = G[targets, sources] b, where b may differ between the two parts of G.</summary>
    public void SetFit(
        PredictorSet sources, TaskLanes forStrong, TaskLanes forWeak, ReadOnlySpan<int> targets, TaskLanes sums)
    {
        sums.ClearRows(targets);
        AddWeak(sources.Members, forWeak, Zeros, targets, sums);
        foreach (var j in targets)
        {
            for (var e = 0; e < partners[j].Length; e++)
            {
                if (sources.Contains(partners[j][e]))
                    AddStrong(j, e, forStrong[partners[j][e]], sums[j]);
            }
        }
    }

    /// <summary>The predictors that are strongly coupled to one.</summary>
    public int[] Partners(int predictor) => partners[predictor];

    /// <summary>The size of a predictor's coupling with the partner at a position, at its largest.</summary>
    public float Strength(int predictor, int position) =>
        Largest(strong[predictor].AsSpan(position * entrySize, entrySize));

    /// <summary>target += change times the coupling of a predictor with the partner at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddStrong(int predictor, int position, Vector256<float>* change, Vector256<float>* target)
    {
        nint vectors = width;
        var entries = strong[predictor];
        if (isShared)
        {
            var coupling = Vector256.Create(entries[position]);
            for (nint v = 0; v < vectors; v++)
                target[v] = Vector256.MultiplyAddEstimate(change[v], coupling, target[v]);
            return;
        }

        for (var v = 0; v < vectors; v++)
        {
            var coupling = Vector256.Create(entries, (position * entrySize) + (v * Vector256<float>.Count));
            target[v] = Vector256.MultiplyAddEstimate(change[v], coupling, target[v]);
        }
    }

    /// <summary>sums[targets] += weak G[targets, sources] (plus - minus)[sources].</summary>
    public void AddWeak(
        ReadOnlySpan<int> sources, TaskLanes plus, TaskLanes minus, ReadOnlySpan<int> targets, TaskLanes sums)
    {
        if (isShared)
            AddWeak<SharedEntries>(sources, plus, minus, targets, sums);
        else
            AddWeak<LaneEntries>(sources, plus, minus, targets, sums);
    }

    private static int EntrySize(Problem problem) =>
        problem.Tasks.All(task => task.Design == problem.Tasks[0].Design)
            ? 1
            : TaskLanes.WidthFor(problem.Tasks.Length) * Vector256<float>.Count;

    private static float Largest(ReadOnlySpan<float> entry)
    {
        float largest = 0;
        foreach (var value in entry)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    private void SplitRow(Problem problem, int j)
    {
        var row = weak.AsSpan(j * Predictors * entrySize, Predictors * entrySize);
        for (var k = 0; k < Math.Min(entrySize, problem.Tasks.Length); k++)
        {
            var gram = problem.DesignOf(k).GramRow(j);
            for (var i = 0; i < Predictors; i++)
                row[(i * entrySize) + k] = i == j ? 0 : (float)gram[i];
        }

        List<int> found = [];
        List<float> entries = [];
        for (var i = 0; i < Predictors; i++)
        {
            var entry = row.Slice(i * entrySize, entrySize);
            if (Largest(entry) < StrongFrom)
                continue;
            found.Add(i);
            entries.AddRange(entry);
            entry.Clear();
        }

        partners[j] = [.. found];
        strong[j] = [.. entries];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWeak<TEntries>(
        ReadOnlySpan<int> sources, TaskLanes plus, TaskLanes minus, ReadOnlySpan<int> targets, TaskLanes sums)
        where TEntries : struct, IEntries
    {
        nint vectors = width;
        nint rowSize = Predictors * entrySize;
        var last = sources.Length - 1;
        fixed (float* entries = weak)
        {
            for (var e = 0; e <= last; e += SourcesAtOnce)
            {
                // Past the last source, it stands in again with no change.
                nint j0 = sources[e];
                nint j1 = sources[Math.Min(e + 1, last)];
                nint j2 = sources[Math.Min(e + 2, last)];
                nint j3 = sources[Math.Min(e + 3, last)];
                var row0 = entries + (j0 * rowSize);
                var row1 = entries + (j1 * rowSize);
                var row2 = entries + (j2 * rowSize);
                var row3 = entries + (j3 * rowSize);
                for (nint v = 0; v < vectors; v++)
                {
                    var c0 = plus[j0][v] - minus[j0][v];
                    var c1 = j1 == j0 ? default : plus[j1][v] - minus[j1][v];
                    var c2 = j2 == j1 ? default : plus[j2][v] - minus[j2][v];
                    var c3 = j3 == j2 ? default : plus[j3][v] - minus[j3][v];
                    var column = sums[0] + v;
                    foreach (nint i in targets)
                    {
                        var at = i * vectors;
                        var sum = Vector256.MultiplyAddEstimate(c0, TEntries.Read(row0, i, at + v), column[at]);
                        sum = Vector256.MultiplyAddEstimate(c1, TEntries.Read(row1, i, at + v), sum);
                        sum = Vector256.MultiplyAddEstimate(c2, TEntries.Read(row2, i, at + v), sum);
                        column[at] = Vector256.MultiplyAddEstimate(c3, TEntries.Read(row3, i, at + v), sum);
                    }
                }
            }
        }
    }

    // The runtime compiles the loop once for each way of reading an entry.
    private interface IEntries
    {
        static abstract Vector256<float> Read(float* row, nint predictor, nint vector);
    }

    private readonly struct SharedEntries : IEntries
    {
        public static Vector256<float> Read(float* row, nint predictor, nint vector) =>
            Vector256.Create(row[predictor]);
    }

    private readonly struct LaneEntries : IEntries
    {
        public static Vector256<float> Read(float* row, nint predictor, nint vector) =>
            Vector256.Load(row + (vector * Vector256<float>.Count));
    }
}
