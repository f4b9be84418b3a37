namespace MtlSi.Statistics.Diagnostics;

/// <summary>Finds hazards that are plainly not proportional, and what the strata do harm to.</summary>
/// <param name="whole">With all predictors.</param>
/// <param name="reported">With the selected ones alone.</param>
/// <param name="train">The training rows.</param>
internal sealed class SurvivalChecks(Sample whole, Sample reported, int[] train)
{
    public const string Code = "hazards-not-proportional";

    // Plain is a trend with this p-value after Bonferroni's adjustment, that changes the log ratio by this much for an
    // indicator or for two standard deviations. With a larger error, too few events carry it for the test to hold.
    private const double Alpha = 0.01;
    private const double SmallestChange = 0.4;
    private const double LargestError = 2;
    private const int MostListed = 5;

    // With fewer rows in a stratum, a fold holds few pairs of them, and their residuals are far from independent.
    private const int SmallStratum = 10;

    public IEnumerable<Notice> Notices(CoefficientResult[] coefficients)
    {
        var tasks = Array.FindAll(Arrays.Indices(whole.Tasks.Length), k => whole.Observed[k].Family.HasTime);
        var byTask = coefficients.ToLookup(one => one.Task);
        var trends = Work.Map(tasks.Length, i => Trends(tasks[i], [.. byTask[whole.Tasks[tasks[i]]]]))
            .SelectMany(own => own).OrderBy(one => one.Trend.PValue).ToList();
        if (trends.Count > 0)
        {
            var named = trends.Select(one => $"{one.Name} {(one.Trend.Change > 0 ? "rises" : "falls")}");
            var message = $"Hazards are not proportional: over time, the ratio of {Wording.List(named, MostListed)}. " +
                "Such a ratio is an average over this study's follow-up, and predicted risks will be off. Report " +
                "it as that, or make the variable one of the task's 'strata'.";
            yield return Notice.Warning(Code, message) with { Coefficients = [.. trends.Select(one => one.Name)] };
        }

        foreach (var task in tasks)
        {
            if (ConstantInStrata(task) is [_, ..] names)
            {
                yield return Notice.Warning("constant-in-strata",
                    $"Task '{whole.Tasks[task]}' can say nothing of {Wording.Quoted(names, MostListed)}: that is " +
                    "constant within each of its strata. Such a kept term gets no interval, and such a predictor " +
                    "cannot be a discovery.");
            }

            if (HasSmallOpenStrata(task))
            {
                yield return Notice.Warning("small-strata",
                    $"The strata of task '{whole.Tasks[task]}' have under {SmallStratum} rows on average, as matched " +
                    "sets do. Name them as noise.cluster too, or its overall test and held-out scores are unreliable.");
            }
        }
    }

    private static double Contrast(double[] column) => column.Distinct().Take(3).ToArray() is [var one, var other]
        ? Math.Abs(one - other)
        : 2 * Math.Sqrt(Arrays.SumOfSquares(Arrays.Centred(column)) / column.Length);

    private (CoefficientName Name, HazardTrend Trend)[] Trends(int task, CoefficientResult[] coefficients)
    {
        if (coefficients is [])
            return [];
        var rows = reported.RowsOf(task, train);
        var response = (SurvivalResponse)reported.Observed[task].At(rows);
        var design = new AdjustedDesign(reported, rows);
        var names = coefficients.Where(one => !one.IsKept).Select(one => one.Predictor).ToHashSet();
        var own = Array.FindAll(design.Design.Usable, j => names.Contains(reported.Names[j]));
        var model = new ModelColumns(design.WithRows, own);
        var fit = response.Family.Fit(model, response, reported.Tasks[task], isCorrected: true);

        var columns = Array.ConvertAll(
            coefficients, one => Arrays.Centred(reported.ValuesOf(one.Predictor, one.IsKept, rows)));
        var trends = HazardTrend.Of(model, response, fit, Matrices.OfRows(columns).Transpose());
        bool IsPlain(int j) => trends[j].PValue < Alpha / trends.Length
            && Math.Abs(trends[j].Change) * Contrast(columns[j]) >= SmallestChange
            && trends[j].StandardError * Contrast(columns[j]) <= LargestError;
        return [.. Arrays.Indices(trends.Length).Where(IsPlain).Select(j => (coefficients[j].Name, trends[j]))];
    }

    private bool HasSmallOpenStrata(int task) =>
        whole.Clusters is null
        && whole.Observed[task].At(whole.RowsOf(task, train)) is SurvivalResponse { Strata: { } strata }
        && strata.Length < SmallStratum * strata.Distinct().Count();

    private string[] ConstantInStrata(int task)
    {
        var rows = whole.RowsOf(task, train);
        if (whole.Observed[task].At(rows) is not SurvivalResponse { Strata: { } strata })
            return [];
        var firsts = Arrays.Indices(rows.Length).DistinctBy(i => strata[i]).ToDictionary(i => strata[i]);
        bool IsConstant(Func<int, double> valueAt) =>
            Enumerable.Range(0, rows.Length).All(i => valueAt(i) == valueAt(firsts[strata[i]]))
            && firsts.Values.Any(i => valueAt(i) != valueAt(0));

        var x = Matrices.Read(whole.Features, rows, 0, whole.Features.Columns);
        var kept = whole.Kept.Where(term => whole.ValuesOf(term, rows) is var values && IsConstant(i => values[i]));
        return [.. kept.Select(term => term.Name), .. whole.Names.Where((_, j) => IsConstant(i => x[i, j]))];
    }
}
