using System.Numerics;
using System.Runtime.CompilerServices;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>
/// Householder's reduction to tridiagonal form. It passes over the matrix once a row, which suits one that fits the
/// cache.
/// </summary>
internal static unsafe class DirectReduction
{
    /// <summary>Reads the upper triangle of A, and leaves reflection j in row j from column j + 1 on.</summary>
    public static void Reduce(Block<double> a, double[] diagonal, double[] offDiagonal)
    {
        var size = a.Rows;
        fixed (double* space = new double[3 * size])
        {
            // The update A -= v w' + w v' of one step is made during the next step's pass.
            var v = space;
            var w = space + size;
            var next = space + (2 * size);
            for (var j = 0; j < size; j++)
            {
                Work.ThrowIfCancelled();
                var u = a.At(j, 0);
                Vectors.AddScaled(u + j, size - j, -v[j], w + j);
                Vectors.AddScaled(u + j, size - j, -w[j], v + j);
                diagonal[j] = u[j];
                var first = j + 1;
                var rest = size - j - 1;
                if (rest == 0)
                    break;

                // The next reflection is u, and its w is A u - (u'A u / 2) u.
                offDiagonal[j] = Reflectors.Make(new Span<double>(u + first, rest));
                new Span<double>(next, size).Clear();
                UpdateAndMultiply(a, first, v, w, u, next);
                var half = Vectors.Dot(next + first, u + first, rest) / 2;
                Vectors.AddScaled(next + first, rest, -half, u + first);

                var spare = w;
                v = u;
                w = next;
                next = spare;
            }
        }
    }

    // From row `first` on: A -= v w' + w v', then product += A u.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply(
        Block<double> a, int first, double* v, double* w, double* u, double* product)
    {
        nint size = a.Rows;
        nint width = Vector<double>.Count;
        for (var i = first; i < size; i++)
        {
            var row = a.At(i, 0);
            row[i] -= 2 * v[i] * w[i];
            var sum = row[i] * u[i];
            var vi = new Vector<double>(-v[i]);
            var wi = new Vector<double>(-w[i]);
            var ui = new Vector<double>(u[i]);
            var sums = Vector<double>.Zero;
            nint j = i + 1;
            for (; (size - j) % width != 0; j++)
            {
                row[j] -= (v[i] * w[j]) + (w[i] * v[j]);
                sum += row[j] * u[j];
                product[j] += u[i] * row[j];
            }

            for (; j < size; j += width)
            {
                var entries = Vector.MultiplyAddEstimate(vi, Vector.Load(w + j), Vector.Load(row + j));
                entries = Vector.MultiplyAddEstimate(wi, Vector.Load(v + j), entries);
                entries.Store(row + j);
                sums += entries * Vector.Load(u + j);
                Vector.MultiplyAddEstimate(ui, entries, Vector.Load(product + j)).Store(product + j);
            }

            product[i] += sum + Vector.Sum(sums);
        }
    }
}
