namespace MtlSi.Statistics.Steps;

/// <summary>What inference found.</summary>
/// <param name="Targets">The coefficients' targets.</param>
/// <param name="Coefficients">One for each of those, task by task, with no adjusted p-value yet.</param>
/// <param name="Contrasts">One for each contrast that was asked about; null where it is not estimable.</param>
internal sealed record Inferred(Target[] Targets, CoefficientResult[] Coefficients, Interval?[] Contrasts);

/// <summary>The fifth step: intervals for the selected coefficients, and for any contrasts.</summary>
internal static class InferStep
{
    private const double NeighbourFrom = 0.5;
    private const int MostNeighbours = 5;

    /// <exception cref="InputException">A selected coefficient can have no interval.</exception>
    public static Inferred Run(Prepared data, Fit fit, Question contrasts)
    {
        var targets = Target.Coefficients(fit.Reported());
        var names = data.TermNames();
        var question = contrasts with { Targets = [.. targets, .. contrasts.Targets] };
        var intervals = InputException.Blaming("inference.target", () => fit.Infer(question));

        CoefficientResult Named(Target target, int position)
        {
            var task = fit.Problem.Tasks[target.Terms[0].Task].Name;
            var predictor = target.Terms[0].Predictor;
            var interval = intervals[position] ?? throw NoVariance(task, names[predictor]);

            // A weighted threshold has allowed for the number of coefficients already.
            var adjusted = double.IsNaN(interval.Weight) ? double.NaN : interval.PValue;
            return new(task, names[predictor], interval, adjusted) { IsKept = predictor >= data.Names.Length };
        }

        return new(targets, [.. targets.Select(Named)], intervals[targets.Length..]);
    }

    /// <summary>Where the intervals are weak. It fits models again, which a simulation need not.</summary>
    public static IEnumerable<Notice> Notices(Fit fit, TargetKind kind, Inferred inferred) =>
    [
        .. fit.Rows is null
            ? []
            : new PlainNotices(fit.Problem, fit.Rows, fit.Models, kind).OfFits(inferred.Coefficients),
        .. fit.Cautions(kind),
        .. OfSearch(inferred),
    ];

    /// <summary>The coefficients, each with the neighbours that it may stand in for.</summary>
    public static CoefficientResult[] WithNeighbours(Prepared data, Fit fit, TargetKind kind, Inferred inferred)
    {
        CoefficientResult One(Target target, CoefficientResult coefficient)
        {
            var (task, predictor, _) = target.Terms[0];
            var design = fit.Problem.DesignOf(task);
            var model = fit.Models[task];
            if (kind == TargetKind.Full || coefficient.IsKept || model.Length == design.Usable.Length)
                return coefficient;
            var correlations = design.GramRow(predictor).ToArray();
            var closest = design.Usable.Where(j => Math.Abs(correlations[j]) >= NeighbourFrom).Except(model)
                .OrderByDescending(j => Math.Abs(correlations[j])).Take(MostNeighbours)
                .Select(j => new Neighbour(data.Names[j], correlations[j]));
            return coefficient with { Neighbours = [.. closest] };
        }

        return [.. inferred.Targets.Zip(inferred.Coefficients, One)];
    }

    private static IEnumerable<Notice> OfSearch(Inferred inferred)
    {
        var intervals = inferred.Coefficients.Select(one => one.Interval).Concat(inferred.Contrasts);
        if (intervals.Count(interval => interval?.UsedManyTaskSearch == true) is > 0 and var count)
        {
            yield return Notice.Note("many-task-search",
                $"The limits of {Wording.Count(count, "interval")} come from the quicker search for many tasks, " +
                "which puts a rare one off by most of a standard error. Before you rest a claim on a borderline " +
                "one, run with inference.search: plain.");
        }
    }

    private static InputException NoVariance(string task, string predictor) => new(
        $"the robust variance of '{predictor}' in task '{task}' is zero, since it rests on a single subject or " +
        "cluster; remove that predictor, or use noise.errors: correlated")
    { Key = "noise.errors" };
}
