namespace MtlSi.Statistics;

/// <summary>What the user must be told about a training set. Tasks with the same trouble share one notice.</summary>
internal sealed class TrainingNotices(TrainingSet training, FittedResponses fitted, string[] featureNames)
{
    private const int FewDegreesOfFreedom = 30, FewClusters = 50, FewEffectiveClusters = 10;

    private readonly int[] tasks = Arrays.Indices(training.Sample.Tasks.Length);

    public IEnumerable<Notice> Columns()
    {
        string Pairs((int Earlier, int Later)[] pairs, string verb) =>
            Wording.List(pairs.Select(pair => $"'{featureNames[pair.Later]}' {verb} '{featureNames[pair.Earlier]}'"));
        return ByTask("column-unusable", k => training.DesignOf(k).Explained is { Length: > 0 } columns
                ? $"Left out, as constant or explained by the covariates: {Wording.Quoted(featureNames.At(columns), 20)}" : null)
            .Concat(ByTask("column-copy", k => training.DesignOf(k).Copies.Copies is { Length: > 0 } pairs
                ? $"Left out, as a copy of an earlier predictor: {Pairs(pairs, "copies")}" : null))
            .Concat(ByTask("column-near-copy", k => training.DesignOf(k).Copies.NearCopies is { Length: > 0 } pairs
                ? $"Some predictors correlate above 0.999, so which is selected is largely chance: {Pairs(pairs, "with")}" : null));
    }

    public IEnumerable<Notice> UnseenLevels(int[] heldOutRows) => ByTask("level-unseen", k =>
        training.DesignOf(k).Covariates.Unseen(training.Sample.Covariates, training.RowsOf(k, heldOutRows))
            .ToList() is { Count: > 0 } unseen
            ? "Validation or test rows have a level that no training row has, and get that covariate's mean effect: " +
                Wording.List(unseen.Select(entry => $"{Wording.Count(entry.Rows, "row")} of '{entry.Covariate}'"))
            : null);

    public IEnumerable<Notice> Noise(ErrorModel errors)
    {
        var (noise, problem) = (fitted.Noise, fitted.Problem);
        if (!problem.NoiseIsKnown && Where(k => noise[k].Freedom < FewDegreesOfFreedom) is { } few)
        {
            yield return Notice.Warning("noise-few-dof",
                $"The noise of {few} rests on fewer than {FewDegreesOfFreedom} degrees of freedom. The intervals treat it as " +
                "known, so they " +
                "may be too short; use fewer predictors or components, or give noise.sd.");
        }

        if (!problem.NoiseIsKnown && Where(k => noise[k].UsedScaledLasso) is { } wide)
        {
            yield return Notice.Note("noise-scaled-lasso",
                $"The noise of {wide} comes from the scaled lasso, since the predictors are many for the rows. With many signals it errs " +
                "on the large side.");
        }

        // Four standard errors of the estimate, and a tenth, before the user's own figure is doubted.
        if (problem.NoiseIsKnown && Where(k => !noise[k].UsedScaledLasso &&
            noise[k].Sigma / problem.Tasks[k].Sigma > 1 + Math.Max(0.1, 4 / Math.Sqrt(2.0 * noise[k].Freedom))) is { } understated)
        {
            yield return Notice.Warning("noise-understated",
                $"The residuals of {understated} are clearly larger than noise.sd, so the intervals are too short; use " +
                "noise.sd: estimate.");
        }

        if (fitted.CorrelationRepaired && errors == ErrorModel.Correlated)
        {
            yield return Notice.Warning("correlation-repaired",
                "The tasks' error correlations, estimated pair by pair on different rows, did not form a valid matrix; its negative " +
                "eigenvalues were set to zero.");
        }

        if (errors == ErrorModel.Independent && HaveCorrelatedErrors())
        {
            yield return Notice.Warning("errors-not-independent",
                "The residuals of tasks on the same subjects are clearly correlated, which noise.errors: independent ignores. " +
                "The intervals may cover too seldom; use noise.errors: correlated.");
        }

        if (errors == ErrorModel.Robust && Where(k => training.ClusterCount(k) < FewClusters) is { } clustered)
        {
            yield return Notice.Warning("few-clusters",
                $"Robust errors for {clustered} rest on fewer than {FewClusters} clusters, so the intervals may be too short.");
        }
        else if (errors == ErrorModel.Robust && training.Designs.SelectMany(Concentrated).Distinct().Order().ToArray() is [_, ..] rare)
        {
            yield return Notice.Warning("few-clusters-for-predictor",
                $"Nearly all the variation of {Wording.Quoted(featureNames.At(rare))} lies in fewer than {FewEffectiveClusters} " +
                "subjects or " +
                "clusters. Robust errors cannot be estimated from so few, and such a predictor's intervals may be far too short; " +
                "leave it out.");
        }

        if (errors == ErrorModel.Robust && Where(k => noise[k].Hat.ClusterLeverage > 0.3) is { } absorbed)
        {
            yield return Notice.Warning("cluster-leverage",
                $"For {absorbed}, the predictors are so many for the clusters that their fit absorbs much of what a " +
                "cluster shares. Robust intervals may then be too short; use fewer predictors or components.");
        }

        if (errors != ErrorModel.Robust && Where(HasUnequalNoise) is { } unequal)
        {
            yield return Notice.Warning("noise-unequal",
                $"For {unequal}, robust and plain standard errors differ by over 15% on average, so the noise seems to differ between " +
                "subjects; consider noise.errors: robust, and check with mtlsi calibrate.");
        }
    }

    // A unit column's squares are shares that sum to 1, and one over the sum of their squares is the number of clusters that count.
    private IEnumerable<int> Concentrated(AdjustedDesign adjusted)
    {
        var (design, clusters) = (adjusted.Design, training.Sample.Clusters ?? training.Sample.Subjects);
        double[] shares = new double[design.Predictors], concentration = new double[design.Predictors];
        foreach (var cluster in Arrays.Indices(design.Rows).GroupBy(i => clusters[adjusted.Rows[i]]))
        {
            Array.Clear(shares);
            foreach (var i in cluster)
                Arrays.AddSquares(shares, 1, design.Columns!.Row(i));
            Arrays.AddSquares(concentration, 1, shares);
        }

        return design.Usable.Where(j => concentration[j] * FewEffectiveClusters > 1);
    }

    // With fewer rows, robust errors are no remedy, and their own noise would raise the alarm.
    private bool HasUnequalNoise(int task) => fitted.Noise[task] is { UsedScaledLasso: false, Sigma: > 0 } noise
        && noise.Residuals.Length >= FewClusters && RobustGap(training.DesignOf(task).Design, noise) > 0.15;

    private static double RobustGap(Design design, NoiseEstimate noise)
    {
        var residuals = noise.Hat.UnshrunkByRow(noise.Residuals);
        var variances = new double[design.Predictors];
        for (var i = 0; i < design.Rows; i++)
            Arrays.AddSquares(variances, residuals[i] * residuals[i], design.Columns!.Row(i));
        double Gap(int predictor) => Math.Abs((Math.Sqrt(variances[predictor]) / noise.Sigma) - 1);
        return design.Usable.Length == 0 ? 0 : design.Usable.Average(Gap);
    }

    private bool HaveCorrelatedErrors()
    {
        Design[] designs = [.. tasks.Select(k => training.DesignOf(k).Design)];
        var (correlation, _) = ErrorCorrelation.Estimate([.. tasks.Select(training.DesignOf)], fitted.Noise);
        return tasks.Any(k => tasks[..k].Any(l => Math.Abs(correlation[k, l]) > 0.1 && Math.Abs(correlation[k, l]) >
            4 / Math.Sqrt(Math.Min(SharedRows.Of(designs[k].Subjects, designs[l].Subjects).Count, fitted.Noise[k].Freedom))));
    }

    private string? Where(Func<int, bool> holds) => tasks.Where(holds).ToArray() is { Length: > 0 } found ? Named(found) : null;

    private string Named(int[] some) => some.Length == tasks.Length && some.Length > 1 ? "every task"
        : $"{(some.Length == 1 ? "task" : "tasks")} {Wording.Quoted(training.Sample.Tasks.At(some))}";

    private IEnumerable<Notice> ByTask(string code, Func<int, string?> trouble) => tasks.GroupBy(trouble)
        .Where(group => group.Key is not null).Select(group => Notice.Warning(code, $"{group.Key} ({Named([.. group])})."));
}
