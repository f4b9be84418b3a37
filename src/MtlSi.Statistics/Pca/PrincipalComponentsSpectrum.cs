using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics.Pca;

/// <summary>The wanted eigenpairs of the smaller Gram matrix of the residuals.</summary>
/// <param name="residuals">R.</param>
/// <param name="count">How many are wanted, unless a share is given.</param>
/// <param name="share">The share of the variance that they must hold.</param>
internal sealed unsafe class PrincipalComponentsSpectrum(StreamedResiduals residuals, int? count, double? share)
{
    public const double GramProgress = 0.6;
    public const double EigenProgress = 0.8;

    // The Gram matrix is held once in each precision.
    private const double BytesPerEntry = sizeof(double) + sizeof(float);

    // A sum in single precision is moved to the double-precision total after this many terms.
    private const int LongestSingleSum = 16_384;
    private const double SingleRounding = 6e-8;
    private const double EigenvalueTolerance = 1e-5;

    // Of the residual that rounded data may leave in an eigenvector, an iteration may add this share.
    private const double ShareOfIteration = 0.1;

    /// <summary>|R|^2, once either precision has been tried.</summary>
    public double Total { get; private set; }

    /// <inheritdoc cref="PcaRequest.IsUpperBound"/>
    public bool TakesFewer { get; init; }

    private int Size => residuals.ShortSide;

    public static double BytesNeeded(int shortSide) => BytesPerEntry * shortSide * shortSide;

    public SymmetricEigen InDoublePrecision()
    {
        using var gram = new NativeMatrix<double>(Size, Size);
        Accumulate(gram.Block);
        Total = Trace(gram.Block);

        // Refining the small eigenvalues takes every eigenvector.
        var needsRefining = false;
        var eigen = SymmetricEigen.InPlace(gram.Block, choose: values =>
        {
            var wanted = Wanted(values);
            var trusted = GramSpectrum.CountAbove(values, GramSpectrum.Trusted);
            needsRefining = wanted > trusted || values[wanted - 1] <= residuals.RoundingFloor;
            return needsRefining ? Size : wanted;
        });
        if (!needsRefining)
            return eigen;

        var refined = GramSpectrum.Refine(eigen, GramAlong);
        var rank = refined.Values.Count(value => value > residuals.RoundingFloor);
        if (rank == 0 || (count > rank && !TakesFewer))
            throw RankTooLow(rank);
        return refined.First(Math.Min(rank, Wanted(refined.Values)));
    }

    /// <summary>Null where rounding could move a wanted eigenvalue by more than 1e-5 of itself.</summary>
    public SymmetricEigen? InSinglePrecision()
    {
        if (count >= Size)
            return null;

        using var gram = new NativeMatrix<double>(Size, Size);
        AccumulateSingle(gram.Block);
        return TryDecompose(gram.Block, smallestShare: 0, iteratesTo: null);
    }

    /// <summary>
    /// Of the residuals rounded to 16-bit integers. Null where that is expected to leave an eigenvector with a residual
    /// over the given share of its value.
    /// </summary>
    public SymmetricEigen? InIntegers(double largestResidual)
    {
        using var gram = new NativeMatrix<double>(Size, Size);
        Work.For(Size, i => gram.Block.Row(i).Clear());
        using (var sums = new IntegerGram(gram.Block))
            residuals.ForEachBlock<float>(0, GramProgress, (block, _) => sums.Add(block));

        // Errors D of variance d add R D'u and D R'u to G u. Outside the leading components, each has a squared norm of
        // up to d n times the eigenvalue.
        var smallestShare = 2 * Math.Pow(IntegerPanels.Rounding / largestResidual, 2) / residuals.LongSide;
        return TryDecompose(gram.Block, smallestShare, iteratesTo: ShareOfIteration * largestResidual);
    }

    private static double Trace(Block<double> square) => Arrays.Indices(square.Rows).Sum(i => square[i, i]);

    // By about how much, in norm, roundings of independent sign perturb a matrix, given its upper triangle.
    private static double SingleRoundingIn(Block<double> gram)
    {
        double sumOfSquares = 0;
        double largestDiagonal = 0;
        for (var i = 0; i < gram.Rows; i++)
        {
            var upper = gram.Row(i)[i..];
            sumOfSquares += 2 * Vectors.Dot(upper, upper);
            largestDiagonal = Math.Max(largestDiagonal, gram[i, i]);
        }

        var typicalRowNorm = Math.Sqrt(sumOfSquares / gram.Rows);
        return SingleRounding * ((2 * typicalRowNorm) + largestDiagonal);
    }

    // For sums in single precision. The last wanted eigenvalue must hold a share of the total. An iteration is tried
    // first if it is given a residual to reach.
    private SymmetricEigen? TryDecompose(Block<double> gram, double smallestShare, double? iteratesTo)
    {
        Total = Trace(gram);
        if (!residuals.SuitsSinglePrecision(Total))
            return null;

        var smallestAccurate = Math.Max(residuals.RoundingFloor, SingleRoundingIn(gram) / EigenvalueTolerance);
        int CountIfAccurate(double[] values)
        {
            var wanted = Wanted(values);
            return values[wanted - 1] > Math.Max(smallestAccurate, smallestShare * Total) ? wanted : 0;
        }

        if (iteratesTo is { } tolerance && FewEigenpairs.TryLeading(gram, count!.Value, tolerance) is { } iterated)
            return CountIfAccurate(iterated.Values) > 0 ? iterated : null;

        var eigen = SymmetricEigen.InPlace(gram, choose: CountIfAccurate);
        return eigen.Values.Length > 0 ? eigen : null;
    }

    private int Wanted(double[] decreasingValues)
    {
        if (count is { } asked)
            return asked;
        if (share == 1)
            return decreasingValues.Length;

        var taken = 1;
        var held = decreasingValues[0];
        while (taken < decreasingValues.Length && held < share * Total)
        {
            held += decreasingValues[taken];
            taken++;
        }

        return taken;
    }

    // Both write the upper triangle of the Gram matrix.
    private void Accumulate(Block<double> gram) => residuals.ForEachBlock<double>(0, GramProgress, (block, first) =>
    {
        var update = first == 0 ? Update.Set : Update.Add;
        Product.Apply(update, gram, block, block.Transposed, upperOnly: true);
    });

    private void AccumulateSingle(Block<double> gram)
    {
        using var partial = new NativeMatrix<float>(Size, Size);
        var partialStart = 0;

        void AddPartialToRow(int i)
        {
            var total = gram.Row(i)[i..];
            if (partialStart == 0)
                total.Clear();
            Precision.AddWidened(total, 1, partial.Block.Row(i)[i..]);
        }

        residuals.ForEachBlock<float>(0, GramProgress, (block, first) =>
        {
            var update = first == partialStart ? Update.Set : Update.Add;
            Product.Apply(update, partial.Block, block, block.Transposed, upperOnly: true);

            var end = first + block.Columns;
            if (end - partialStart >= LongestSingleSum || end == residuals.LongSide)
            {
                Work.For(Size, AddPartialToRow);
                partialStart = end;
            }
        });
    }

    // V G V' for directions in the rows of V, from the data and not from the rounded Gram matrix G.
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

    private InputException RankTooLow(int rank)
    {
        var components = count is { } asked ? Wording.Count(asked, "component") : "components";
        var rows = Wording.Count(residuals.TrainingRows.Length, "training row");
        var remedy = rank > 0 ? $"ask for at most {rank}" : "use predictors that vary beyond the covariates";
        return new InputException(
            $"preprocess.pca asks for {components}, but the predictors have rank {rank} on the {rows} once means and " +
            $"covariates are taken out; {remedy}");
    }
}
