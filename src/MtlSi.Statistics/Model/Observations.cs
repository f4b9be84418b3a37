namespace MtlSi.Statistics.Model;

/// <summary>
/// Some rows of a sample, such as a task's training rows, and the inner product on them. What a row counts for is
/// decided here alone. A column enters a fit through <see cref="Centred"/> or a <c>LessFirst</c>, which multiply it by
/// the roots of the weights. After that the plain dot product is the inner product.
/// </summary>
/// <param name="positions">Each row's place in the sample.</param>
/// <param name="subjects">Each row's subject.</param>
/// <param name="clusterLabels">Each row's cluster.</param>
/// <param name="given">Each row's sampling weight, above 0 and on any scale; null if all count alike.</param>
internal sealed class Observations(int[] positions, int[] subjects, int[] clusterLabels, double[]? given = null)
{
    // v: with a mean of 1, so that their scale changes nothing.
    private readonly double[]? weights = given is [_, ..] ? MeanOfOne(given) : null;

    [NonSerialized]
    private double[]? roots;

    [NonSerialized]
    private RowClusters? clusters;

    public int[] Positions => positions;

    public int[] Subjects => subjects;

    public RowClusters Clusters => clusters ??= RowClusters.Of(clusterLabels);

    public int Count => positions.Length;

    /// <summary>The squared norm of a column of ones, and so the denominator of a mean.</summary>
    public double TotalWeight => Count;

    /// <summary>What each row's term of a likelihood is multiplied by.</summary>
    public double[] CaseWeights => weights ?? Arrays.Filled(Count, 1.0);

    /// <summary>sqrt(v); null if all rows count alike.</summary>
    public double[]? Roots => weights is null ? null : roots ??= Array.ConvertAll(weights, Math.Sqrt);

    /// <summary>How many unweighted rows would give a mean as precisely (Kish, 1965).</summary>
    public double EffectiveCount => weights is null ? Count : TotalWeight * TotalWeight / Arrays.SumOfSquares(weights);

    private double[]? Given => given;

    private int[] ClusterLabels => clusterLabels;

    /// <summary>A whole sample, in which each row is a subject and a cluster.</summary>
    public static Observations Independent(int count)
    {
        var all = Arrays.Indices(count);
        return new(all, all, all);
    }

    public static Observations Stacked(Observations[] parts) => new(
        [.. parts.SelectMany(part => part.Positions)],
        [.. parts.SelectMany(part => part.Subjects)],
        [.. parts.SelectMany(part => part.ClusterLabels)],
        parts.All(part => part.Given is not null) ? [.. parts.SelectMany(part => part.Given!)] : null);

    public Observations At(int[] rows) =>
        new(positions.At(rows), subjects.At(rows), clusterLabels.At(rows), given?.At(rows));

    /// <summary>What a norm on these rows gains from their weights being brought to their own mean of 1.</summary>
    /// <param name="whole">More rows, which include these.</param>
    /// <param name="first">Where the first of these stands among those.</param>
    public double UnitOver(Observations whole, int first) => Roots?[0] / whole.Roots?[first] ?? 1;

    /// <summary>v x: what each row adds to a sum.</summary>
    public double[] Weighted(double[] values) => weights is null ? OnRows(values) : OnRows(values).Times(weights);

    /// <summary>sqrt(v) x, as a fit holds it.</summary>
    public double[] Scaled(double[] values) => Roots is null ? values : OnRows(values).Times(Roots);

    public Matrix Scaled(Matrix x) => Roots is null ? OnRows(x) : Matrices.ScaleRows(OnRows(x), Roots);

    /// <summary>Back from that to the rows' own values.</summary>
    public double[] Unscaled(double[] values) => Roots is null ? values : OnRows(values).Over(Roots);

    public Matrix Unscaled(Matrix x) => Roots is null ? x : Matrices.ScaleRows(x, Unscaled(Arrays.Filled(Count, 1.0)));

    public ModelBasis Unscaled(ModelBasis x) => Roots is null ? x : x.ScaleRows(Unscaled(Arrays.Filled(Count, 1.0)));

    public double Sum(double[] values) => Weighted(values).Sum();

    /// <summary>Averaged about the first value, so that a constant has exactly itself as its mean.</summary>
    public double Mean(double[] values) =>
        values[0] + (Sum(Array.ConvertAll(values, value => value - values[0])) / TotalWeight);

    public double MeanSquare(double[] values) => Arrays.SumOfSquares(Scaled(OnRows(values))) / TotalWeight;

    public double SumOfSquaresAbout(double centre, double[] values) =>
        Sum(Array.ConvertAll(values, value => (value - centre) * (value - centre)));

    /// <summary>The total weight of each level of a factor.</summary>
    public IEnumerable<(string Level, double Weight)> LevelWeights(string[] levels) => OnRows(levels).Zip(CaseWeights)
        .AggregateBy(row => row.First, 0.0, (sum, row) => sum + row.Second)
        .Select(level => (level.Key, level.Value));

    /// <summary>The means of the columns in each level (levels x columns), given the levels' total weights.</summary>
    public Matrix LevelMeans(Matrix x, int[] levelOfRow, double[] levelWeights)
    {
        var shares = Array.ConvertAll(levelOfRow, level => 1 / levelWeights[level]);
        return Matrices.SumByGroup(OnRows(x), Weighted(shares), levelOfRow, levelWeights.Length);
    }

    /// <summary>The inner products of the columns.</summary>
    public Matrix Gram(Matrix x) => Products.Gram(Scaled(x));

    /// <summary>An S for which the columns of X S are an orthonormal basis of those of X.</summary>
    public Matrix Orthonormalizer(Matrix x) => ColumnSpace.Of(Scaled(x)).Solver;

    public double[] Centred(double[] values)
    {
        var centred = Arrays.Centred(OnRows(values));
        return weights is null ? centred : Scaled(centred.Minus(Arrays.Filled(Count, Sum(centred) / TotalWeight)));
    }

    /// <summary>
    /// These rows of a column of the sample, less the first of them. A constant is then exactly zero, and a large
    /// offset costs no digits.
    /// </summary>
    public (double[] Shifted, double First) LessFirst(double[] column)
    {
        var shifted = column.At(positions);
        var first = shifted[0];
        foreach (ref var value in shifted.AsSpan())
            value -= first;
        return (Scaled(shifted), first);
    }

    /// <summary>The same for many columns.</summary>
    public (Matrix Shifted, double[] First) LessFirst(IMatrixSource columns)
    {
        var shifted = Matrices.Read(columns, positions, 0, columns.Columns);
        var first = shifted.Row(0).ToArray();
        for (var i = 0; i < Count; i++)
        {
            Vectors.AddScaled(shifted.Row(i), -1, first);
            if (Roots is not null)
                Vectors.Scale(shifted.Row(i), Roots[i]);
        }

        return (shifted, first);
    }

    /// <summary>X_g'y_g for each cluster g (clusters x columns). These add up to X'y.</summary>
    public Matrix ClusterScores(Matrix x, double[] y) => Matrices.SumByGroup(x, y, Clusters.OfRow, Clusters.Count);

    // Over the largest first, so that no sum overflows and equal weights become exactly 1.
    private static double[] MeanOfOne(double[] weights)
    {
        var shares = weights.Over(Arrays.Filled(weights.Length, weights.Max()));
        return shares.Times(1 / shares.Average());
    }

    private T[] OnRows<T>(T[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Count);
        return values;
    }

    private Matrix OnRows(Matrix x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Rows, Count);
        return x;
    }
}
