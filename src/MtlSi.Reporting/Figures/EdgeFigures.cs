using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The edges that one panel draws.</summary>
internal sealed record EdgePanel(string Title, string Remark, ConnectomeMap Map, StrongEdge[] Edges);

/// <summary>Some edges of each task, on the brain and in a circle.</summary>
/// <param name="Title">Which edges they are.</param>
/// <param name="Which">The same, as the caption's first sentence.</param>
/// <param name="Caution">Its last.</param>
/// <param name="Drawn">One for each task and connectome that has any.</param>
internal sealed record EdgeFigures(string Title, string Which, string Caution, EdgePanel[] Drawn)
{
    private const int MostNetworks = 40;

    /// <summary>
    /// The edges that are discoveries: on their own, or else in the model, if that has no components.
    /// </summary>
    public static EdgeFigures OfDiscoveries(AnalysisResults results)
    {
        var alone = results.Questions.Associations;
        var panels = from found in alone is null ? InModel(results) : FoundEffects.Of(results, alone)
                     from map in results.Connectomes
                     let edges = StrongEdges.Of(map, found.All)
                     where found.IsSound && edges.Length > 0
                     let count = found.All.Select(one => one.Column).Intersect(map.Columns).Count()
                     let remark = (edges.Length < count ? $"{edges.Length} of " : "") + $"{count:N0} found"
                     orderby results.HasManyTasks() ? -count : 0
                     select new EdgePanel(results.MapName(map, found.Task.Name), remark, map, edges);
        return new(
            "Discovered edges",
            $"The edges that are discoveries {(alone is null ? "in the model" : "on their own")}, up to "
                + $"{StrongEdges.Most} of the clearest for a task; a thicker line is a clearer one.",
            "An edge that is not drawn may be related too.",
            [.. panels.Take(2 * Panels.Few)]);
    }

    public Figure? Brains()
    {
        var drawn = Array.FindAll(Drawn, panel => panel.Map.Coordinates is not null);
        var maps = drawn.Select(panel => panel.Map).Distinct().ToList();
        var networks = maps.Where(map => map.Networks is not null).Select(ConnectomePanel.Networks)
            .Where(own => own.Length <= MostNetworks)
            .SelectMany(own => own.Select((network, i) => (Name: network.Key, Colour: Colour.Category(i))))
            .Distinct().ToArray();
        var names = new ShortNames(networks.Select(network => network.Name), Font.Body, 200);
        var keys = networks.Select(one => Keys.Of(names[one.Name], key => key.Dot(14, Keys.Middle, 4, one.Colour)));
        var caption = Phrases.Sentences(
            Which,
            maps.All(map => BrainOutline.Holds(map.Coordinates!))
                ? "The views are from the right, from behind and from above. The outline is schematic, and takes the "
                    + "regions’ coordinates as millimetres in MNI space."
                : "Coordinates that do not look like millimetres in MNI space are drawn with no outline.",
            "A region’s size shows how many of these edges it has.",
            Caution);
        var panels = drawn.Select(one => BrainPanel.Draw(one.Title, one.Remark, one.Map, one.Edges));
        return drawn is [] ? null
            : new("brains", Title, caption, panels.Folded(4), [.. SignKeys(), .. keys]) { Zoom = 1.25 };
    }

    public Figure? Chords()
    {
        var drawn = Array.FindAll(Drawn, panel => panel.Map.Networks?.Distinct().Count() <= MostNetworks);
        var panels = drawn.Select(one => new ChordPanel(one.Map).Draw(one.Title, one.Remark, one.Edges));
        var caption = $"{Which} The regions stand in a circle by network. {Caution}";
        return drawn is [] ? null
            : new("chords", $"{Title} by network", caption, panels.Folded(), SignKeys()) { Zoom = MapFigures.Zoom };
    }

    private static Canvas[] SignKeys() =>
        [Keys.Line("positive", Colour.OfSign(1), 2.2, 0), Keys.Line("negative", Colour.OfSign(-1), 2.2, 0)];

    private static FoundEffects[] InModel(AnalysisResults results)
    {
        var columnOf = results.Predictors.Index().DistinctBy(one => one.Item)
            .ToDictionary(one => one.Item, one => one.Index);
        var found = results.Found().OrderBy(one => one.Interval.PValue).ToLookup(one => one.Task);
        FoundEffects OfTask(TaskResults task, int k)
        {
            var effects = found[task.Name].Select(
                one => new FoundEffect(columnOf[one.Predictor], one.Interval, Effect.Of(one.Interval, task.Scale)));
            return new(k, task, [.. effects], IsDoubtful: false);
        }

        return results.ExplainedVariance is [] && results.Connectomes is not []
            ? [.. results.Tasks.Select(OfTask)]
            : [];
    }
}
