using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// Minimizes 1/2 x'N'Q'Q N x + g'x + sum_i log(1 + 1 / (B + N x)_i) by damped Newton from x = 0. The sum runs over the
/// magnitudes that can move.
/// </summary>
internal sealed class BarrierProblem(MoveSpace space, double[] linear, double[] magnitudes)
{
    private const int MostSteps = 500;

    private readonly int[] movable = space.Movable();

    /// <summary>The minimizer, and the factor of the Hessian there.</summary>
    public (double[] X, Cholesky Hessian) Solve()
    {
        var (x, iterate) = (new double[linear.Length], true);
        for (var step = 0; step < MostSteps; step++)
        {
            Work.ThrowIfCancelled();
            var (gradient, curvature) = Derivatives(x);

            // Once conjugate gradients have been too slow for these predictors, they are not tried again.
            var solution = iterate ? space.TrySolve(curvature, gradient) : null;
            iterate = solution is not null;
            var hessian = iterate ? null : Factor(curvature);
            var direction = (solution ?? hessian!.Solve(gradient)).Times(-1);
            var decrement = -Vectors.Dot(gradient, direction);
            if (decrement < 1e-18)
                return (x, hessian ?? Factor(curvature));
            if (!TryAdvance(x, direction, decrement))
                break;
        }

        throw NotConverged();
    }

    private static ComputationException NotConverged() => new(
        "Newton's method did not converge on the selective MLE; raise selection.ridge or selection.v, or use inference.method: exact");

    private Cholesky Factor(double[] curvature) => Cholesky.TryFactor(space.Hessian(curvature)) ?? throw NotConverged();

    // The gradient, and the barrier's second derivative in each magnitude.
    private (double[] Gradient, double[] Curvature) Derivatives(double[] x)
    {
        var (moved, curvature) = (space.Displacement(x), new double[magnitudes.Length]);
        var pull = space.Quadratic(moved);
        foreach (var i in movable)
        {
            var size = magnitudes[i] + moved[i];
            var slope = -1 / (size * (1 + size));
            (pull[i], curvature[i]) = (pull[i] + slope, (1 + (2 * size)) * slope * slope);
        }

        var gradient = space.OntoMoves(pull);
        Vectors.AddScaled(gradient, 1, linear);
        return (gradient, curvature);
    }

    // The objective's change is summed term by term: near the optimum it is far below the rounding of the objective itself.
    private bool TryAdvance(double[] x, double[] direction, double decrement)
    {
        var (at, along) = (space.Displacement(x), space.Displacement(direction));
        var bent = space.OntoMoves(space.Quadratic(along));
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
