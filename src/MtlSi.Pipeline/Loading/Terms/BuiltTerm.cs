namespace MtlSi.Pipeline.Loading;

/// <summary>A spline or an interaction, with all that training fixed of it. model.json holds it as it is.</summary>
internal sealed record BuiltTerm(BuiltPart[] Parts)
{
    public string Name() => string.Join(':', Parts.Select(part => part.Name()));

    public bool HasSpline() => Parts.Any(part => part.Knots is not null);

    public string[] ColumnNames() => Crossed(part => part.ColumnNames(), (left, right) => $"{left}:{right}");

    /// <summary>For each column, the column of each part that it is the product of.</summary>
    public string[][] ColumnParts() =>
        Crossed<string[]>(part => Array.ConvertAll(part.ColumnNames(), name => new[] { name }), (a, b) => [.. a, .. b]);

    /// <summary>Each column on all rows.</summary>
    /// <param name="valuesOf">A part's numbers, or the position of each row's level. NaN stays NaN.</param>
    public double[][] Columns(Func<BuiltPart, double[]> valuesOf) => Crossed(
        part => part.Columns(valuesOf(part), isCentred: Parts.Length > 1),
        (left, right) => [.. left.Zip(right, (a, b) => a * b)]);

    private T[] Crossed<T>(Func<BuiltPart, T[]> of, Func<T, T, T> times) =>
        Parts.Select(of).Aggregate((left, right) => [.. left.SelectMany(_ => right, times)]);
}

/// <summary>A number, its spline, or a factor.</summary>
/// <param name="Variable">The predictor or covariate.</param>
/// <param name="Origin">The value of a number at which the other parts' own coefficients hold.</param>
/// <param name="Knots">Those of a spline.</param>
/// <param name="Levels">Those of a factor, with the reference first.</param>
internal sealed record BuiltPart(string Variable, double Origin, double[]? Knots, string[]? Levels)
{
    public string Name() => new TermPart(Variable, (Knots?.Length ?? 1) - 1).Name;

    public string[] ColumnNames() =>
        Levels is not null ? [.. Levels.Skip(1).Select(level => $"{Variable}={level}")]
        : Knots is not null ? [.. Enumerable.Range(1, Knots.Length - 1).Select(number => $"{Name()}.{number}")]
        : [Variable];

    /// <param name="values">Numbers, or positions among the levels.</param>
    /// <param name="isCentred">Whether a spline's columns are zero at the origin, as a number's always is.</param>
    public double[][] Columns(double[] values, bool isCentred)
    {
        double[][] Each(int count, Func<int, int, double> cell) => Array.ConvertAll(
            Arrays.Indices(count),
            j => values.Select((value, row) => double.IsNaN(value) ? value : cell(row, j)).ToArray());
        if (Levels is not null)
            return Each(Levels.Length - 1, (row, j) => values[row] == j + 1 ? 1 : 0);
        if (Knots is null)
            return Each(1, (row, _) => values[row] - Origin);

        var spline = new NaturalSpline(Knots);
        var rows = Array.ConvertAll(values, value => double.IsNaN(value) ? [] : spline.At(value));
        var zero = isCentred ? spline.At(Origin) : new double[Knots.Length - 1];
        return Each(zero.Length, (row, j) => rows[row][j] - zero[j]);
    }
}
