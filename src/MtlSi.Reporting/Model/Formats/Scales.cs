using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>What the numbers of each family are called.</summary>
internal static class Scales
{
    // A ratio can be read from about 1.001 to 1,000. Past a million it is no use even for an indicator.
    private const double SmallestLog = 0.001;
    private const double LargestLog = 6.9;
    private const int MostLevelsShown = 7;

    public static TaskResults Task(this AnalysisResults results, string name) =>
        Array.Find(results.Tasks, task => task.Name == name)!;

    public static bool HasRatios(this AnalysisResults results) =>
        results.Tasks.Any(task => task.Scale.IsRatio);

    /// <summary>
    /// The standard deviation that a sentence or figure gives an effect for, or null for one unit. A component's own
    /// unit means nothing to a reader.
    /// </summary>
    public static double? ShownSd(this AnalysisResults results, CoefficientResult coefficient) =>
        (results.IsComponent(coefficient) || results.RatiosPerSd().Contains(coefficient.Predictor))
        && results.Spreads.TryGetValue(coefficient.Predictor, out var sd) ? sd : null;

    public static bool IsComponent(this AnalysisResults results, CoefficientResult coefficient) =>
        results.ExplainedVariance.Length > 0 && !coefficient.IsKept;

    /// <summary>The predictors whose unit is so large or so small that a ratio for it cannot be read.</summary>
    public static HashSet<string> RatiosPerSd(this AnalysisResults results) =>
    [
        .. from task in results.Tasks
           where task.Scale.IsRatio
           join one in results.Methods.SelectMany(method => method.Coefficients) on task.Name equals one.Task
           let sd = results.Spreads.GetValueOrDefault(one.Predictor, 1)
           where Reach(one.Interval) is var reach && (sd < 1 ? reach > LargestLog : sd > 1 && reach < SmallestLog)
           select one.Predictor,
    ];

    /// <summary>"ill = yes".</summary>
    public static string Event(this TaskResults task) => $"{task.Name} = {task.Coding?.Event ?? "1"}";

    /// <summary>The event of a task that has one, or else its name.</summary>
    public static string Outcome(this TaskResults task) => task switch
    {
        { Family.HasEvent: true } or { Family.HasTime: true, Coding.Event: not ("1" or "TRUE") } => task.Event(),
        { Family.HasLevels: true } => $"higher {task.Name}",
        _ => task.Name,
    };

    /// <summary>"low &lt; middle &lt; high".</summary>
    public static string LevelsInOrder(this TaskResults task) => task.Levels.Length > MostLevelsShown
        ? $"{task.Levels.Length} values from {task.Levels[0]} to {task.Levels[^1]}"
        : string.Join(" < ", task.Levels);

    public static bool SelectsOnResiduals(this TaskResults task) =>
        task.Family.IsRanked || task.Companions.Offset is not null;

    /// <summary>"for ill = yes", or "in score".</summary>
    public static string Where(this TaskResults task) => $"{(task.Scale.IsRatio ? "for" : "in")} {task.Outcome()}";

    /// <summary>"odds ratio for ill = yes".</summary>
    public static string Measure(this TaskResults task) => $"{task.Scale.Measure} {task.Where()}";

    public static string? MapsAreLogarithms(this AnalysisResults results) =>
        !results.HasRatios() ? null
        : results.Tasks.Any(task => task.Family.IsRanked) ? "Where effects are ratios, these are their logarithms."
        : "For a binary or count response they are in log odds or log rates.";

    /// <summary>
    /// The scale of a contrast, with its name. Only one coefficient, or a sum or difference of those of
    /// one family, is a ratio that can be named; any other stays on the scale of its terms.
    /// </summary>
    public static (EffectScale Shown, string Name) ScaleOf(this AnalysisResults results, ContrastResult contrast)
    {
        var terms = contrast.Terms;
        TaskResults[] tasks = [.. terms.Select(term => results.Task(term.Task)).Distinct()];
        var difference = EffectScale.Difference;
        EffectScale[] scales = [.. tasks.Select(task => task.Scale).Distinct()];
        if (!scales.Any(scale => scale.IsRatio))
            return (difference, difference.Measure);
        if (scales is not [var ratio])
            return (difference, "mixed scales, not a ratio");
        if (terms.Any(term => Math.Abs(term.Weight) != 1))
            return (difference, $"weighted log {ratio.Measure}s");
        if (contrast.Interval is { } interval && Reach(interval) is < SmallestLog or > 2 * LargestLog)
            return (difference, $"log {ratio.Measure}");
        if (tasks is [var only])
            return (ratio, only.Measure());
        return terms is [var first, var second] && first.Weight != second.Weight
            ? (ratio, $"ratio of {ratio.Measure}s")
            : (difference, $"sum of log {ratio.Measure}s");
    }

    private static double Reach(Interval interval) => Math.Max(Math.Abs(interval.Lower), Math.Abs(interval.Upper));
}
