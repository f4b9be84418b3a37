namespace MtlSi.Statistics.Evaluation;

/// <summary>
/// The tasks' least-squares fits on the same predictors, as vectors c whose inner products are the covariances of the
/// fitted values. Cluster g adds psi_g to the error of c.
/// </summary>
internal sealed class SignalMoments
{
    // So many numbers stay in the processor's cache, but a product needs some rows to be fast.
    private const int InfluencesAtOnce = 360_000;
    private const int FewestAtOnce = 32;
    private const int PiecesHeld = 128;

    private readonly TrainingSet set;
    private readonly int[] predictors;

    // By design: c = M'X'y.
    private readonly Matrix[] maps;
    private readonly double[][] residuals;
    private readonly Matrix fits;

    /// <param name="set">The rows.</param>
    /// <param name="predictors">Independent in every design.</param>
    /// <param name="adjusted">Each task's response, after the covariates.</param>
    public SignalMoments(TrainingSet set, int[] predictors, double[][] adjusted)
    {
        this.set = set;
        this.predictors = predictors;
        var x = Array.ConvertAll(set.Designs, design => design.Design.ColumnsAt(predictors));
        var inverses = Array.ConvertAll(set.Designs, design => design.Design.TryInvert(predictors)!);
        var roots = CommonRoots();
        maps = Work.Map(x.Length, d => Products.Multiply(inverses[d], roots[d]));
        var scores = Array.ConvertAll(set.ProductsWith(adjusted), all => all.At(predictors));
        fits = Matrices.OfRows(
            Work.Map(scores.Length, k => Products.TransposeMultiply(maps[set.DesignIndex(k)], scores[k])));
        Observed = Products.RowGram(fits);

        residuals = set.ByDesign(tasks =>
        {
            var d = set.DesignIndex(tasks[0]);
            var slopes = Products.Multiply(Matrices.OfRows(scores.At(tasks)), inverses[d]);
            var hat = set.Designs[d].WithRows.Space(predictors).Hat;
            return Matrices.ToRows(Products.MultiplyRows(slopes, x[d]))
                .Zip(tasks, (fitted, k) => hat.Cr2Residuals(adjusted[k].Minus(fitted)));
        });
        (Noise, var fourthPowers) = SumInfluences(x);
        Spreads = Work.Map(adjusted.Length, k => SpreadOf(k, x[set.DesignIndex(k)], fourthPowers[k]));
    }

    public int Predictors => predictors.Length;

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
    private Matrix[] CommonRoots()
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

    // Over the clusters: the tasks' products of psi, and each task's |psi|^4.
    private (Matrix Products, double[] FourthPowers) SumInfluences(Matrix[] x)
    {
        var members = Array.ConvertAll(set.Designs, design => design.Clusters.Members());
        (Matrix, double[]) OfSome(int[] labels)
        {
            var (psi, fourthPowers) = (Matrix.Zeros(fits.Rows, labels.Length * Predictors), new double[fits.Rows]);
            foreach (var (d, tasks) in set.TasksOfDesigns.Index())
            {
                var clusters = Array.ConvertAll(labels, label => members[d].GetValueOrDefault(label, []));
                var weights = Products.Multiply(x[d].SelectRows([.. clusters.SelectMany(rows => rows)]), maps[d]);
                foreach (var k in tasks)
                {
                    for (var (g, i) = (0, 0); g < clusters.Length; g++)
                    {
                        var own = psi.Row(k).Slice(g * Predictors, Predictors);
                        foreach (var row in clusters[g])
                            Vectors.AddScaled(own, residuals[k][row], weights.Row(i++));
                        fourthPowers[k] += Math.Pow(Arrays.SumOfSquares(own), 2);
                    }
                }
            }

            return (Products.RowGram(psi), fourthPowers);
        }

        (Matrix, double[])[] OfEach(int[][] some) => Work.Map(some.Length, i => OfSome(some[i]));
        var count = Math.Clamp(InfluencesAtOnce / (fits.Rows * Predictors), FewestAtOnce, 8 * FewestAtOnce);
        int[][] pieces = [.. members.SelectMany(design => design.Keys).Distinct().Chunk(count)];
        var (products, sums) = (Matrix.Zeros(fits.Rows, fits.Rows), new double[fits.Rows]);
        foreach (var (own, fourthPowers) in pieces.Chunk(PiecesHeld).SelectMany(OfEach))
        {
            Vectors.AddScaled(products.Values, 1, own.Values);
            Vectors.AddScaled(sums, 1, fourthPowers);
        }

        return (products, sums);
    }

    private NoiseSpread SpreadOf(int task, Matrix x, double fourthPowers)
    {
        var (design, map) = (set.DesignOf(task), maps[set.DesignIndex(task)]);
        var ofScores = new ClusterScores(x, residuals[task], design.Clusters).Gram();
        var covariance = Products.TransposeMultiply(map, Products.Multiply(ofScores, map));
        var total = Math.Pow(Noise[task, task], 2);

        // The square of the covariance is estimated from pairs of different clusters.
        var ofPairs = Arrays.SumOfSquares(covariance.Values) - fourthPowers;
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
