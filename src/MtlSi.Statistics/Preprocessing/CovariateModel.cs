namespace MtlSi.Statistics.Preprocessing;

/// <summary>A covariate on every row: numbers, or else the levels of a factor.</summary>
internal sealed record CovariateColumn(string Name, double[]? Numbers, string[]? Levels)
{
    /// <summary>Set for a covariate of these tasks alone. A fit passes it over, unless it is of one of them.</summary>
    public string[]? Tasks { get; init; }

    /// <summary>A row's number, or its indicator of a level.</summary>
    public double ValueAt(int row, string? level) => Numbers?[row] ?? (Levels![row] == level ? 1 : 0);
}

/// <summary>
/// One column of W: a numeric covariate, or the indicator of one level, with its training mean and centred norm.
/// </summary>
internal sealed record CovariateTerm(int Covariate, string? Level, double Mean, double Norm);

/// <summary>
/// An orthonormal basis for the intercept and the covariates on some training rows, which extends to any other row. A
/// level that training never saw gets the mean of the indicators, and so the covariate's mean effect.
/// </summary>
/// <param name="TotalWeight">Of the training rows.</param>
/// <param name="Terms">The columns of W but for the intercept.</param>
/// <param name="Solver">What turns the standardized terms into the columns of the basis after its first.</param>
internal sealed record CovariateModel(double TotalWeight, CovariateTerm[] Terms, Matrix Solver)
{
    // From this many levels on, the largest factor is absorbed by its means.
    private const int ManyLevels = 100;

    /// <summary>The factor that is absorbed, if any. It has a solver of its own.</summary>
    public AbsorbedFactor? Absorbed { get; init; }

    public int Rank => Absorbed?.Rank ?? Solver.Columns + 1;

    /// <summary>Whether no term is aliased, but for one level of each factor with the intercept.</summary>
    public bool HasFullRank => Rank == 1 + Terms.Length - Factors;

    private int Factors => Terms.Where(term => term.Level is not null).DistinctBy(term => term.Covariate).Count();

    public static CovariateModel Fit(CovariateColumn[] covariates, Observations training, int absorbedFrom = ManyLevels)
    {
        var rows = training.Positions;
        List<CovariateTerm> terms = [];
        foreach (var c in InEffect(covariates))
        {
            if (covariates[c].Numbers is { } numbers)
                terms.Add(NumericTerm(c, numbers.At(rows), training));
            else
                terms.AddRange(IndicatorTerms(c, covariates[c].Levels!.At(rows), training));
        }

        if (terms.Count == 0)
            return new(training.TotalWeight, [], Matrix.Zeros(0, 0));

        var largest = terms.GroupBy(term => term.Covariate).MaxBy(own => own.Count())!;
        if (largest.Count() >= absorbedFrom)
        {
            var others = Standardized(TermsBut(largest.Key, terms), covariates, rows);
            var levels = covariates[largest.Key].Levels!.At(rows);
            var absorbed = AbsorbedFactor.Fit([.. largest], levels, others, training);
            return new(training.TotalWeight, [.. terms], Matrix.Zeros(0, 0)) { Absorbed = absorbed };
        }

        var solver = training.Orthonormalizer(Standardized([.. terms], covariates, rows));
        return new(training.TotalWeight, [.. terms], solver);
    }

    /// <summary>The basis at the given rows (rows x rank). On the training rows its columns are orthonormal.</summary>
    public ModelBasis Basis(CovariateColumn[] covariates, int[] rows)
    {
        if (Absorbed is { } factor)
        {
            var others = Standardized(TermsBut(factor.Covariate, Terms), covariates, rows);
            return factor.Basis(covariates[factor.Covariate].Levels!.At(rows), others);
        }

        var intercept = 1 / Math.Sqrt(TotalWeight);
        var rest = Products.Multiply(Standardized(Terms, covariates, rows), Solver);
        return Matrix.Create(rows.Length, Rank, (i, j) => j == 0 ? intercept : rest[i, j - 1]);
    }

    /// <summary>For coefficients on the basis: the value at the training means, and the slope on each term.</summary>
    public (double Intercept, double[] Slopes) Effects(double[] coefficients)
    {
        var intercept = coefficients[0] / Math.Sqrt(TotalWeight);
        var standardizedSlopes = StandardizedSlopes(coefficients);
        var slopes = Terms.Zip(standardizedSlopes, (term, slope) => term.Norm > 0 ? slope / term.Norm : 0);
        return (intercept, [.. slopes]);
    }

    /// <summary>The factors that have a level that training never saw in some of the rows, and in how many.</summary>
    public IEnumerable<(string Covariate, int Rows)> Unseen(CovariateColumn[] covariates, int[] rows)
    {
        foreach (var c in InEffect(covariates))
        {
            var unseenRows = AreSeen(Terms, covariates, c, rows).Count(isSeen => !isSeen);
            if (unseenRows > 0)
                yield return (covariates[c].Name, unseenRows);
        }
    }

    private static int[] InEffect(CovariateColumn[] covariates) =>
        Array.FindAll(Arrays.Indices(covariates.Length), c => covariates[c].Tasks is null);

    private double[] StandardizedSlopes(double[] coefficients)
    {
        if (Absorbed is not { } factor)
            return Products.Multiply(Solver, coefficients.AsSpan(1));

        var (onLevels, onOthers) = factor.Slopes(coefficients);
        var before = Terms.Count(term => term.Covariate < factor.Covariate);
        return [.. onOthers[..before], .. onLevels, .. onOthers[before..]];
    }

    private static CovariateTerm[] TermsBut(int covariate, IEnumerable<CovariateTerm> terms) =>
        [.. terms.Where(term => term.Covariate != covariate)];

    private static CovariateTerm NumericTerm(int covariate, double[] values, Observations training)
    {
        var mean = training.Mean(values);
        var sumOfSquares = training.SumOfSquaresAbout(mean, values);
        var varies = sumOfSquares > Rounding.Squares(mean, training.TotalWeight) || !double.IsFinite(sumOfSquares);
        return new CovariateTerm(covariate, Level: null, mean, varies ? Math.Sqrt(sumOfSquares) : 0);
    }

    private static IEnumerable<CovariateTerm> IndicatorTerms(int covariate, string[] levels, Observations training)
    {
        foreach (var (level, weight) in training.LevelWeights(levels).OrderBy(own => own.Level, StringComparer.Ordinal))
        {
            var mean = weight / training.TotalWeight;
            var sumOfSquares = weight * (1 - mean);
            yield return new CovariateTerm(covariate, level, mean, Math.Sqrt(sumOfSquares));
        }
    }

    // For each row, whether training saw its level of one covariate. Any number counts as seen.
    private static bool[] AreSeen(CovariateTerm[] terms, CovariateColumn[] covariates, int covariate, int[] rows)
    {
        if (covariates[covariate].Levels is not { } levels)
            return Arrays.Filled(rows.Length, true);

        var seen = terms.Where(term => term.Covariate == covariate).Select(term => term.Level).ToHashSet();
        return Array.ConvertAll(rows, row => seen.Contains(levels[row]));
    }

    // Rows x terms, centred and scaled as in training.
    private static Matrix Standardized(CovariateTerm[] terms, CovariateColumn[] covariates, int[] rows)
    {
        bool[][] isSeen = [.. Arrays.Indices(covariates.Length).Select(c => AreSeen(terms, covariates, c, rows))];

        double Entry(int i, int t)
        {
            var term = terms[t];
            var isInformative = term.Norm > 0 && isSeen[term.Covariate][i];
            if (!isInformative)
                return 0;
            return (covariates[term.Covariate].ValueAt(rows[i], term.Level) - term.Mean) / term.Norm;
        }

        return Matrix.Create(rows.Length, terms.Length, Entry);
    }
}
