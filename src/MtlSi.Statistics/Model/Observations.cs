namespace MtlSi.Statistics.Model;

/// <summary>
/// Some rows of a sample, such as a task's training rows, and the inner product on them. What a row counts for is
/// decided here alone. A column enters a fit through <see cref="Centred"/> or a <c>LessFirst</c>, after which the plain
/// dot product is the inner product, so that X'y and X'X of a design need nothing more.
/// </summary>
internal sealed class Observations(int[] positions, int[] subjects, int[] clusterLabels)
{
    [NonSerialized]
    private RowClusters? clusters;

    /// <summary>Each row's place in the sample.</summary>
    public int[] Positions => positions;

    public int[] Subjects => subjects;

    public RowClusters Clusters => clusters ??= RowClusters.Of(clusterLabels);

    public int Count => positions.Length;

    /// <summary>The squared norm of a column of ones, and so the denominator of a mean.</summary>
    public double TotalWeight => Count;

    /// <summary>What each row's term of a likelihood is multiplied by.</summary>
    public double[] CaseWeights => Arrays.Filled(Count, 1.0);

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
        [.. parts.SelectMany(part => part.ClusterLabels)]);

    public Observations At(int[] rows) => new(positions.At(rows), subjects.At(rows), clusterLabels.At(rows));

    public double Sum(double[] values) => OnRows(values).Sum();

    /// <summary>Averaged about the first value, so that a constant has exactly itself as its mean.</summary>
    public double Mean(double[] values) => values[0] + (OnRows(values).Sum(value => value - values[0]) / TotalWeight);

    public double MeanSquare(double[] values) => Arrays.SumOfSquares(OnRows(values)) / TotalWeight;

    public double SumOfSquaresAbout(double centre, double[] values) =>
        OnRows(values).Sum(value => (value - centre) * (value - centre));

    /// <summary>The total weight of each level of a factor.</summary>
    public IEnumerable<(string Level, double Weight)> LevelWeights(string[] levels) =>
        OnRows(levels).CountBy(level => level).Select(pair => (pair.Key, (double)pair.Value));

    /// <summary>The means of the columns in each level (levels x columns), given the levels' total weights.</summary>
    public Matrix LevelMeans(Matrix x, int[] levelOfRow, double[] levelWeights)
    {
        var shares = Array.ConvertAll(levelOfRow, level => 1 / levelWeights[level]);
        return Matrices.SumByGroup(OnRows(x), shares, levelOfRow, levelWeights.Length);
    }

    /// <summary>The inner products of the columns.</summary>
    public Matrix Gram(Matrix x) => Products.Gram(OnRows(x));

    /// <summary>An S for which the columns of X S are an orthonormal basis of those of X.</summary>
    public Matrix Orthonormalizer(Matrix x) => ColumnSpace.Of(OnRows(x)).Solver;

    public double[] Centred(double[] values) => Arrays.Centred(OnRows(values));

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
        return (shifted, first);
    }

    /// <summary>The same for many columns.</summary>
    public (Matrix Shifted, double[] First) LessFirst(IMatrixSource columns)
    {
        var shifted = Matrices.Read(columns, positions, 0, columns.Columns);
        var first = shifted.Row(0).ToArray();
        for (var i = 0; i < Count; i++)
            Vectors.AddScaled(shifted.Row(i), -1, first);
        return (shifted, first);
    }

    /// <summary>X_g'y_g for each cluster g (clusters x columns). These add up to X'y.</summary>
    public Matrix ClusterScores(Matrix x, double[] y) => Matrices.SumByGroup(x, y, Clusters.OfRow, Clusters.Count);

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
