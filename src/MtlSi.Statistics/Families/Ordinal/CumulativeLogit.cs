namespace MtlSi.Statistics.Families;

/// <summary>
/// The likelihood of logit P(y &lt;= j) = cut_j - eta, whose parameters are the slopes and then the cuts. With F_j that
/// chance, level j has the chance F_j (1 - F_(j-1)) (1 - exp(cut_(j-1) - cut_j)): two binary outcomes and a gap. Scores
/// are adjusted as by Kosmidis (2014), which for two levels is Firth's logistic fit.
/// </summary>
/// <param name="columns">With no constant.</param>
/// <param name="counts">Rows x levels. Every level has some.</param>
/// <param name="offset">A known part of eta.</param>
internal sealed class CumulativeLogit(Matrix columns, Matrix counts, double[]? offset) : SlopeLikelihood(columns)
{
    private readonly double[] totals = RowSums(counts);

    private int Slopes => Columns.Columns;

    private int Cuts => counts.Columns - 1;

    public override double[] Start(double[] slopes)
    {
        var ofLevels = ColumnSums(counts);
        var centre = EtaAt(slopes).Average();
        double Cut(int j) => centre + Math.Log(ofLevels[..(j + 1)].Sum() / ofLevels[(j + 1)..].Sum());
        return [.. slopes, .. Arrays.Indices(Cuts).Select(Cut)];
    }

    public override double LogLikelihood(double[] parameters) => counts.Values
        .Zip(Chances(parameters).Values, (count, chance) => count > 0 ? count * Math.Log(chance) : 0).Sum();

    public override RowScores Rows(double[] parameters)
    {
        var below = Below(parameters);
        var (weights, ofCuts) = Curvature(parameters, below, counts);
        var onCuts = CutScores(parameters, below, counts);
        var residuals = RowSums(onCuts).Times(-1);

        // Each cut moves with the slopes as does the mean of the rows next to it.
        var cross = Products.TransposeMultiply(weights, Columns);
        var centres = (Cholesky.TryFactor(ofCuts) ?? throw new ComputationException("two thresholds coincide"))
            .Solve(cross);
        var information = WeightedGram(RowSums(weights));
        Products.SubtractProduct(information, cross.Transpose(), centres);
        var scores = Matrices.ScaleRows(Columns, residuals);
        Products.SubtractProduct(scores, onCuts, centres.Times(-1));
        var spreads = Matrices.ScaleRows(Columns, RowSums(weights));
        Products.SubtractProduct(spreads, weights, centres);
        return new(information, scores, RowSums(weights), residuals, spreads);
    }

    public override double[]? TryScores(double[] parameters) =>
        AreCutsInOrder(parameters) ? Scores(parameters, Below(parameters), counts) : null;

    public override (double[] Scores, Cholesky Information)? TryScoring(double[] parameters, bool isCorrected)
    {
        if (!AreCutsInOrder(parameters))
            return null;

        // The adjustment is defined by the expected information. Plain scores converge faster by the observed.
        var below = Below(parameters);
        var steering = isCorrected ? Matrices.ScaleRows(Chances(parameters), totals) : counts;
        if (Cholesky.TryFactor(Information(parameters, below, steering)) is not { } information)
            return null;
        return (Scores(parameters, below, isCorrected ? Adjusted(below, information) : counts), information);
    }

    private static double[] RowSums(Matrix x) => Products.Multiply(x, Arrays.Filled(x.Columns, 1.0));

    private static double[] ColumnSums(Matrix x) => Products.TransposeMultiply(x, Arrays.Filled(x.Rows, 1.0));

    private double[] EtaAt(double[] parameters) =>
        offset is null ? Eta(parameters) : Eta(parameters).Plus(offset);

    // The width of a level between two cuts.
    private double Gap(double[] parameters, int level) => parameters[Slopes + level] - parameters[Slopes + level - 1];

    private bool AreCutsInOrder(double[] parameters) =>
        Arrays.Indices(Cuts).Skip(1).All(level => Gap(parameters, level) > 0);

    private double[] Scores(double[] parameters, Matrix below, Matrix y)
    {
        var onCuts = CutScores(parameters, below, y);
        return [.. Products.TransposeMultiply(Columns, RowSums(onCuts).Times(-1)), .. ColumnSums(onCuts)];
    }

    // F (rows x cuts).
    private Matrix Below(double[] parameters)
    {
        var eta = EtaAt(parameters);
        return Matrix.Create(eta.Length, Cuts, (i, j) => Thresholds.Logistic(parameters[Slopes + j] - eta[i]));
    }

    private Matrix Chances(double[] parameters)
    {
        var thresholds = new Thresholds(new double[counts.Columns], parameters[Slopes..]);
        return Matrices.OfRows(Array.ConvertAll(EtaAt(parameters), thresholds.Chances));
    }

    // Each row's scores for the cuts. That for eta is minus their sum.
    private Matrix CutScores(double[] parameters, Matrix below, Matrix y)
    {
        double OfGap(int level) => level > 0 && level < Cuts ? 1 / (Math.Exp(Gap(parameters, level)) - 1) : 0;
        var gaps = Array.ConvertAll(Arrays.Indices(counts.Columns), OfGap);
        double Score(int i, int j) =>
            (y[i, j] * (1 - below[i, j] + gaps[j])) - (y[i, j + 1] * (below[i, j] + gaps[j + 1]));
        return Matrix.Create(y.Rows, Cuts, Score);
    }

    // Each row's information about cut_j - eta (rows x cuts), and the information of the cuts.
    private (Matrix Weights, Matrix OfCuts) Curvature(double[] parameters, Matrix below, Matrix y)
    {
        var weights = Matrix.Create(y.Rows, Cuts, (i, j) => (y[i, j] + y[i, j + 1]) * below[i, j] * (1 - below[i, j]));
        var (ofWeights, ofLevels) = (ColumnSums(weights), ColumnSums(y));
        var ofCuts = Matrix.Create(Cuts, Cuts, (j, k) => j == k ? ofWeights[j] : 0);
        for (var level = 1; level < Cuts; level++)
        {
            var ofGap = ofLevels[level] / Math.Pow(2 * Math.Sinh(Gap(parameters, level) / 2), 2);
            ofCuts[level, level] += ofGap;
            ofCuts[level - 1, level - 1] += ofGap;
            ofCuts[level, level - 1] = ofCuts[level - 1, level] = -ofGap;
        }

        return (weights, ofCuts);
    }

    private Matrix WeightedGram(double[] weights) =>
        Products.Gram(Matrices.ScaleRows(Columns, Array.ConvertAll(weights, Math.Sqrt)));

    private Matrix Information(double[] parameters, Matrix below, Matrix y)
    {
        var (weights, ofCuts) = Curvature(parameters, below, y);
        var cross = Products.TransposeMultiply(weights, Columns).Times(-1);
        var top = Matrices.SideBySide(WeightedGram(RowSums(weights)), cross.Transpose());
        return new(Slopes + Cuts, Slopes + Cuts, [.. top.Values, .. Matrices.SideBySide(cross, ofCuts).Values]);
    }

    // Moves F''/2 times the variance of cut_j - eta from the level above each cut to the level below it.
    private Matrix Adjusted(Matrix below, Cholesky information)
    {
        var whitening = information.InverseLower();
        var all = Arrays.Indices(Slopes + Cuts);
        var ofCuts = whitening.SelectColumns(all.AsSpan(Slopes));
        var ofRows = Products.MultiplyTransposed(Columns, whitening.SelectColumns(all.AsSpan(0, Slopes)));
        var (rowVariances, cutVariances) = (Matrices.SquaredRowNorms(ofRows), Matrices.SquaredColumnNorms(ofCuts));
        var covariances = Products.Multiply(ofRows, ofCuts);

        var adjusted = counts.Copy();
        for (var i = 0; i < counts.Rows; i++)
        {
            for (var j = 0; j < Cuts; j++)
            {
                // A row's weight enters the information, but makes its estimate no more precise.
                var variance = totals[i] * (rowVariances[i] - (2 * covariances[i, j]) + cutVariances[j]);
                var moved = totals[i] * variance * below[i, j] * (1 - below[i, j]) * (0.5 - below[i, j]);
                adjusted[i, j] += moved;
                adjusted[i, j + 1] -= moved;
            }
        }

        return adjusted;
    }
}
