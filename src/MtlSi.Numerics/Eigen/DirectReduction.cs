using System.Numerics;
using System.Runtime.CompilerServices;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>
/// Householder's reduction to tridiagonal form. It passes over the matrix once a row, which suits one that fits the cache.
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
            double* v = space, w = space + size, next = space + (2 * size);
            for (var j = 0; j < size; j++)
            {
                Work.ThrowIfCancelled();
                var u = a.At(j, 0);
                Vectors.AddCombination(u + j, size - j, -1, v + j, 1, w + j, 0, 1);
                Vectors.AddCombination(u + j, size - j, -1, w + j, 1, v + j, 0, 1);
                diagonal[j] = u[j];
                var (first, rest) = (j + 1, size - j - 1);
                if (rest == 0)
                    break;
                offDiagonal[j] = Reflectors.Make(new Span<double>(u + first, rest));
                new Span<double>(next, size).Clear();
                UpdateAndMultiply(a, first, v, w, u, next);
                var half = Vectors.Dot(next + first, u + first, rest) / 2;
                Vectors.AddCombination(next + first, rest, -1, &half, 1, u + first, 0, 1);
                var spare = w;
                v = u;
                w = next;
                next = spare;
            }
        }
    }

    // From row `first` on: A -= v w' + w v', then product += A u.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply(Block<double> a, int first, double* v, double* w, double* u, double* product)
    {
        nint size = a.Rows, width = Vector<double>.Count;
        for (var i = first; i < size; i++)
        {
            var row = a.At(i, 0);
            row[i] -= 2 * v[i] * w[i];
            var sum = row[i] * u[i];
            Vector<double> vi = new(-v[i]), wi = new(-w[i]), ui = new(u[i]), sums = default;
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
