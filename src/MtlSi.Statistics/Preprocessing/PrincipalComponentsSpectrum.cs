using MtlSi.Numerics;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics.Preprocessing;

/// <summary>The wanted eigenpairs of the smaller Gram matrix of the residuals.</summary>
internal sealed unsafe class PrincipalComponentsSpectrum(StreamedResiduals residuals, int? count, double? share)
{
    public const double GramProgress = 0.6, EigenProgress = 0.8;

    // A sum in single precision is moved to the double-precision total after this many terms.
    private const int LongestSingleSum = 16_384;
    private const double SingleRounding = 6e-8, EigenvalueTolerance = 1e-5;

    public double Total { get; private set; }

    public static void CheckMemory(int rows, int columns)
    {
        var (needed, available) = (12.0 * Math.Pow(Math.Min(rows, columns), 2), GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        if (needed > available)
        {
            throw new InputException(
                $"preprocess.pca of {rows:N0} training rows by {columns:N0} columns needs {needed / (1 << 30):N1} GiB of memory, "
                + $"and this machine has {available / (double)(1 << 30):N1}; use a larger machine, or fewer rows or columns");
        }
    }

    public SymmetricEigen InDoublePrecision()
    {
        var size = residuals.ShortSide;
        using var gram = new NativeMatrix<double>(size, size);
        residuals.ForEachBlock<double>(0, GramProgress, (block, first) =>
            Product.Apply(first == 0 ? Update.Set : Update.Add, gram.Block, block, block.Transposed, upperOnly: true));
        Total = Trace(gram.Block);

        var (wanted, isSteep) = (0, false);
        var eigen = SymmetricEigen.InPlace(gram.Block, values =>
        {
            wanted = Wanted(values);
            isSteep = wanted > GramSpectrum.CountAbove(values, GramSpectrum.Trusted) || values[wanted - 1] <= residuals.Noise;
            return isSteep ? size : wanted;
        });
        if (!isSteep)
            return eigen;

        eigen = GramSpectrum.Refine(eigen, GramAlong);
        var rank = eigen.Values.Count(value => value > residuals.Noise);
        if (rank == 0 || count > rank)
        {
            var components = count is { } asked ? Wording.Count(asked, "component") : "components";
            var remedy = rank > 0 ? $"ask for at most {rank}" : "use predictors that vary beyond the covariates";
            throw new InputException(
                $"preprocess.pca asks for {components}, but the predictors have rank {rank} on the "
                + $"{Wording.Count(residuals.TrainingRows.Length, "training row")} once means and covariates are taken out; {remedy}");
        }

        wanted = Math.Min(rank, Wanted(eigen.Values));
        return new(eigen.Values[..wanted], new Matrix(wanted, size, eigen.Vectors.Values[..(wanted * size)]));
    }

    /// <summary>Null where rounding could move a wanted eigenvalue by more than 1e-5 of itself.</summary>
    public SymmetricEigen? InSinglePrecision()
    {
        var size = residuals.ShortSide;
        if (count >= size)
            return null;
        using var gram = new NativeMatrix<double>(size, size);
        AccumulateSingle(gram.Block);
        Total = Trace(gram.Block);
        if (Total / size / residuals.LongSide is not (> 1e-24 and < 1e24))
            return null;

        // Roundings of independent sign perturb the matrix, in norm, by about this many units of the last place.
        double squares = 0, largest = 0;
        for (var i = 0; i < size; i++)
        {
            var row = gram.Block.Row(i)[i..];
            (squares, largest) = (squares + (2 * Vectors.Dot(row, row)), Math.Max(largest, row[0]));
        }

        var smallest = Math.Max(residuals.Noise, SingleRounding * ((2 * Math.Sqrt(squares / size)) + largest) / EigenvalueTolerance);
        var eigen = SymmetricEigen.InPlace(
            gram.Block, values => Wanted(values) is var wanted && values[wanted - 1] > smallest ? wanted : 0);
        return eigen.Values.Length > 0 ? eigen : null;
    }

    private static double Trace(Block<double> square)
    {
        var sum = 0.0;
        for (var i = 0; i < square.Rows; i++)
            sum += square[i, i];
        return sum;
    }

    private int Wanted(double[] values)
    {
        if (count is { } asked)
            return asked;
        var taken = 1;
        for (var held = values[0]; taken < values.Length && (share == 1 || held < share * Total); taken++)
            held += values[taken];
        return taken;
    }

    private void AccumulateSingle(Block<double> gram)
    {
        using var partial = new NativeMatrix<float>(gram.Rows, gram.Rows);
        var summedFrom = 0;
        residuals.ForEachBlock<float>(0, GramProgress, (block, first) =>
        {
            Product.Apply(first == summedFrom ? Update.Set : Update.Add, partial.Block, block, block.Transposed, upperOnly: true);
            var end = first + block.Columns;
            if (end - summedFrom < LongestSingleSum && end < residuals.LongSide)
                return;
            Work.For(gram.Rows, i =>
            {
                if (summedFrom == 0)
                    gram.Row(i)[i..].Clear();
                Precision.AddWidened(gram.Row(i)[i..], 1, partial.Block.Row(i)[i..]);
            });
            summedFrom = end;
        });
    }

    private Matrix GramAlong(Matrix directions)
    {
        var gram = Matrix.Zeros(directions.Rows, directions.Rows);
        residuals.ForEachBlock<double>(GramProgress, EigenProgress, (block, _) =>
        {
            using var along = new NativeMatrix<double>(directions.Rows, block.Columns);
            fixed (double* rows = directions.Values, sums = gram.Values)
            {
                Product.Apply(Update.Set, along.Block, Block.Of(directions, rows), block);
                Product.Apply(Update.Add, Block.Of(gram, sums), along.Block, along.Block.Transposed, upperOnly: true);
            }
        });
        return Products.MirrorUpper(gram);
    }
}
