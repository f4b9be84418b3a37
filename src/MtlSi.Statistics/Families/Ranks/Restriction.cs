namespace MtlSi.Statistics.Families;

/// <summary>
/// Refits a likelihood with some combinations of its slopes held at 0. The adjustment for bias stays as it is in the
/// whole fit, whose information steers the first steps, so that these cost only rows x columns.
/// </summary>
internal sealed class Restriction
{
    // In standard errors. The error of the loss is its square.
    private const double ConvergedBelow = 1e-4;
    private const int CheapSteps = 12;

    private readonly SlopeLikelihood likelihood;
    private readonly double[] fitted;
    private readonly string task;
    private readonly double[] scoresOfFit;
    private readonly Matrix whitening;
    private readonly double logLikelihood;

    public Restriction(SlopeLikelihood likelihood, double[] fitted, string task)
    {
        this.likelihood = likelihood;
        this.fitted = fitted;
        this.task = task;
        (scoresOfFit, var information) = likelihood.TryScoring(fitted, isCorrected: false) ?? throw NotConverged();
        whitening = information.InverseLower();
        logLikelihood = likelihood.LogLikelihood(fitted);
    }

    /// <summary>Twice the plain log likelihood that is lost.</summary>
    /// <param name="combinations">Of the slopes, in rows.</param>
    public double Loss(Matrix combinations)
    {
        if (Vectors.LargestMagnitude(combinations.Values) == 0)
            return 0;
        var intercepts = Matrix.Zeros(combinations.Rows, fitted.Length - combinations.Columns);
        var held = Matrices.SideBySide(combinations, intercepts);
        var steering = new Steering(whitening, held);
        var start = fitted.Minus(steering.ToZero(Products.Multiply(held, fitted)));
        if (likelihood.TryScores(start) is null)
            start = likelihood.Start(start[..combinations.Columns]);

        var steps = 0;
        ScoreSolver.Point? TryPoint(double[] parameters)
        {
            if (++steps > CheapSteps && likelihood.TryScoring(parameters, isCorrected: false) is var (_, information))
                steering = new(information.InverseLower(), held);
            var scores = likelihood.TryScores(parameters)?.Minus(scoresOfFit);
            return scores is null ? null : new(parameters, scores, steering.Step(scores));
        }

        var without = new ScoreSolver(TryPoint, likelihood.Length).Solve(start, ConvergedBelow);
        return 2 * (logLikelihood - likelihood.LogLikelihood(without ?? throw NotConverged()));
    }

    private ComputationException NotConverged() => GeneralizedFit.NotConverged(task, likelihood.Columns.Columns + 1);

    // Newton's steps under constraints, for an information whose inverse is W'W.
    private sealed class Steering(Matrix w, Matrix held)
    {
        private readonly ColumnSpace space = ColumnSpace.Of(Products.MultiplyTransposed(w, held));

        public double[] ToZero(double[] values) => Products.TransposeMultiply(
            w, Products.Multiply(space.Basis, Products.TransposeMultiply(space.Solver, values)));

        public double[] Step(double[] scores) =>
            Products.TransposeMultiply(w, ((ModelBasis)space.Basis).Residuals(Products.Multiply(w, scores)));
    }
}
