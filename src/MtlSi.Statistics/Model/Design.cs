using System.Runtime.CompilerServices;

namespace MtlSi.Statistics.Model;

/// <summary>
/// The predictors on one set of training rows: X (n x p), adjusted for covariates, with unit columns, and G = X'X.
/// A column that cannot be selected is zero. Tasks on the same rows share one design.
/// </summary>
internal sealed class Design(int rows, int freedom, double[] norms, int[]? subjects, Matrix? columns, Matrix? gram)
{
    private const int AlwaysDenseUpTo = 1500;
    private const int InversesKeptUpTo = 500;
    private const int SquaredUpTo = 1000;
    private const double OrthogonalWithin = 1e-10;

    // A variance inflation past this leaves an inverse with under four good digits, and exact collinearity lands there
    // by rounding.
    private const double LargestInflation = 1e12;

    [NonSerialized]
    private GramRowCache? wideGram;

    [NonSerialized]
    private ConditionalWeakTable<int[], Matrix?>? inverses;

    [NonSerialized]
    private Matrix? squaredGram;

    public int Rows { get; } = rows;

    /// <summary>The rows less the rank of the covariates: the most predictors that can be fitted.</summary>
    public int Freedom { get; } = freedom;

    /// <summary>Each column's norm in the user's units, d; zero for a column that cannot be selected.</summary>
    public double[] Norms { get; } = norms;

    public int[] Usable { get; } = Array.FindAll(Arrays.Indices(norms.Length), j => norms[j] > 0);

    /// <summary>The subject of each row; null where no other design has any of them.</summary>
    public int[]? Subjects { get; } = subjects;

    /// <summary>X. It may be left out when <see cref="Gram"/> is held and no other design shares subjects.</summary>
    public Matrix? Columns { get; } = columns;

    /// <summary>G. Null for a wide design, whose rows of G are computed when asked for.</summary>
    public Matrix? Gram { get; } = gram;

    /// <summary>G G, where that is cheap.</summary>
    public Matrix? SquaredGram => Gram is { Rows: <= SquaredUpTo }
        ? squaredGram ?? LazyInitializer.EnsureInitialized(ref squaredGram, () => Products.Gram(Gram))
        : null;

    /// <summary>The largest |G_ij| off the diagonal; 1 for a wide design, where it is not known.</summary>
    public double Coherence { get; } = gram is null ? 1 : LargestOffDiagonal(gram);

    public bool IsOrthogonal => Coherence < OrthogonalWithin;

    /// <summary>What stands for <see cref="Gram"/> where that is null.</summary>
    public GramRowCache WideGram => wideGram ?? LazyInitializer.EnsureInitialized(ref wideGram, () => new(Columns!));

    public int Predictors => Norms.Length;

    /// <summary>Whether the whole of G is worth holding: it is small, or no bigger than X.</summary>
    public static bool HoldsGram(int rows, int predictors) => predictors <= Math.Max(rows, AlwaysDenseUpTo);

    public static Design Of(Matrix unitColumns, Matrix? gram, int freedom, double[] norms, int[]? subjects) =>
        new(unitColumns.Rows, freedom, norms, subjects, unitColumns, gram);

    /// <summary>A design of centred unit columns that are all usable, on subjects of its own.</summary>
    public static Design Of(Matrix unitColumns)
    {
        var gram = HoldsGram(unitColumns.Rows, unitColumns.Columns) ? Products.Gram(unitColumns) : null;
        var norms = Arrays.Filled(unitColumns.Columns, 1.0);
        return Of(unitColumns, gram, freedom: unitColumns.Rows - 1, norms, subjects: null);
    }

    /// <summary>The same design without its rows, where G can stand for them.</summary>
    public Design WithoutRows() =>
        Gram is null ? this : new Design(Rows, Freedom, Norms, subjects: null, columns: null, Gram);

    /// <summary>X[:, predictors], which are ascending. It may be X itself, and must not be changed.</summary>
    public Matrix ColumnsAt(int[] predictors) =>
        predictors.Length == Predictors ? Columns! : Columns!.SelectColumns(predictors);

    public ReadOnlySpan<double> GramRow(int predictor) =>
        Gram is not null ? Gram.Row(predictor) : WideGram.Whole(predictor);

    /// <summary>Computes these rows of G ahead of use.</summary>
    public void Prefetch(ReadOnlySpan<int> predictors)
    {
        if (Gram is null)
            WideGram.PrefetchWhole(predictors);
    }

    /// <summary>Computes the entries of G among some predictors ahead of use.</summary>
    public void PrefetchEntries(ReadOnlySpan<int> predictors)
    {
        if (Gram is null)
            WideGram.Prefetch(predictors);
    }

    /// <summary>entries = G[predictor, others].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Gather(int predictor, ReadOnlySpan<int> others, Span<double> entries)
    {
        if (Gram is null)
        {
            WideGram.Gather(predictor, others, entries);
            return;
        }

        var row = Gram.Row(predictor);
        for (var e = 0; e < others.Length; e++)
            entries[e] = row[others[e]];
    }

    /// <summary>G[predictors, :].</summary>
    public Matrix GramRows(int[] predictors)
    {
        Prefetch(predictors);
        var rows = Matrix.Unfilled(predictors.Length, Predictors);
        for (var i = 0; i < predictors.Length; i++)
            GramRow(predictors[i]).CopyTo(rows.Row(i));
        return rows;
    }

    /// <summary>G[predictors, predictors].</summary>
    public Matrix GramBlock(int[] predictors)
    {
        if (Gram is null)
            return Products.Gram(Columns!.SelectColumns(predictors));

        var block = Matrix.Unfilled(predictors.Length, predictors.Length);
        for (var i = 0; i < predictors.Length; i++)
            Gather(predictors[i], predictors, block.Row(i));
        return block;
    }

    /// <summary>
    /// The inverse of G[predictors, predictors], or null where those predictors are collinear. Selection, tuning and
    /// inference ask about the same array in turn, so a small answer is kept while the array lives. Neither may be
    /// changed.
    /// </summary>
    public Matrix? TryInvert(int[] predictors)
    {
        if (predictors.Length is 0 or > InversesKeptUpTo)
            return Invert(predictors);

        var kept = LazyInitializer.EnsureInitialized(ref inverses, () => []);
        return kept.GetOrAdd(predictors, Invert);
    }

    private static double LargestOffDiagonal(Matrix symmetric)
    {
        double largest = 0;
        for (var i = 0; i < symmetric.Rows; i++)
            largest = Math.Max(largest, Vectors.LargestMagnitude(symmetric.Row(i)[(i + 1)..]));
        return largest;
    }

    private Matrix? Invert(int[] predictors)
    {
        if (predictors.Length > Freedom || predictors.Any(j => Norms[j] == 0))
            return null;
        if (IsOrthogonal)
            return Matrix.Identity(predictors.Length);

        var factor = Cholesky.TryFactor(GramBlock(predictors), smallestPivot: 1 / LargestInflation);
        if (factor is null)
            return null;

        // With unit columns, the diagonal of the inverse holds the variance inflation factors.
        var inverse = factor.Inverse();
        var isAccurate = Enumerable.Range(0, predictors.Length).All(i => inverse[i, i] < LargestInflation);
        return isAccurate ? inverse : null;
    }
}
