using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using MtlSi.Numerics;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics.Preprocessing;

/// <summary>From the eigenvectors of one side of R = U S M' to the other side, and the scores. The large products run in T.</summary>
internal static unsafe class PrincipalComponentsFit<T>
    where T : unmanaged, INumberBase<T>
{
    private const double LoadingsProgress = 0.95, Steep = 0.01, LargestSingleError = 3e-6;

    /// <summary>Null only in single precision, where that is not accurate enough.</summary>
    public static PrincipalComponents? Try(StreamedResiduals residuals, PrincipalComponentsSpectrum spectrum, Matrix basis)
    {
        if ((typeof(T) == typeof(float) ? spectrum.InSinglePrecision() : spectrum.InDoublePrecision()) is not var (variances, vectors))
            return null;
        Work.Report(PrincipalComponentsSpectrum.EigenProgress);
        int count = variances.Length, columns = residuals.Columns;
        var roots = Array.ConvertAll(variances, Math.Sqrt);
        var trainingBasis = basis.SelectRows(residuals.TrainingRows);
        var (left, right) = residuals.IsWide
            ? FromLeft(residuals, vectors, roots, trainingBasis)
            : FromRight(residuals, vectors, roots, trainingBasis);
        var scores = Matrix.Zeros(basis.Rows, count);
        int[] others = [.. Arrays.Indices(basis.Rows).Except(residuals.TrainingRows)];
        fixed (T* pinned = right)
            Project(residuals, new(pinned, count, columns, columns), others, scores);
        var training = left.Transpose();
        for (var i = 0; i < training.Rows; i++)
        {
            Arrays.MultiplyBy(training.Row(i), roots);
            training.Row(i).CopyTo(scores.Row(residuals.TrainingRows[i]));
        }

        var loadings = new Loadings(count, columns, right as double[], right as float[]);
        var (signs, covariateScores, error) = Finish(loadings, right, residuals);
        if (typeof(T) == typeof(float) && !(error <= LargestSingleError))
            return null;
        for (var i = 0; i < scores.Rows; i++)
            Arrays.MultiplyBy(scores.Row(i), signs);
        int[] constant = [.. Enumerable.Range(0, columns).Where(j => residuals.Factors[j] == 0)];
        return new(scores, variances, spectrum.Total, covariateScores, constant, loadings);
    }

    // Both give U' and M'. Rounding lets a little of the leading components into the later ones, and a Cholesky step takes it out.
    private static (Matrix Left, T[] Right) FromLeft(StreamedResiduals residuals, Matrix left, double[] roots, Matrix trainingBasis)
    {
        left = Factor(ProjectOut(left, trainingBasis)).SolveLower(left);
        var right = OtherSide(residuals, left, roots);
        if (roots[^1] >= Steep * roots[0] || right is not double[] doubles)
            return (left, right);
        var leaky = new Matrix(left.Rows, residuals.Columns, doubles);
        return (left, Narrowed(Factor(leaky).SolveLower(leaky)));
    }

    private static (Matrix Left, T[] Right) FromRight(StreamedResiduals residuals, Matrix right, double[] roots, Matrix trainingBasis)
    {
        var left = new Matrix(right.Rows, residuals.LongSide, PrincipalComponentsFit<double>.OtherSide(residuals, right, roots));
        var factor = Factor(ProjectOut(left, trainingBasis));
        return (factor.SolveLower(left), Narrowed(Rescaled(factor.SolveLower(Rescaled(right, roots, -1)), roots, 1)));
    }

    private static Matrix ProjectOut(Matrix rows, Matrix basis)
    {
        Products.SubtractProduct(rows, Products.Multiply(rows, basis), basis.Transpose());
        return rows;
    }

    private static T[] Narrowed(Matrix matrix) => matrix.Values as T[] ?? Array.ConvertAll(matrix.Values, T.CreateTruncating);

    private static Cholesky Factor(Matrix rows) =>
        Cholesky.TryFactor(Products.RowGram(rows))
            ?? throw new ComputationException("the principal components came out linearly dependent");

    private static Matrix Rescaled(Matrix matrix, double[] rowFactors, int power)
    {
        var result = matrix.Copy();
        for (var i = 0; i < result.Rows; i++)
            Vectors.Scale(result.Row(i), Math.Pow(rowFactors[i], power));
        return result;
    }

    // The singular vectors of the long side, in rows.
    private static T[] OtherSide(StreamedResiduals residuals, Matrix vectors, double[] roots)
    {
        var (count, length) = (vectors.Rows, residuals.LongSide);
        if ((long)count * length > Array.MaxLength)
            throw new InputException($"{count:N0} components of {length:N0} values each are too many to hold; lower preprocess.pca");
        var result = LargePages.Allocate<T>(count * length, cleared: false);
        var weights = Narrowed(Rescaled(vectors, roots, -1));
        residuals.ForEachBlock<T>(PrincipalComponentsSpectrum.EigenProgress, LoadingsProgress, (block, first) =>
        {
            fixed (T* from = weights, to = result)
                Product.Apply(Update.Set, new(to + first, count, block.Columns, length), new(from, count, block.Rows, block.Rows), block);
        });
        return result;
    }

    // Gives each loading its sign and undoes the scaling.
    // Its squared norm before that is its eigenvalue, measured afresh on the data, over that of the Gram matrix: 1 if all is well.
    private static (double[] Signs, Matrix CovariateScores, double Error) Finish(Loadings loadings, T[] values, StreamedResiduals residuals)
    {
        double[] signs = new double[loadings.Components], errors = new double[loadings.Components];
        var covariateScores = Matrix.Zeros(loadings.Components, residuals.Coefficients.Rows);
        Work.For(signs.Length, j =>
        {
            var buffer = ArrayPool<double>.Shared.Rent(loadings.Columns);
            var row = buffer.AsSpan(0, loadings.Columns);
            row.Clear();
            loadings.AddTo(row, 1, j);
            errors[j] = Math.Abs(Vectors.Dot(row, row) - 1);
            signs[j] = SignOfLargest(row);
            Vectors.Scale(row, signs[j]);
            fixed (double* from = row, factors = residuals.Factors)
            fixed (T* to = &values[j * row.Length])
                Precision.Narrow(from, factors, to, row.Length);
            Arrays.MultiplyBy(row, residuals.Factors);
            Products.Multiply(residuals.Coefficients, row).CopyTo(covariateScores.Row(j));
            ArrayPool<double>.Shared.Return(buffer);
        });
        return (signs, covariateScores.Transpose(), errors.Max());
    }

    // A tie, as between a share and its complement, goes to the first column. Rounding, which differs between machines, must not decide.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SignOfLargest(ReadOnlySpan<double> loading)
    {
        var (nearlyLargest, j) = ((1 - 1e-9) * Vectors.LargestMagnitude(loading), 0);
        while (Math.Abs(loading[j]) < nearlyLargest)
            j++;
        return Math.CopySign(1, loading[j]);
    }

    private static void Project(StreamedResiduals residuals, Block<T> loadings, int[] rows, Matrix scores)
    {
        foreach (var some in rows.Chunk(Math.Max(residuals.ShortSide, 1024)))
        {
            using var sums = new NativeMatrix<T>(some.Length, loadings.Rows);
            residuals.ForEachBlock<T>(some, inStrips: true, LoadingsProgress, LoadingsProgress, (block, first) =>
                Product.Apply(
                    first == 0 ? Update.Set : Update.Add, sums.Block, block, loadings.ColumnRange(first, block.Columns).Transposed));
            for (var i = 0; i < some.Length; i++)
            {
                for (var j = 0; j < scores.Columns; j++)
                    scores[some[i], j] = double.CreateTruncating(sums.Block[i, j]);
            }
        }
    }
}
