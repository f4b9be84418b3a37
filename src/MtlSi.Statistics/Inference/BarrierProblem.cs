using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// Minimizes 1/2 x'A x + g'x + sum_i log(1 + 1 / (B + N x)_i) by damped Newton from x = 0. Column f of N is +1 at magnitude
/// <c>Moves[f].Up</c> and -1 at <c>Moves[f].Down</c>, unless that is negative. The sum runs over the magnitudes that can move.
/// </summary>
internal sealed class BarrierProblem(Matrix quadratic, double[] linear, double[] magnitudes, (int Up, int Down)[] moves)
{
    private const int MostSteps = 500;

    private readonly int[] movable = [.. moves.SelectMany(move => new[] { move.Up, move.Down }).Where(i => i >= 0).Distinct()];

    /// <summary>N x.</summary>
    public double[] Displacement(double[] x)
    {
        var displacement = new double[magnitudes.Length];
        for (var f = 0; f < moves.Length; f++)
        {
            displacement[moves[f].Up] += x[f];
            if (moves[f].Down >= 0)
                displacement[moves[f].Down] -= x[f];
        }

        return displacement;
    }

    /// <summary>The minimizer, and the factor of the Hessian there.</summary>
    public (double[] X, Cholesky Hessian) Solve()
    {
        var x = new double[moves.Length];
        for (var step = 0; step < MostSteps; step++)
        {
            Work.ThrowIfCancelled();
            var (gradient, hessian) = Derivatives(x);
            var direction = hessian.Solve(gradient).Times(-1);
            var decrement = -Vectors.Dot(gradient, direction);
            if (decrement < 1e-18)
                return (x, hessian);
            if (!TryAdvance(x, direction, decrement))
                break;
        }

        throw NotConverged();
    }

    private static ComputationException NotConverged() => new(
        "Newton's method did not converge on the selective MLE; raise selection.ridge or selection.v, or use inference.method: exact");

    private (double[] Gradient, Cholesky Hessian) Derivatives(double[] x)
    {
        var (gradient, hessian, moved) = (Products.Multiply(quadratic, x), quadratic.Copy(), Displacement(x));
        Vectors.AddScaled(moved, 1, magnitudes);
        Vectors.AddScaled(gradient, 1, linear);
        double Slope(int i) => i < 0 ? 0 : -1 / (moved[i] * (1 + moved[i]));
        double Curvature(int i) => (1 + (2 * moved[i])) * Slope(i) * Slope(i);
        for (var f = 0; f < moves.Length; f++)
        {
            gradient[f] += Slope(moves[f].Up) - Slope(moves[f].Down);
            hessian[f, f] += Curvature(moves[f].Up);
            if (moves[f].Down < 0)
                continue;
            var shared = Curvature(moves[f].Down);
            for (var other = 0; other < moves.Length; other++)
            {
                if (moves[other].Down == moves[f].Down)
                    hessian[f, other] += shared;
            }
        }

        return (gradient, Cholesky.TryFactor(hessian) ?? throw NotConverged());
    }

    // The objective's change is summed term by term: near the optimum it is far below the rounding of the objective itself.
    private bool TryAdvance(double[] x, double[] direction, double decrement)
    {
        var (at, along, bent) = (Displacement(x), Displacement(direction), Products.Multiply(quadratic, direction));
        var (slope, curvature) = (Vectors.Dot(bent, x) + Vectors.Dot(linear, direction), Vectors.Dot(bent, direction));
        for (var length = 1.0; length > 1e-30; length /= 2)
        {
            var change = (length * slope) + (length * length * curvature / 2);
            foreach (var i in movable)
            {
                double from = magnitudes[i] + at[i], by = length * along[i];
                change += from + by > 0.01 * from ? Math.Log((1 + (by / (1 + from))) / (1 + (by / from))) : double.PositiveInfinity;
            }

            if (change <= -0.1 * length * decrement || (decrement < 1e-9 && double.IsFinite(change)))
            {
                Vectors.AddScaled(x, length, direction);
                return true;
            }
        }

        return false;
    }
}
