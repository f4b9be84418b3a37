using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>What the discovered components are, in words.</summary>
internal static class ComponentSummary
{
    private const int MostParts = 3;

    // What a component needs to be described: its correlation between halves, and the percentage that pairs hold.
    private const double LeastRecurrence = 0.7;
    private const double LeastByPairs = 25;

    /// <summary>In the order of the findings.</summary>
    public static ComponentProfile[] FoundComponents(this AnalysisResults results)
    {
        var profiles = results.Components.ToDictionary(profile => profile.Name);
        return
        [
            .. results.ByPredictor().Where(predictor => predictor.Any(results.IsFound))
                .Select(predictor => profiles.GetValueOrDefault(predictor.Key)).OfType<ComponentProfile>(),
        ];
    }

    public static string Variance(this ComponentProfile component) =>
        component.Share < 1e-4 ? "under 0.01%"
        : $"{Numbers.Fixed(100 * component.Share, component.Share < 0.01 ? 2 : 1)}%";

    public static string? Finding(AnalysisResults results, string predictor)
    {
        if (Array.Find(results.Components, profile => profile.Name == predictor) is not { } component)
            return null;
        var described = ByPairs(component);
        var holds = $"It holds {component.Variance()} of the variance";
        if (!results.Recurs(component))
        {
            return $"{holds}, and is no axis that another sample would have: its loadings correlate at "
                + $"{Numbers.Fixed(results.Recurrence(component), 2)} between halves.";
        }

        if (!results.CanDescribe(component))
            return $"{holds}, and does not follow the networks, whose means describe {described.Text} of it.";
        var limit = component.Pairs.Length > 0 && described.Value < 50
            ? $", though network means describe only {described.Text} of it"
            : "";
        return $"{holds}, and loads {(IsEven(component) ? "on" : "most on")} {Parts(component)}{limit}.";
    }

    public static bool CanDescribe(this AnalysisResults results, ComponentProfile component) =>
        results.Recurs(component) && (component.Pairs is [] || ByPairs(component).Value >= LeastByPairs
            || 100 * component.Columns.Sum(one => one.Loading * one.Loading) >= LeastByPairs);

    public static string? Methods(AnalysisResults results) =>
        results.Questions.Recurrence is not { Halvings: > 0 } halves ? null
        : $"To see what recurs, we repeated the {(results.ExplainedVariance is [] ? "" : "PCA and the ")}selection in "
            + $"both halves of {Wording.Count(halves.Halvings, "random split")} of the subjects"
            + (halves.SharesComponents ? ", starting from the components of all rows." : ".");

    public static Table? Table(AnalysisResults results)
    {
        var components = results.FoundComponents();
        var found = results.Found().ToLookup(one => one.Predictor);
        var hasPairs = components.Any(component => component.Pairs.Length > 0);
        var hasHalves = results.Questions.Recurrence is { Halvings: > 0 };
        Row RowOf(ComponentProfile component)
        {
            var tasks = found[component.Name].Select(one => Signed(one.Task, one.Interval.IsPositive()));
            Cell[] cells =
            [
                new(component.Name), new(component.Variance(), 100 * component.Share),
                Cell.Short(results.Spreads.GetValueOrDefault(component.Name, double.NaN)),
                new(Wording.List(tasks, 4)), new(results.CanDescribe(component) ? Parts(component) : Numbers.Missing),
                .. hasPairs ? [ByPairs(component)] : (Cell[])[],
                .. hasHalves ? [Cell.Fixed(results.Recurrence(component), 2)] : (Cell[])[],
            ];
            return new(cells);
        }

        Column[] columns =
        [
            new("Component", ColumnKind.Text), new("Variance"), new("SD"), new("Found for", ColumnKind.Text),
            new("Loads most on", ColumnKind.Text),
            .. hasPairs ? [new("By pairs")] : (Column[])[],
            .. hasHalves ? [new("Recurs")] : (Column[])[],
        ];
        var caption = Sentences(
            $"The components that are {results.FoundWord(2)}, with their share of the predictors’ variance and their "
                + "standard deviation (SD).",
            hasPairs
                ? "Network pairs are ranked by how much of the component their mean loading describes. By "
                    + $"pairs is that share for all pairs together; under {LeastByPairs}%, none is named."
                : null,
            hasHalves
                ? "Recurs is the correlation of its loadings between random halves of the subjects; under "
                    + $"{Numbers.Plain(LeastRecurrence)} it is not described."
                : null,
            results.Questions.Recurrence?.SharesComponents == true
                ? "That is too high, since the halves started from the components of all rows."
                : null);
        return components is [] ? null
            : new Table("components", "Components", caption, columns, Array.ConvertAll(components, RowOf))
                .InPrintUpTo(40, "loadings.csv");
    }

    // NaN where it is not known.
    private static double Recurrence(this AnalysisResults results, ComponentProfile component) =>
        results.Predictors.Zip(results.Questions.Recurrence?.OfComponents ?? [])
            .Where(one => one.First == component.Name).Select(one => one.Second).FirstOrDefault(double.NaN);

    private static bool Recurs(this AnalysisResults results, ComponentProfile component) =>
        !(results.Recurrence(component) < LeastRecurrence);

    private static Cell ByPairs(ComponentProfile component)
    {
        var percent = 100 * component.Pairs.Sum(pair => pair.Weight);
        return new($"{Numbers.Fixed(percent, percent < 1 ? 1 : 0)}%", percent);
    }

    private static bool IsEven(ComponentProfile component) =>
        component is { Pairs: [], Columns: { Length: > MostParts } columns }
        && columns.Min(one => one.Loading) > 0.6 * columns.Max(one => one.Loading);

    private static string Parts(ComponentProfile component)
    {
        if (IsEven(component))
            return Signed("all columns about equally", isPositive: true);
        var isCurve = component.Positions is not null;
        var pairs = component.Pairs.Select(one => new Part(PairName(one.NetworkA, one.NetworkB), one.Mean, one.Weight));
        var columns = (isCurve ? Extremes(component.Columns) : component.Columns)
            .Select(one => new Part(one.Column, one.Loading, one.Loading * one.Loading));
        var largest = pairs.Concat(columns).OrderByDescending(part => part.Weight).Take(MostParts);
        return (isCurve && component.Pairs is [] ? "the columns around " : "")
            + Wording.List(largest.Select(part => Signed(part.Name, part.Loading > 0)));
    }

    // The neighbours of a peak say nothing more.
    private static IEnumerable<ColumnLoading> Extremes(ColumnLoading[] curve) =>
        curve.GroupBy(point => point.Loading > 0).Select(side => side.MaxBy(point => Math.Abs(point.Loading))!);

    private static string Signed(string name, bool isPositive) => $"{name}\u00A0({(isPositive ? '+' : '−')})";

    private sealed record Part(string Name, double Loading, double Weight);
}
