using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// The matrices N and Q'Q of the selective MLE, and systems in N'(Q'Q + diag(curvature))N. Column f of N is +1 at magnitude
/// <c>moves[f].Up</c> and -1 at <c>moves[f].Down</c>, unless that is negative. Q'Q has one block for each task.
/// </summary>
internal sealed class MoveSpace(Matrix[] blocks, (int Up, int Down)[] moves)
{
    private readonly double[] diagonal = [.. blocks.SelectMany(block => Arrays.Indices(block.Rows).Select(i => block[i, i]))];

    public int[] Movable() => [.. moves.SelectMany(move => new[] { move.Up, move.Down }).Where(i => i >= 0).Distinct()];

    /// <summary>N x.</summary>
    public double[] Displacement(double[] x)
    {
        var displacement = new double[diagonal.Length];
        for (var f = 0; f < moves.Length; f++)
        {
            displacement[moves[f].Up] += x[f];
            if (moves[f].Down >= 0)
                displacement[moves[f].Down] -= x[f];
        }

        return displacement;
    }

    /// <summary>N'y.</summary>
    public double[] OntoMoves(double[] y)
    {
        var x = new double[moves.Length];
        for (var f = 0; f < moves.Length; f++)
            x[f] = y[moves[f].Up] - (moves[f].Down < 0 ? 0 : y[moves[f].Down]);
        return x;
    }

    /// <summary>Q'Q y.</summary>
    public double[] Quadratic(double[] y)
    {
        var (product, offset) = (new double[y.Length], 0);
        foreach (var block in blocks)
        {
            Products.TransposeMultiply(block, y.AsSpan(offset, block.Rows)).CopyTo(product, offset);
            offset += block.Rows;
        }

        return product;
    }

    public Matrix Hessian(double[] curvature)
    {
        var (hessian, column) = (Matrix.Zeros(moves.Length, moves.Length), new double[diagonal.Length]);
        for (var f = 0; f < moves.Length; f++)
        {
            Array.Clear(column);
            AddColumn(column, moves[f].Up, 1, curvature);
            if (moves[f].Down >= 0)
                AddColumn(column, moves[f].Down, -1, curvature);
            OntoMoves(column).CopyTo(hessian.Row(f));
        }

        return hessian;
    }

    /// <summary>
    /// Solves by preconditioned conjugate gradients, closely enough for a Newton step. Null where that would take longer than
    /// a Cholesky factor does, as it can with strongly correlated predictors.
    /// </summary>
    public double[]? TrySolve(double[] curvature, double[] right)
    {
        const double SquaredTolerance = 1e-8;
        double[] x = new double[moves.Length], residual = [.. right], direction = Precondition(curvature, residual);
        var size = Vectors.Dot(residual, direction);
        var goal = SquaredTolerance * size;
        for (var turn = 0; turn < moves.Length / 4 && size > goal; turn++)
        {
            var along = Displacement(direction);
            var bent = Quadratic(along);
            for (var i = 0; i < bent.Length; i++)
                bent[i] += curvature[i] * along[i];
            var length = size / Vectors.Dot(along, bent);
            Vectors.AddScaled(x, length, direction);
            Vectors.AddScaled(residual, -length, OntoMoves(bent));
            var (next, last) = (Precondition(curvature, residual), size);
            size = Vectors.Dot(residual, next);
            Vectors.AddScaled(next, size / last, direction);
            direction = next;
        }

        return size <= goal ? x : null;
    }

    // Exact for orthogonal predictors. The moves of one predictor then form a diagonal matrix plus a constant (Sherman-Morrison).
    private double[] Precondition(double[] curvature, double[] residual)
    {
        double Ease(int i) => 1 / (diagonal[i] + curvature[i]);
        var x = new double[moves.Length];
        for (int first = 0, end; first < moves.Length; first = end)
        {
            var (down, sum, ease) = (moves[first].Down, 0.0, 0.0);
            for (end = first; end < moves.Length && moves[end].Down == down; end++)
                (sum, ease) = (sum + (residual[end] * Ease(moves[end].Up)), ease + Ease(moves[end].Up));
            var shared = down < 0 ? 0 : sum / (ease + Ease(down));
            for (var f = first; f < end; f++)
                x[f] = (residual[f] - shared) * Ease(moves[f].Up);
        }

        return x;
    }

    private void AddColumn(double[] sum, int magnitude, double sign, double[] curvature)
    {
        var (k, offset) = (0, 0);
        while (magnitude >= offset + blocks[k].Rows)
            offset += blocks[k++].Rows;
        Vectors.AddScaled(sum.AsSpan(offset, blocks[k].Rows), sign, blocks[k].Row(magnitude - offset));
        sum[magnitude] += sign * curvature[magnitude];
    }
}
