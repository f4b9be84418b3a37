using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// The selective maximum likelihood estimate and its Wald intervals (Panigrahi, Stewart, Sripada and Levina, Algorithm 2), for
/// errors that may be correlated between tasks. With Z = Cov(c, theta) / v, Q = blockdiag((G_k + eps I)[:, E_k] S_k) / v and J = Q N:
/// <code>
/// x   = argmin 1/2 |z + J x|^2 + barrier(x)
/// MLE = theta - Z'(z + J x)
/// Cov = Var(theta) + Z'Z - Z'J inverse(J'J + barrier''(x)) J'Z
/// </code>
/// N moves each predictor's magnitudes with their sum fixed; after separate lassos it is the identity.
/// </summary>
internal sealed class SelectiveMle
{
    private readonly Selector selector;
    private readonly int[][] supports;
    private readonly int[] offsets;
    private readonly Matrix[] transposedQ;
    private readonly (int Up, int Down)[] moves;
    private readonly double[][] residual;
    private readonly Cholesky hessian;

    public SelectiveMle(Selector selector, Selection selection)
    {
        (this.selector, supports) = (selector, selection.Supports);
        var tasks = Arrays.Indices(supports.Length);
        offsets = [.. tasks.Select(k => supports.Take(k).Sum(support => support.Length))];
        transposedQ = [.. tasks.Select(k => TransposedQ(k, selection.Coefficients[k]))];
        residual = [.. tasks.Select(k => selector.Randomization(k).Times(1 / selector.V))];
        moves = FreeMoves();

        var space = new MoveSpace([.. transposedQ.Select(Products.RowGram)], moves);
        var barrier = new BarrierProblem(
            space, space.OntoMoves([.. tasks.SelectMany(k => Products.Multiply(transposedQ[k], residual[k]))]),
            [.. selection.Coefficients.SelectMany(values => values.Select(Math.Abs))]);
        (var x, hessian) = barrier.Solve();
        var displacement = space.Displacement(x);
        foreach (var k in tasks)
            Vectors.AddScaled(
                residual[k], 1, Products.TransposeMultiply(transposedQ[k], displacement.AsSpan(offsets[k], supports[k].Length)));
    }

    public Interval?[] Infer(TargetKind kind, Target[] targets, double level) =>
        new Estimators(selector.Problem, supports, kind).InBatches(targets, acrossTasks: selector.Joint, (_, moments) =>
        {
            var (estimates, variances) = (Estimates(moments), Variances(moments));
            return i => LeastSquaresIntervals.Wald(
                estimates[i], Math.Sqrt(variances[i]), level, moments.Estimates[i], Math.Sqrt(moments.Variances[i]));
        });

    /// <summary>Each task's estimates in the selected model, in the user's units, without the cost of their variances.</summary>
    public double[][] Coefficients()
    {
        var estimators = new Estimators(selector.Problem, supports, TargetKind.Selected);
        return [.. supports.Select((support, k) => support.Length == 0 ? []
            : Estimates(estimators.Moments([.. support.Select(j => new Target([new(k, j, 1)]))], acrossTasks: selector.Joint)))];
    }

    private double[] Estimates(TargetMoments moments)
    {
        double[] estimates = [.. moments.Estimates];
        for (var k = 0; k < supports.Length; k++)
        {
            if (moments.WithScores[k] is { } block)
                Vectors.AddScaled(estimates, -1 / selector.V, Products.Multiply(block, residual[k]));
        }

        return estimates;
    }

    private double[] Variances(TargetMoments moments)
    {
        var count = moments.Variances.Length;
        var added = new double[count];
        var onMagnitudes = Matrix.Zeros(supports.Sum(support => support.Length), count);
        for (var k = 0; k < supports.Length; k++)
        {
            if (moments.WithScores[k] is not { } block)
                continue;
            for (var i = 0; i < count; i++)
                added[i] += Arrays.SumOfSquares(block.Row(i));
            Products.MultiplyTransposed(transposedQ[k], block).Values.CopyTo(onMagnitudes.Values, offsets[k] * count);
        }

        var onMoves = onMagnitudes.SelectRows([.. moves.Select(move => move.Up)]);
        for (var f = 0; f < moves.Length; f++)
        {
            if (moves[f].Down >= 0)
                Vectors.AddScaled(onMoves.Row(f), -1, onMagnitudes.Row(moves[f].Down));
        }

        var recovered = hessian.SolveLower(onMoves).Transpose();
        return [.. moments.Variances.Select((variance, i) =>
            variance + (Math.Max(0, added[i] - Arrays.SumOfSquares(recovered.Row(i))) / (selector.V * selector.V)))];
    }

    private Matrix TransposedQ(int task, double[] coefficients)
    {
        var rows = selector.Problem.DesignOf(task).GramRows(supports[task]);
        for (var e = 0; e < rows.Rows; e++)
        {
            rows[e, supports[task][e]] += selector.Ridge;
            Vectors.Scale(rows.Row(e), Math.Sign(coefficients[e]) / selector.V);
        }

        return rows;
    }

    private (int Up, int Down)[] FreeMoves()
    {
        var magnitudes = supports.SelectMany(support => support).Select((predictor, position) => (predictor, position));
        return selector.Joint
            ? [.. magnitudes.GroupBy(m => m.predictor, m => m.position).SelectMany(own => own.SkipLast(1).Select(up => (up, own.Last())))]
            : [.. magnitudes.Select(m => (m.position, -1))];
    }
}
