using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>A covariate on every row: numbers, or else the levels of a factor.</summary>
internal sealed record CovariateColumn(string Name, double[]? Numbers, string[]? Levels);

/// <summary>One column of W: a numeric covariate, or the indicator of one level, with its training mean and centred norm.</summary>
internal sealed record CovariateTerm(int Covariate, string? Level, double Mean, double Norm);

/// <summary>
/// An orthonormal basis for the intercept and the covariates on some training rows, which extends to any other row. A level
/// that training never saw gets the mean of the indicators, and so the covariate's mean effect.
/// </summary>
internal sealed record CovariateModel(int TrainingRows, CovariateTerm[] Terms, Matrix Solver)
{
    public int Rank => Solver.Columns + 1;

    public static CovariateModel Fit(CovariateColumn[] covariates, int[] rows)
    {
        List<CovariateTerm> terms = [];
        for (var c = 0; c < covariates.Length; c++)
        {
            if (covariates[c].Numbers?.At(rows) is { } values)
            {
                var mean = values[0] + values.Average(value => value - values[0]);
                terms.Add(new(c, null, mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)))));
                continue;
            }

            foreach (var (level, count) in covariates[c].Levels!.At(rows).CountBy(level => level)
                .OrderBy(pair => pair.Key, StringComparer.Ordinal))
                terms.Add(new(c, level, count / (double)rows.Length, Math.Sqrt(count * (1 - (count / (double)rows.Length)))));
        }

        var model = new CovariateModel(rows.Length, [.. terms], Matrix.Zeros(0, 0));
        return terms.Count == 0 ? model : model with { Solver = ColumnSpace.Of(model.Standardized(covariates, rows)).Solver };
    }

    /// <summary>The basis at the given rows (rows x rank). On the training rows its columns are orthonormal.</summary>
    public Matrix Basis(CovariateColumn[] covariates, int[] rows)
    {
        var rest = Products.Multiply(Standardized(covariates, rows), Solver);
        var intercept = 1 / Math.Sqrt(TrainingRows);
        return Matrix.Create(rows.Length, Rank, (i, j) => j == 0 ? intercept : rest[i, j - 1]);
    }

    /// <summary>For coefficients on the basis: the value at the training means, and the slope on each centred term.</summary>
    public (double Intercept, double[] Slopes) Effects(double[] coefficients) => (
        coefficients[0] / Math.Sqrt(TrainingRows),
        [.. Products.Multiply(Solver, coefficients.AsSpan(1)).Select((slope, t) => Terms[t].Norm > 0 ? slope / Terms[t].Norm : 0)]);

    /// <summary>The factors that have, among the given rows, a level that training never saw, with the count of such rows.</summary>
    public IEnumerable<(string Covariate, int Rows)> Unseen(CovariateColumn[] covariates, int[] rows) =>
        from c in Arrays.Indices(covariates.Length)
        where covariates[c].Levels is not null
        let seen = Terms.Where(term => term.Covariate == c).Select(term => term.Level).ToHashSet()
        let count = rows.Count(row => !seen.Contains(covariates[c].Levels![row]))
        where count > 0
        select (covariates[c].Name, count);

    private Matrix Standardized(CovariateColumn[] covariates, int[] rows)
    {
        var seen = Terms.Select(term => (term.Covariate, term.Level)).ToHashSet();
        bool[][] isSeen =
            [.. covariates.Select((covariate, c) => rows.Select(row => seen.Contains((c, covariate.Levels?[row]))).ToArray())];
        return Matrix.Create(rows.Length, Terms.Length, (i, t) =>
        {
            var (term, covariate) = (Terms[t], covariates[Terms[t].Covariate]);
            var value = term.Level is null ? covariate.Numbers![rows[i]] : covariate.Levels![rows[i]] == term.Level ? 1 : 0;
            return term.Norm > 0 && isSeen[term.Covariate][i] ? (value - term.Mean) / term.Norm : 0;
        });
    }
}
