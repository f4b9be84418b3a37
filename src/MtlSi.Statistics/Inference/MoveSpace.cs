using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>The matrices N and Q'Q of the selective MLE, and systems in N'(Q'Q + diag(curvature))N.</summary>
/// <param name="blocks">Q'Q, which has one diagonal block for each task.</param>
/// <param name="moves">
/// The columns of N. Each is +1 at the magnitude Up, and -1 at the magnitude Down unless that is negative. Moves with
/// the same Down are adjacent.
/// </param>
internal sealed class MoveSpace(Matrix[] blocks, (int Up, int Down)[] moves)
{
    // Conjugate gradients stop once the squared residual has shrunk by this factor.
    private const double SquaredTolerance = 1e-8;

    // A Cholesky factor costs about as much as one turn of conjugate gradients for every so many moves.
    private const int MovesPerTurn = 4;

    private readonly double[] diagonal = [.. blocks.SelectMany(DiagonalOf)];

    /// <summary>The magnitudes that some move changes.</summary>
    public int[] Movable() =>
        [.. moves.SelectMany(move => new[] { move.Up, move.Down }).Where(magnitude => magnitude >= 0).Distinct()];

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
        {
            x[f] = y[moves[f].Up];
            if (moves[f].Down >= 0)
                x[f] -= y[moves[f].Down];
        }

        return x;
    }

    /// <summary>Q'Q y.</summary>
    public double[] Quadratic(double[] y)
    {
        var product = new double[y.Length];
        var offset = 0;
        foreach (var block in blocks)
        {
            Products.TransposeMultiply(block, y.AsSpan(offset, block.Rows)).CopyTo(product, offset);
            offset += block.Rows;
        }

        return product;
    }

    /// <summary>N'(Q'Q + diag(curvature))N.</summary>
    public Matrix Hessian(double[] curvature)
    {
        var hessian = Matrix.Zeros(moves.Length, moves.Length);
        var column = new double[diagonal.Length];
        for (var f = 0; f < moves.Length; f++)
        {
            Array.Clear(column);
            AddColumn(column, moves[f].Up, sign: 1, curvature);
            if (moves[f].Down >= 0)
                AddColumn(column, moves[f].Down, sign: -1, curvature);
            OntoMoves(column).CopyTo(hessian.Row(f));
        }

        return hessian;
    }

    /// <summary>
    /// Solves in the <see cref="Hessian"/> by preconditioned conjugate gradients, closely enough for a Newton step.
    /// Null where that would take longer than a Cholesky factor does, as it can with strongly correlated predictors.
    /// </summary>
    public double[]? TrySolve(double[] curvature, double[] right)
    {
        var x = new double[moves.Length];
        double[] residual = [.. right];
        var direction = Precondition(curvature, residual);
        var squaredResidual = Vectors.Dot(residual, direction);
        var goal = SquaredTolerance * squaredResidual;
        for (var turn = 0; turn < moves.Length / MovesPerTurn && squaredResidual > goal; turn++)
        {
            var displacement = Displacement(direction);
            var image = Quadratic(displacement);
            for (var i = 0; i < image.Length; i++)
                image[i] += curvature[i] * displacement[i];

            var length = squaredResidual / Vectors.Dot(displacement, image);
            Vectors.AddScaled(x, length, direction);
            Vectors.AddScaled(residual, -length, OntoMoves(image));

            var nextDirection = Precondition(curvature, residual);
            var nextSquaredResidual = Vectors.Dot(residual, nextDirection);
            Vectors.AddScaled(nextDirection, nextSquaredResidual / squaredResidual, direction);
            direction = nextDirection;
            squaredResidual = nextSquaredResidual;
        }

        return squaredResidual <= goal ? x : null;
    }

    private static IEnumerable<double> DiagonalOf(Matrix block) => Arrays.Indices(block.Rows).Select(i => block[i, i]);

    // Solves with Q'Q replaced by its diagonal, which is exact for orthogonal predictors. The moves of one predictor
    // then form a diagonal matrix plus a constant, which Sherman and Morrison's formula inverts.
    private double[] Precondition(double[] curvature, double[] residual)
    {
        double Reciprocal(int magnitude) => 1 / (diagonal[magnitude] + curvature[magnitude]);

        var x = new double[moves.Length];
        var first = 0;
        while (first < moves.Length)
        {
            var down = moves[first].Down;
            double weightedSum = 0;
            double sumOfWeights = 0;
            var end = first;
            for (; end < moves.Length && moves[end].Down == down; end++)
            {
                var weight = Reciprocal(moves[end].Up);
                weightedSum += residual[end] * weight;
                sumOfWeights += weight;
            }

            var shared = down < 0 ? 0 : weightedSum / (sumOfWeights + Reciprocal(down));
            for (var f = first; f < end; f++)
                x[f] = (residual[f] - shared) * Reciprocal(moves[f].Up);
            first = end;
        }

        return x;
    }

    // Adds or subtracts one column of Q'Q + diag(curvature).
    private void AddColumn(double[] sum, int magnitude, double sign, double[] curvature)
    {
        var task = 0;
        var offset = 0;
        while (magnitude >= offset + blocks[task].Rows)
        {
            offset += blocks[task].Rows;
            task++;
        }

        var block = blocks[task];
        Vectors.AddScaled(sum.AsSpan(offset, block.Rows), sign, block.Row(magnitude - offset));
        sum[magnitude] += sign * curvature[magnitude];
    }
}
