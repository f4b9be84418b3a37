using System.Numerics;
using System.Runtime.CompilerServices;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// G b for a wide design, in single precision, at some earlier b. Since columns have unit length, no entry has moved further than X b
/// has. That rules out most predictors with certainty, and spares a pass over the rows of G, which waits for memory.
/// </summary>
internal sealed class GradientScreen
{
    private const int RowsAtOnce = 4;
    private const double SingleRounding = 1.2e-7;

    private readonly float[] sums;
    private readonly double[] earlierFit;
    private readonly double error;

    /// <param name="gram">The design.</param>
    /// <param name="active">b.</param>
    /// <param name="fit">X b.</param>
    public GradientScreen(GramRowCache gram, ActiveSet active, double[] fit)
    {
        (sums, earlierFit) = (new float[gram.Transposed.Rows], fit);
        error = SingleRounding * (active.Count + RowsAtOnce) * AddRows(gram, active, sums);
    }

    /// <summary>The inactive predictors whose gradient may exceed their weight at today's X b; null if there are too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int>? Suspects(ActiveSet active, double[] fit, double[] scores, double[] weights, int most)
    {
        var doubt = error + Vectors.Norm(fit.Minus(earlierFit));
        List<int> suspects = [];
        var earlier = sums;
        for (var j = 0; j < earlier.Length; j++)
        {
            while (j % Vector<float>.Count == 0 && j + Vector<float>.Count < earlier.Length && AreAllClear(j, scores, weights, doubt))
                j += Vector<float>.Count;
            if (Math.Abs(scores[j] - earlier[j]) + doubt <= weights[j] || active.Contains(j))
                continue;
            if (suspects.Count == most)
                return null;
            suspects.Add(j);
        }

        return suspects;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AreAllClear(int first, double[] scores, double[] weights, double doubt)
    {
        Vector.Widen(new Vector<float>(sums, first), out var low, out var high);
        var (second, margin) = (first + Vector<double>.Count, new Vector<double>(doubt));
        return Vector.LessThanAll(Vector.Abs(new Vector<double>(scores, first) - low) + margin, new(weights, first))
            & Vector.LessThanAll(Vector.Abs(new Vector<double>(scores, second) - high) + margin, new(weights, second));
    }

    // Returns the 1-norm of b.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AddRows(GramRowCache gram, ActiveSet active, float[] sums)
    {
        var (total, last) = (0.0, active.Count - 1);
        for (var e = 0; e <= last; e += RowsAtOnce)
        {
            ReadOnlySpan<float> Row(int i) => gram[active.Members[Math.Min(i, last)]].Coarse;
            float Weight(int i) => i <= last ? (float)active.Values[i] : 0;
            ReadOnlySpan<float> r0 = Row(e), r1 = Row(e + 1), r2 = Row(e + 2), r3 = Row(e + 3);
            float w0 = Weight(e), w1 = Weight(e + 1), w2 = Weight(e + 2), w3 = Weight(e + 3);
            total += Math.Abs(w0) + Math.Abs(w1) + Math.Abs(w2) + Math.Abs(w3);
            var j = 0;
            for (; j + Vector<float>.Count <= sums.Length; j += Vector<float>.Count)
            {
                var sum = (new Vector<float>(r0[j..]) * w0) + (new Vector<float>(r1[j..]) * w1);
                sum += (new Vector<float>(r2[j..]) * w2) + (new Vector<float>(r3[j..]) * w3);
                (new Vector<float>(sums, j) + sum).CopyTo(sums, j);
            }

            for (; j < sums.Length; j++)
                sums[j] += (r0[j] * w0) + (r1[j] * w1) + ((r2[j] * w2) + (r3[j] * w3));
        }

        return total;
    }
}
