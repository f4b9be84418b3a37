namespace MtlSi.Statistics.Notices;

/// <summary>Where the intervals from a fit to the rows are weak.</summary>
internal sealed class PlainNotices(Problem problem, RowData rows, int[][] supports, TargetKind kind)
{
    private const int EventsForCoefficient = 10;
    private const int MostListed = 5;

    // The variance of counts may exceed their mean by this share, and by this many standard errors, unremarked.
    private const double SmallestOverdispersion = 0.2;
    private const double DoubtInStandardErrors = 3;

    private readonly TaskNames tasks = new([.. rows.Tasks.Select(task => task.Name)]);

    public IEnumerable<Notice> OfFits(CoefficientResult[] coefficients)
    {
        var thin = coefficients.Where(one => one.Interval.Freedom < PlainBatch.FewFreedom).ToList();
        if (thin.Count > 0)
        {
            var names = Wording.List(thin.Select(one => $"{one.Name}"), MostListed);
            yield return Notice.Warning("few-degrees-of-freedom",
                $"The standard errors of {names} have under {PlainBatch.FewFreedom} degrees of freedom (column df): " +
                "a handful of rows or clusters decide them, and their intervals are rough. Even a strong effect " +
                "can be missed so. Where a predictor has a few extreme values, its logarithm may help.");
        }

        if (tasks.Where(HasFewEvents) is { } sparse)
        {
            yield return Notice.Warning("few-events",
                $"The model of {sparse} has fewer than {EventsForCoefficient} events for each coefficient, " +
                "covariates included, so its intervals are rough; use fewer covariates or predictors.");
        }

        if (tasks.Where(IsSeparated) is { } separated)
        {
            yield return Notice.Warning("separated",
                $"The model of {separated} tells every event from every other row. The data then put no bound on " +
                "its strongest odds ratios, whose estimates and far limits come from Firth's correction alone. " +
                "Check that no predictor was derived from the response, or use fewer predictors.");
        }

        if (rows.Errors != ErrorModel.Robust && tasks.Where(IsOverdispersed) is { } spread)
        {
            yield return Notice.Warning("overdispersed",
                $"The counts of {spread} vary clearly more than Poisson counts do, so the intervals are too short; " +
                "use noise.errors: robust.");
        }

        foreach (var (t, name) in rows.KeptNames.Index())
        {
            if (tasks.Where(k => rows.Tasks[k].Design.Kept[t] is null) is { } without)
            {
                yield return Notice.Warning("kept-not-estimable",
                    $"The kept predictor '{name}' has no interval for {without}: on those rows it is constant, or " +
                    "the covariates and the other kept predictors explain it.");
            }
        }
    }

    /// <summary>Warns where much of what moves with a coefficient is too weakly correlated to be watched.</summary>
    public IEnumerable<Notice> OfWatching()
    {
        var exposed = supports.Select((support, k) => support.Count(j => UnwatchedShare(k, j) > 1)).Sum();
        if (kind == TargetKind.Selected && 2 * exposed > supports.Sum(support => support.Length))
        {
            yield return Notice.Warning("weakly-correlated",
                "Many predictors correlate weakly with the selected ones. There direct is at its most approximate, " +
                "and 90% intervals may cover 86%; use inference.target: full or preprocess.pca, or check with " +
                "mtlsi calibrate.");
        }
    }

    // The sum of the squared correlations that are not watched, less what chance alone would give.
    private double UnwatchedShare(int task, int predictor)
    {
        var design = problem.DesignOf(task);
        var correlations = design.GramRow(predictor);
        double sum = 0;
        foreach (var other in design.Usable)
        {
            if (Math.Abs(correlations[other]) < DirectInference.WatchedFrom)
                sum += (correlations[other] * correlations[other]) - (1.0 / design.Rows);
        }

        return sum;
    }

    private bool HasFewEvents(int k)
    {
        var task = rows.Tasks[k];
        var predictors = kind == TargetKind.Full ? problem.DesignOf(k).Usable : supports[k];
        var slopes = task.Design.Basis.Columns - 1 + predictors.Length;
        return task.Family.Events(task.Response) < EventsForCoefficient * slopes;
    }

    private bool IsSeparated(int k) =>
        rows.Tasks[k] is { Family: GeneralizedFamily { HasEvent: true } family, Design: var design } task
        && GeneralizedFit.Separates(
            family, new ModelColumns(design, supports[k]).Basis, task.Response, design.Observations.CaseWeights);

    private bool IsOverdispersed(int k)
    {
        if (!rows.Tasks[k].Family.CanBeOverdispersed)
            return false;
        var plain = new PlainFit(rows.Tasks[k], supports[k]);
        var freedom = Math.Max(1, plain.Residuals.Length - plain.Coefficients.Length);
        var excess = (Arrays.SumOfSquares(plain.Residuals) / freedom) - 1;
        return excess > Math.Max(SmallestOverdispersion, DoubtInStandardErrors * Math.Sqrt(2.0 / freedom));
    }
}
