using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>What the discovered components are, in words.</summary>
internal static class ComponentSummary
{
    private const int MostParts = 3;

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
        var limit = component.Pairs.Length > 0 ? $", though network means describe only {ByPairs(component).Text} of it" : "";
        return $"It holds {component.Variance()} of the variance, and loads most on {Parts(component)}"
            + (ByPairs(component).Value < 50 ? $"{limit}." : ".");
    }

    public static Table? Table(AnalysisResults results)
    {
        var components = results.FoundComponents();
        var found = results.Found().ToLookup(one => one.Predictor);
        var hasPairs = components.Any(component => component.Pairs.Length > 0);
        Row RowOf(ComponentProfile component)
        {
            var tasks = found[component.Name].Select(one => Signed(one.Task, one.Interval.IsPositive()));
            Cell[] cells =
            [
                new(component.Name), new(component.Variance(), 100 * component.Share),
                Cell.Short(results.Spreads.GetValueOrDefault(component.Name, double.NaN)),
                new(Wording.List(tasks, 4)), new(Parts(component)),
            ];
            return new(hasPairs ? [.. cells, ByPairs(component)] : cells);
        }

        Column[] columns =
        [
            new("Component", ColumnKind.Text), new("Variance"), new("SD"), new("Found for", ColumnKind.Text),
            new("Loads most on", ColumnKind.Text),
        ];
        var caption = Sentences(
            $"The components that are {results.FoundWord(2)}, with their share of the predictors’ variance and their "
                + "standard deviation (SD).",
            hasPairs
                ? "Network pairs are ranked by how much of the component their mean loading describes. By pairs is that "
                    + "share for all pairs together: where it is small, networks describe the component poorly."
                : null);
        if (components.Length == 0)
            return null;
        var rows = Array.ConvertAll(components, RowOf);
        var table = new Table("components", "Components", caption, hasPairs ? [.. columns, new("By pairs")] : columns, rows);
        return table.InPrintUpTo(40, "loadings.csv");
    }

    private static Cell ByPairs(ComponentProfile component)
    {
        var percent = 100 * component.Pairs.Sum(pair => pair.Weight);
        return new($"{Numbers.Fixed(percent, percent < 1 ? 1 : 0)}%", percent);
    }

    private static string Parts(ComponentProfile component)
    {
        var ofPairs = component.Pairs.Select(pair => new Part(PairName(pair.NetworkA, pair.NetworkB), pair.Mean, pair.Weight));
        var isCurve = component.Positions is not null;
        var ofColumns = (isCurve ? Extremes(component.Columns) : component.Columns).Select(column => new Part(
            isCurve ? $"the columns around {column.Column}" : column.Column, column.Loading, column.Loading * column.Loading));
        var largest = ofPairs.Concat(ofColumns).OrderByDescending(part => part.Weight).Take(MostParts);
        return Wording.List(largest.Select(part => Signed(part.Name, part.Loading > 0)));
    }

    // The neighbours of a peak say nothing more.
    private static IEnumerable<ColumnLoading> Extremes(ColumnLoading[] curve) =>
        curve.GroupBy(point => point.Loading > 0).Select(side => side.MaxBy(point => Math.Abs(point.Loading))!);

    private static string Signed(string name, bool isPositive) => $"{name}\u00A0({(isPositive ? '+' : '−')})";

    private sealed record Part(string Name, double Loading, double Weight);
}
