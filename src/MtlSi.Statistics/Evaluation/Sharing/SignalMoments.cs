namespace MtlSi.Statistics.Evaluation;

/// <summary>
/// The tasks' least-squares fits on the same predictors, as vectors c whose inner products are the covariances of the
/// fitted values. Cluster g adds psi_g to the error of c.
/// </summary>
internal sealed class SignalMoments
{
    private const int ClustersAtOnce = 256;

    private readonly TrainingSet set;
    private readonly Matrix[] rowWeights;
    private readonly Dictionary<int, int[]>[] members;
    private readonly double[][] residuals;
    private readonly Matrix fits;

    /// <param name="set">The rows.</param>
    /// <param name="predictors">Independent in every design.</param>
    /// <param name="adjusted">Each task's response, after the covariates.</param>
    public SignalMoments(TrainingSet set, int[] predictors, double[][] adjusted)
    {
        this.set = set;
        Predictors = predictors.Length;
        var tasks = adjusted.Length;
        var x = Array.ConvertAll(set.Designs, design => design.Design.Columns!.SelectColumns(predictors));
        var inverses = Array.ConvertAll(set.Designs, design => design.Design.TryInvert(predictors)!);
        var roots = CommonRoots(predictors);
        rowWeights = Work.Map(x.Length, d => Products.Multiply(x[d], Products.Multiply(inverses[d], roots[d])));
        members = Array.ConvertAll(set.Designs, design => design.Clusters.Members());
        var hats = Work.Map(x.Length, d => set.Designs[d].WithRows.Space(predictors).Hat);

        residuals = Work.Map(tasks, k =>
        {
            var d = set.DesignIndex(k);
            var slopes = Products.Multiply(inverses[d], Products.TransposeMultiply(x[d], adjusted[k]));
            return hats[d].Cr2Residuals(adjusted[k].Minus(Products.Multiply(x[d], slopes)));
        });
        fits = Matrices.OfRows(
            Work.Map(tasks, k => Products.TransposeMultiply(rowWeights[set.DesignIndex(k)], adjusted[k])));
        Observed = Products.RowGram(fits);
        Noise = Matrix.Zeros(tasks, tasks);
        int[] labels = [.. members.SelectMany(design => design.Keys).Distinct()];
        foreach (var some in labels.Chunk(ClustersAtOnce))
        {
            var influences = Matrices.OfRows(Work.Map(tasks, k => Influences(k, some).Values));
            Vectors.AddScaled(Noise.Values, 1, Products.RowGram(influences).Values);
        }

        Spreads = Work.Map(tasks, SpreadOf);
    }

    public int Predictors { get; }

    /// <summary>c_k'c_m.</summary>
    public Matrix Observed { get; }

    /// <summary>
    /// What the errors add to those: the sum of psi_gk'psi_gm (after Kline, Saggio and Sølvsten, 2020).
    /// </summary>
    public Matrix Noise { get; }

    /// <summary>By task.</summary>
    public NoiseSpread[] Spreads { get; }

    /// <summary>A_kk, as a share of itself and the variance of the errors.</summary>
    public double Explained(int task)
    {
        var signal = Math.Max(0, Observed[task, task] - Noise[task, task]);
        return signal / (signal + (Arrays.SumOfSquares(residuals[task]) / residuals[task].Length));
    }

    // For each design, the root of all rows' covariance of the predictors, on that design's unit columns.
    private Matrix[] CommonRoots(int[] predictors)
    {
        var unit = set.Designs[0].Design.Norms.At(predictors);
        var ratios = Array.ConvertAll(set.Designs, design => design.Design.Norms.At(predictors).Over(unit));
        var covariance = Matrix.Zeros(Predictors, Predictors);
        var freedom = set.Designs.Sum(design => design.Design.Freedom);
        foreach (var (design, ratio) in set.Designs.Zip(ratios))
        {
            var gram = Matrices.ScaleRows(Matrices.ScaleColumns(design.Design.GramBlock(predictors), ratio), ratio);
            Vectors.AddScaled(covariance.Values, 1.0 / freedom, gram.Values);
        }

        var eigen = SymmetricEigen.All(covariance);
        var root = Matrices.ScaleRows(eigen.Vectors, [.. eigen.Values.Select(value => Math.Sqrt(Math.Max(0, value)))]);
        return [.. ratios.Select(
            ratio => Matrices.ScaleRows(root.Transpose(), Arrays.Filled(Predictors, 1.0).Over(ratio)))];
    }

    // psi (clusters x p), with zeros for a cluster that the task lacks.
    private Matrix Influences(int task, int[] labels)
    {
        var design = set.DesignIndex(task);
        var psi = Matrix.Zeros(labels.Length, Predictors);
        foreach (var (g, label) in labels.Index())
        {
            foreach (var row in members[design].GetValueOrDefault(label, []))
                Vectors.AddScaled(psi.Row(g), residuals[task][row], rowWeights[design].Row(row));
        }

        return psi;
    }

    private NoiseSpread SpreadOf(int task)
    {
        var design = set.DesignOf(task);
        var psi = Influences(task, [.. members[set.DesignIndex(task)].Keys]);
        var covariance = Products.Gram(psi);
        var squares = Matrices.SquaredRowNorms(psi);
        var total = Math.Pow(squares.Sum(), 2);

        // The square of the covariance is estimated from pairs of different clusters.
        var ofPairs = Arrays.SumOfSquares(covariance.Values) - Arrays.SumOfSquares(squares);
        var unevenness = Math.Max(1.0 / Predictors, ofPairs / total);
        var ofEstimate = 1 + (Predictors / (double)(design.Design.Freedom - Predictors));
        var clusters = Math.Min(design.Clusters.Count, design.Observations.EffectiveCount);
        var alongFits = Products.MultiplyTransposed(Products.Multiply(fits, covariance), fits);
        return new(unevenness * ofEstimate, clusters, alongFits);
    }
}

/// <summary>How the error of one task's fit is spread.</summary>
/// <param name="Unevenness">The variance of its squared norm, over twice the square of its mean: 1 / p at best.</param>
/// <param name="Clusters">The number of independent units.</param>
/// <param name="AlongFits">c_k'C c_m, for its covariance C.</param>
internal sealed record NoiseSpread(double Unevenness, double Clusters, Matrix AlongFits);
