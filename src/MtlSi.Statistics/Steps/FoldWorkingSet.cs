namespace MtlSi.Statistics.Steps;

/// <summary>
/// Fits a fold on a working set of predictors, with the selection that all would give. Only a predictor that is active
/// in some task's first lasso can be selected. So the set grows until no other predictor violates the KKT conditions of
/// a first lasso, which is the check that Tibshirani et al. (2012) pair with their strong rules.
/// </summary>
internal sealed class FoldWorkingSet
{
    // Gradients as shares of the penalty: one that joins the candidates, and one that would enter but for rounding.
    private const double Joins = 0.88;
    private const double Enters = 1 - 1e-6;

    // A column with less of its square left in a fold is too near constant to be judged by subtraction.
    private const double SmallestSquare = 1e-6;

    private readonly Sample sample;
    private readonly ColumnCache columns;
    private readonly int[] train;
    private readonly Selector selector;
    private readonly double penalty;
    private readonly int[] firstCandidates;

    private FoldWorkingSet(Sample sample, int[] train, Selector selector, double penalty, int[] firstCandidates)
    {
        this.sample = sample;
        columns = new(sample.Features);
        this.train = train;
        this.selector = selector;
        this.penalty = penalty;
        this.firstCandidates = firstCandidates;
    }

    /// <summary>Null where the argument does not hold, or where too many predictors would be candidates.</summary>
    /// <param name="sample">The data.</param>
    /// <param name="train">All training rows.</param>
    /// <param name="procedure">The selection on all training rows.</param>
    /// <param name="penalty">Its penalty.</param>
    public static FoldWorkingSet? TryCreate(Sample sample, int[] train, Procedure procedure, double penalty)
    {
        var selector = procedure.Selector;
        if (procedure.FreshRows is not null || selector.V > 0)
            return null;

        var problem = selector.Problem;
        var largestGradient = problem.Tasks.Max(task => Math.Sqrt(task.SumOfSquares));
        var hasRows = problem.Designs.All(design => design.Columns is not null);
        if (selector.Rule(penalty).LetsDroppedReturn(largestGradient) || !hasRows)
            return null;
        if (FirstLassos(problem, selector.Ridge, penalty) is not { } lassos)
            return null;

        int[] active = [.. lassos.SelectMany(lasso => lasso.Members.ToArray()).Distinct().Order()];
        var areFew = active.Length > 0 && 3 * active.Length < problem.Predictors;
        return areFew ? new(sample, train, selector, penalty, active) : null;
    }

    /// <summary>Null where all predictors are needed after all.</summary>
    /// <param name="fitOn">Fits the fold's training rows of a sample with some of the predictors.</param>
    public FoldFit? TryFit(Func<Sample, FoldFit> fitOn)
    {
        var candidates = firstCandidates;
        var squares = new double[]?[sample.Tasks.Length];
        while (2 * candidates.Length < sample.Features.Columns)
        {
            var features = columns.Select(candidates);
            var fit = fitOn(sample.WithFeatures(features, sample.Names.At(candidates)));
            if (FirstLassos(fit.Responses.Problem, selector.Ridge, penalty) is not { } lassos)
                return null;

            var shares = LargestGradients(fit, lassos, squares).Times(1 / penalty);
            int[] others = [.. Arrays.Indices(shares.Length).Where(j => shares[j] >= Joins).Except(candidates)];
            if (others.All(j => shares[j] < Enters))
                return fit;
            candidates = [.. candidates.Concat(others).Order()];
        }

        return null;
    }

    // Null where one selects far more than its rows can fit.
    private static ActiveSet[]? FirstLassos(Problem problem, double ridge, double penalty)
    {
        var solver = new ReweightedLasso(problem, new Reweighting(penalty, ridge, MaxWeight: 0, MaxRounds: 0));
        var outcome = solver.Solve(Array.ConvertAll(problem.Tasks, task => task.Scores), giveUpEarly: true);
        var tasks = Arrays.Indices(problem.Tasks.Length);
        return outcome == SolverOutcome.Converged ? Array.ConvertAll(tasks, solver.Solution) : null;
    }

    // y / sigma - X b, on the fold's training rows.
    private static double[] Residuals(FoldFit fit, int task, ActiveSet lasso)
    {
        var design = fit.Set.DesignOf(task).Design;
        var b = Arrays.Scatter(lasso.Members.ToArray(), lasso.Values.ToArray(), design.Predictors);
        var response = fit.Responses.Adjusted[task].Times(1 / fit.Responses.Sigma[task]);
        return response.Minus(Products.Multiply(design.Columns!, b));
    }

    // The squared norms that the unit columns of all rows keep on some rows, after the covariates of those.
    private static double[] SquaresLeft(Design whole, AdjustedDesign fold, int[] positions)
    {
        var squares = Arrays.Filled(whole.Predictors, 1.0);
        foreach (var heldOut in Arrays.Indices(whole.Rows).Except(positions))
            Arrays.AddSquares(squares, -1, whole.Columns!.Row(heldOut));
        return squares.Minus(fold.Basis.ExplainedSquares(whole.Columns!, positions));
    }

    // For every predictor, the largest size of its gradient in any task. The residuals are orthogonal to the fold's
    // covariates, so the columns as adjusted on all rows give the same products as the fold's own.
    private double[] LargestGradients(FoldFit fit, ActiveSet[] lassos, double[]?[] knownSquares)
    {
        var largest = new double[sample.Features.Columns];
        foreach (var sharing in Arrays.Indices(lassos.Length).GroupBy(k => selector.Problem.Tasks[k].Design))
        {
            int[] tasks = [.. sharing];
            var whole = selector.Problem.DesignOf(tasks[0]);
            var fold = fit.Set.DesignOf(tasks[0]);
            var positionOf = sample.RowsOf(tasks[0], train).Index().ToDictionary(row => row.Item, row => row.Index);
            var positions = Array.ConvertAll(fold.Rows, row => positionOf[row]);
            var squares = knownSquares[tasks[0]] ??= SquaresLeft(whole, fold, positions);

            var residuals = tasks.SelectMany(k => Arrays.Scatter(positions, Residuals(fit, k, lassos[k]), whole.Rows));
            var products = Products.Multiply(new Matrix(tasks.Length, whole.Rows, [.. residuals]), whole.Columns!);
            foreach (var j in whole.Usable)
            {
                for (var i = 0; i < tasks.Length; i++)
                    largest[j] = Math.Max(largest[j], SizeOfGradient(products[i, j], squares[j]));
            }
        }

        return largest;
    }

    private static double SizeOfGradient(double product, double square) =>
        square > SmallestSquare ? Math.Abs(product) / Math.Sqrt(square) : double.PositiveInfinity;
}

/// <summary>The designs and the standardized responses of a fold's training rows.</summary>
internal sealed record FoldFit(TrainingSet Set, FittedResponses Responses)
{
    /// <summary>At given noise levels. No interval is formed, so nothing need be known of the errors.</summary>
    public static FoldFit Of(Sample sample, int[] rows, double[] sigma, FoldWorkingSet? workingSet)
    {
        FoldFit FitOn(Sample columns)
        {
            var set = new TrainingSet(columns, rows);
            return new(set, new FittedResponses(set, sample.Observed, sigma, ErrorModel.Independent));
        }

        return workingSet?.TryFit(FitOn) ?? FitOn(sample);
    }
}
