using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// The selective maximum likelihood estimate and its Wald intervals (Panigrahi, Stewart, Sripada and Levina,
/// Algorithm 2), for errors that may be correlated between tasks. With Z = Cov(c, theta) / v,
/// Q = blockdiag((G_k + eps I)[:, E_k] S_k) / v and J = Q N:
/// <code>
/// x   = argmin 1/2 |z + J x|^2 + barrier(x)
/// MLE = theta - Z'(z + J x)
/// Cov = Var(theta) + Z'Z - Z'J inverse(J'J + barrier''(x)) J'Z
/// </code>
/// N moves each predictor's magnitudes with their sum fixed; after separate lassos it is the identity.
/// </summary>
internal sealed class SelectiveMle
{
    private const int NoMagnitude = -1;

    private readonly Selector selector;
    private readonly int[][] supports;

    // Where each task's magnitudes start in the stack of all of them.
    private readonly int[] offsets;
    private readonly Matrix[] transposedQ;

    // The columns of N: +1 at one magnitude, and -1 at another.
    private readonly (int Up, int Down)[] moves;

    // z + J x, by task.
    private readonly double[][] residual;
    private readonly Cholesky hessian;

    public SelectiveMle(Selector selector, Selection selection)
    {
        this.selector = selector;
        supports = selection.Supports;
        var tasks = Arrays.Indices(supports.Length);
        offsets = [.. tasks.Select(k => supports.Take(k).Sum(support => support.Length))];
        transposedQ = [.. tasks.Select(k => TransposedQ(k, selection.Coefficients[k]))];
        moves = FreeMoves();

        double[][] z = [.. tasks.Select(k => selector.Randomization(k).Times(1 / selector.V))];
        var space = new MoveSpace([.. transposedQ.Select(Products.RowGram)], moves);
        var linearTerm = space.OntoMoves([.. tasks.SelectMany(k => Products.Multiply(transposedQ[k], z[k]))]);
        double[] magnitudes = [.. selection.Coefficients.SelectMany(values => values.Select(Math.Abs))];
        (var x, hessian) = new BarrierProblem(space, linearTerm, magnitudes).Solve();

        residual = z;
        var displacement = space.Displacement(x);
        foreach (var k in tasks)
        {
            var ofTask = displacement.AsSpan(offsets[k], supports[k].Length);
            Vectors.AddScaled(residual[k], 1, Products.TransposeMultiply(transposedQ[k], ofTask));
        }
    }

    public Interval?[] Infer(Question question)
    {
        var estimators = new Estimators(selector.Problem, supports, question.Kind);
        double[] estimates = [];
        double[] variances = [];

        TargetMoments SolveBatch(Target[] batch)
        {
            var moments = estimators.Moments(batch, acrossTasks: selector.Joint);
            estimates = Estimates(moments);
            variances = Variances(moments);
            return moments;
        }

        Interval Wald(Target[] batch, TargetMoments moments, int i) =>
            Interval.Wald(estimates[i], Math.Sqrt(variances[i]), question.Level) with
            {
                PlainEstimate = moments.Estimates[i],
                StandardError = Math.Sqrt(moments.Variances[i]),
            };

        return estimators.InBatches(question.Targets, SolveBatch, Wald);
    }

    /// <summary>Each task's estimates in the selected model, in the user's units, without their variances.</summary>
    public double[][] Coefficients()
    {
        var estimators = new Estimators(selector.Problem, supports, TargetKind.Selected);
        double[] OfTask(int[] support, int task)
        {
            var targets = Array.ConvertAll(support, predictor => Target.Coefficient(task, predictor));
            return support.Length == 0 ? [] : Estimates(estimators.Moments(targets, acrossTasks: selector.Joint));
        }

        return [.. supports.Select(OfTask)];
    }

    // theta - Z'(z + J x).
    private double[] Estimates(TargetMoments moments)
    {
        double[] estimates = [.. moments.Estimates];
        for (var k = 0; k < supports.Length; k++)
        {
            if (moments.WithScores[k] is { } covariance)
                Vectors.AddScaled(estimates, -1 / selector.V, Products.Multiply(covariance, residual[k]));
        }

        return estimates;
    }

    // Var(theta) + Z'Z - Z'J inverse(hessian) J'Z, with the factors 1 / v of Z taken last.
    private double[] Variances(TargetMoments moments)
    {
        var count = moments.Variances.Length;
        var added = new double[count];
        var onMagnitudes = Matrix.Zeros(supports.Sum(support => support.Length), count);
        for (var k = 0; k < supports.Length; k++)
        {
            if (moments.WithScores[k] is not { } covariance)
                continue;
            for (var i = 0; i < count; i++)
                added[i] += Arrays.SumOfSquares(covariance.Row(i));
            var ofTask = Products.MultiplyTransposed(transposedQ[k], covariance);
            ofTask.Values.CopyTo(onMagnitudes.Values, offsets[k] * count);
        }

        var recovered = hessian.SolveLower(OntoMoves(onMagnitudes)).Transpose();
        var variances = new double[count];
        for (var i = 0; i < count; i++)
        {
            var costOfSelection = Math.Max(0, added[i] - Arrays.SumOfSquares(recovered.Row(i)));
            variances[i] = moments.Variances[i] + (costOfSelection / (selector.V * selector.V));
        }

        return variances;
    }

    // N' times a matrix that has a row for each magnitude.
    private Matrix OntoMoves(Matrix onMagnitudes)
    {
        var onMoves = onMagnitudes.SelectRows([.. moves.Select(move => move.Up)]);
        for (var f = 0; f < moves.Length; f++)
        {
            if (moves[f].Down != NoMagnitude)
                Vectors.AddScaled(onMoves.Row(f), -1, onMagnitudes.Row(moves[f].Down));
        }

        return onMoves;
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

    // Each of a predictor's magnitudes but the last may grow at the last one's expense.
    private (int Up, int Down)[] FreeMoves()
    {
        int[] predictorOf = [.. supports.SelectMany(support => support)];
        var magnitudes = Arrays.Indices(predictorOf.Length);
        if (!selector.Joint)
            return Array.ConvertAll(magnitudes, magnitude => (magnitude, NoMagnitude));

        List<(int Up, int Down)> free = [];
        foreach (var ofPredictor in magnitudes.GroupBy(magnitude => predictorOf[magnitude]))
        {
            var last = ofPredictor.Last();
            free.AddRange(ofPredictor.SkipLast(1).Select(magnitude => (magnitude, last)));
        }

        return [.. free];
    }
}
