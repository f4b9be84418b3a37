using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics.Model;

/// <summary>
/// Columns Q that are orthonormal on the training rows: those of a large factor, if there is one, and then the others.
/// The factor's are never written out, so that its levels together cost about as much as one column.
/// </summary>
internal sealed unsafe record ModelBasis(LevelColumns? Levels, Matrix Dense)
{
    public int Rows => Dense.Rows;

    public int Columns => LevelCount + Dense.Columns;

    public int LevelCount => Levels?.Count ?? 0;

    /// <summary>The columns that multiply <see cref="Condensed"/>: the dense ones, and the factor's U.</summary>
    public Matrix DenseAndU => Levels is null ? Dense : Matrices.SideBySide(Dense, Levels.U);

    public static implicit operator ModelBasis(Matrix dense) => new(Levels: null, dense);

    public ModelBasis SelectRows(int[] rows) => new(Levels?.SelectRows(rows), Dense.SelectRows(rows));

    /// <summary>diag(factors) Q; null leaves it as it is.</summary>
    public ModelBasis ScaleRows(double[]? factors) =>
        factors is null ? this : new(Levels?.ScaleRows(factors), Matrices.ScaleRows(Dense, factors));

    /// <summary>[Q, more].</summary>
    public ModelBasis Beside(Matrix more) => this with { Dense = Matrices.SideBySide(Dense, more) };

    /// <summary>Q written out.</summary>
    public Matrix ToMatrix() => Levels is null ? Dense : Combine(Matrix.Identity(Columns));

    /// <summary>Q'x, on the training rows.</summary>
    public double[] Coordinates(double[] x)
    {
        var onDense = Products.TransposeMultiply(Dense, x);
        if (Levels is null)
            return onDense;

        var sums = new double[LevelCount];
        for (var i = 0; i < x.Length; i++)
            sums[Levels.OfRow[i]] += Levels.ScaleOf(i) * x[i];
        return [.. Levels.Reflected(sums), .. onDense];
    }

    /// <summary>Q'X, on the training rows.</summary>
    public Matrix Coordinates(Matrix x)
    {
        var onDense = Products.TransposeMultiply(Dense, x);
        if (Levels is null)
            return onDense;

        var onLevels = Levels.Sums(x);
        fixed (double* sums = onLevels.Values)
            Levels.Reflect(Block.Of(onLevels, sums));
        return new Matrix(Columns, x.Columns, [.. onLevels.Values, .. onDense.Values]);
    }

    /// <summary>|Q'x|^2 for each column x of a taller matrix, in which the training rows are as given.</summary>
    public double[] ExplainedSquares(Matrix x, int[] rows)
    {
        var padded = Matrix.Zeros(x.Rows, Dense.Columns);
        for (var i = 0; i < rows.Length; i++)
            Dense.Row(i).CopyTo(padded.Row(rows[i]));
        var squares = Matrices.SquaredColumnNorms(Products.TransposeMultiply(padded, x));
        if (Levels is null)
            return squares;

        // A reflection changes no norm, so Z stands for the factor's columns.
        var sums = Matrix.Zeros(LevelCount, x.Columns);
        for (var i = 0; i < rows.Length; i++)
            Vectors.AddScaled(sums.Row(Levels.OfRow[i]), Levels.ScaleOf(i), x.Row(rows[i]));
        Vectors.AddScaled(squares, 1, Matrices.SquaredColumnNorms(sums));
        return squares;
    }

    /// <summary>Q c.</summary>
    public double[] Combine(double[] coefficients)
    {
        var combined = Products.Multiply(Dense, coefficients.AsSpan(LevelCount));
        if (Levels is null)
            return combined;

        for (var i = 0; i < combined.Length; i++)
        {
            if (Levels.OfRow[i] is var level and not LevelColumns.Unseen)
                combined[i] += Levels.ScaleOf(i) * coefficients[level];
        }

        var forU = Products.Multiply(Levels.V, coefficients.AsSpan(0, LevelCount));
        return combined.Plus(Products.Multiply(Levels.U, forU));
    }

    /// <summary>Q C.</summary>
    public Matrix Combine(Matrix coefficients)
    {
        if (Levels is null)
            return Products.Multiply(Dense, coefficients);

        var combined = Matrix.Zeros(Rows, coefficients.Columns);
        SubtractFrom(combined, coefficients);
        Vectors.Scale(combined.Values, -1);
        return combined;
    }

    /// <summary>C Q', for coefficients in the rows of C.</summary>
    public Matrix CombineRows(Matrix coefficients) => Levels is null
        ? Products.MultiplyTransposed(coefficients, Dense)
        : Combine(coefficients.Transpose()).Transpose();

    /// <summary>x - Q Q'x, on the training rows.</summary>
    public double[] Residuals(double[] x) => x.Minus(Combine(Coordinates(x)));

    /// <summary>X -= Q Q'X, on the training rows. Gives Q'X.</summary>
    public Matrix Residualize(Matrix x)
    {
        var coordinates = Coordinates(x);
        SubtractFrom(x, coordinates);
        return coordinates;
    }

    /// <summary>X -= Q C.</summary>
    public void SubtractFrom(Matrix x, Matrix coefficients)
    {
        Products.SubtractProduct(x, DenseAndU, Condensed(coefficients));
        fixed (double* target = x.Values, values = coefficients.Values)
            Levels?.SubtractIndicators(Block.Of(x, target), Block.Of(coefficients, values), Arrays.Indices(Rows));
    }

    /// <summary>The few rows for which Q C = Z C + <see cref="DenseAndU"/> times them.</summary>
    public Matrix Condensed(Matrix coefficients)
    {
        if (Levels is null)
            return coefficients;

        var condensed = Matrix.Zeros(Dense.Columns + Levels.V.Rows, coefficients.Columns);
        coefficients.Values.AsSpan(LevelCount * coefficients.Columns).CopyTo(condensed.Values);
        fixed (double* to = condensed.Values, v = Levels.V.Values, from = coefficients.Values)
        {
            var forU = Block.Of(condensed, to).RowRange(Dense.Columns, Levels.V.Rows);
            var onLevels = Block.Of(coefficients, from).RowRange(0, LevelCount);
            Product.Apply(Update.Set, forU, Block.Of(Levels.V, v), onLevels);
        }

        return condensed;
    }

    /// <summary>The diagonal of Q Q', on training rows.</summary>
    public double[] Leverages()
    {
        var leverages = Matrices.SquaredRowNorms(Dense);
        if (Levels is null)
            return leverages;

        for (var i = 0; i < Rows; i++)
            leverages[i] += Levels.ScaleOf(i) * Levels.ScaleOf(i);
        return leverages;
    }

    /// <summary>The squared norm of Q, on training rows.</summary>
    public double SumOfSquares() => Levels is null ? Arrays.SumOfSquares(Dense.Values) : Leverages().Sum();

    /// <summary>A narrow F with F F' = Q Q', on a few training rows.</summary>
    public Matrix Compact()
    {
        if (Levels is not { } levels)
            return Dense;

        int[] present = [.. levels.OfRow.Distinct()];
        var z = Matrix.Create(Rows, present.Length, (i, j) => levels.OfRow[i] == present[j] ? levels.ScaleOf(i) : 0);
        return Matrices.SideBySide(z, Dense);
    }

    /// <summary>|Q'P|^2 = tr(Q Q'P P') for another basis P, on rows that both trained on.</summary>
    public double SquaredOverlap(ModelBasis other)
    {
        // A reflection changes no norm, so Z stands for the factor's columns.
        var overlap = Arrays.SumOfSquares(Products.TransposeMultiply(Dense, other.Dense).Values);
        if (Levels is not null)
            overlap += Arrays.SumOfSquares(Levels.Sums(other.Dense).Values);
        if (other.Levels is not null)
            overlap += Arrays.SumOfSquares(other.Levels.Sums(Dense).Values);
        if (Levels is not { } first || other.Levels is not { } second)
            return overlap;

        var shared = Arrays.Indices(Rows).AggregateBy(
            i => (first.OfRow[i], second.OfRow[i]),
            0.0,
            (sum, i) => sum + ((first.RowScales?[i] ?? 1) * (second.RowScales?[i] ?? 1)));
        foreach (var ((ofFirst, ofSecond), rows) in shared)
            overlap += Math.Pow(rows * first.Scales[ofFirst] * second.Scales[ofSecond], 2);
        return overlap;
    }
}
