using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The estimates carried back from the components to the edges or columns they were made of.</summary>
internal sealed class MapFigures
{
    public const double Zoom = 1.45;

    private const string NoGuarantee = "A map describes the fit: no interval or error rate goes with a single";
    private const int MostRegionsUnzoomed = 60;
    private readonly AnalysisResults results;
    private readonly double threshold;
    private readonly string[] unsupported;
    private readonly bool showsAll;

    // The tasks that get maps, and of them those that selected anything.
    private readonly int[] tasks;
    private readonly int[] fitted;

    public MapFigures(AnalysisResults results, ReportOptions options)
    {
        this.results = results;
        threshold = options.Threshold;
        showsAll = options.MapsAllTasks;
        unsupported = Array.ConvertAll(results.WithoutSupport(), task => task.Name);
        var found = results.Found().ToLookup(one => one.Task);
        var selected = results.Main().Selected().ToLookup(one => one.Task);
        var shown = Arrays.Indices(results.Tasks.Length).Where(k => showsAll || !unsupported.Contains(Name(k)));
        if (!showsAll && results.HasManyTasks())
            shown = shown.OrderByDescending(k => found[Name(k)].Count()).ThenBy(k => results.Tasks[k].OverallP)
                .Take(Panels.Few);
        tasks = [.. shown];
        fitted = Array.FindAll(tasks, k => selected.Contains(Name(k)));
    }

    /// <summary>Which tasks have no map, or have one that means little.</summary>
    public string Cautions
    {
        get
        {
            if (results.Connectomes.Length == 0 && results.Columns is null)
                return "";
            var lacking = Wording.List(unsupported, 6);
            var isCut = !showsAll && tasks.Length + unsupported.Length < results.Tasks.Length;
            return Phrases.Sentences(
                unsupported.Length == 0 ? null
                    : showsAll ? $"Nothing was predicted or stood out for {lacking}, so such a map may be all noise."
                    : $"There is no map for {lacking}, where nothing was predicted or stood out.",
                isCut ? $"Maps are shown for the {tasks.Length} {results.TaskNoun()} with the most found." : null,
                !showsAll && tasks.Length < results.Tasks.Length
                    ? "Setting report.maps to all draws every one."
                    : null);
        }
    }

    /// <summary>The edges with the largest estimates, which the versions before 3 draw.</summary>
    public EdgeFigures Strongest()
    {
        var panels = from map in results.Connectomes
                     from task in fitted
                     let edges = StrongEdges.Of(map, task, threshold)
                     where edges.Length > 0
                     let all = $"{edges.Length} of {map.RegionA.Length:N0} edges"
                     select new EdgePanel(Title(map, task), Remark(task) is [_, ..] own ? own : all, map, edges);
        var which = $"The edges with the largest estimates in each task’s map, up to {StrongEdges.Most}"
            + (threshold > 0 ? $" of those over {Numbers.Plain(threshold)} standard deviations" : "")
            + "; a thicker line is a larger one.";
        return new("Strongest edges", which, $"{NoGuarantee} edge.", [.. panels]);
    }

    public Figure? Connectomes()
    {
        if (results.Connectomes.Length == 0 || fitted.Length == 0)
            return null;
        var limit = Math.Max(4, Math.Ceiling(2 * threshold));
        var shown = showsAll ? tasks : fitted;
        var panels = Work.Map(results.Connectomes.Length * shown.Length, i =>
        {
            var map = results.Connectomes[i / shown.Length];
            var task = shown[i % shown.Length];
            var scores = ConnectomePanel.Thresholded(map.Estimates[task], threshold);
            return ConnectomePanel.Draw(Title(map, task), map, scores, limit, Remark(task));
        });
        double[] ticks = threshold >= limit / 8 && 3 * threshold <= 2 * limit
            ? [-limit, -threshold, threshold, limit]
            : [-limit, 0, limit];
        var caption = Phrases.Sentences(
            "Each task’s estimates carried back to the edges and divided by their standard deviation over edges.",
            threshold > 0 ? $"Edges under {Numbers.Plain(threshold)} in size are blank." : null,
            $"{NoGuarantee} edge.",
            Trust(shown));
        Colour Shade(double score) => Colour.Diverging(Math.Abs(score) < threshold ? 0 : score / limit);
        var scale = Keys.Scale("Estimate (standard deviations)", -limit, limit, Shade, ticks);
        var zoom = results.Connectomes.Any(map => map.Regions.Length > MostRegionsUnzoomed) ? Zoom : 1;
        return new("maps", "Connectome maps", caption, panels.Folded(), scale) { Zoom = zoom };
    }

    public Figure? Networks()
    {
        Canvas Panel(ConnectomeMap map, int task)
        {
            PairValue[] pairs =
            [
                .. from mean in map.NetworkMeans
                   where mean.Task == Name(task)
                   select new PairValue(mean.NetworkA, mean.NetworkB, mean.Interval.Estimate, mean.Interval.InWords()),
            ];
            var largest = Numbers.Short(pairs.Max(pair => Math.Abs(pair.Value)));
            return NetworkPanel.Draw(Title(map, task), $"up to {largest}", map, pairs);
        }

        var panels = results.Connectomes.Where(map => map.NetworkMeans.Length > 0)
            .SelectMany(map => tasks.Select(task => Panel(map, task))).Folded(8);
        return panels.Length == 0 ? null : new(
            "networks", "Network means",
            $"{results.NetworkMeansMeaning()} Each task has its own scale.",
            panels,
            Keys.Scale("Mean, as a share of the task’s largest", -1, 1, Colour.Diverging, -1, 0, 1));
    }

    public Figure? Columns()
    {
        if (results.Columns is not { Columns.Length: > 0 } map || fitted.Length == 0)
            return null;
        var panels = (showsAll ? tasks : fitted)
            .Select(k => ColumnPanel.Draw(Name(k), Remark(k), map.Columns, map.Estimates[k]));
        var caption = Phrases.Sentences(
            $"Each task’s estimates carried back from the components to the {map.Columns.Length:N0} columns, in their "
                + "own units.",
            results.MapsAreLogarithms(),
            $"{NoGuarantee} column.",
            Trust(showsAll ? tasks : fitted));
        return new("columns", "Maps on the original columns", caption, panels.Folded());
    }

    private string? Trust(int[] shown)
    {
        if (results.Questions.Recurrence is not { } recurrence)
            return null;
        if (recurrence.Halvings == 0)
            return "Half the subjects are too few to fit, so it is not known whether these maps would recur.";
        var each = shown.Select(k => $"{Numbers.Fixed(recurrence.OfMaps[k], 2)} for {Name(k)}");
        return $"Between random halves of the subjects, such maps correlate at {Wording.List(each, 8)}"
            + (recurrence.SharesComponents ? "; that is too high, since the halves shared the components." : ".");
    }

    private string Name(int task) => results.Tasks[task].Name;

    private string Title(ConnectomeMap map, int task) => results.MapName(map, Name(task));

    private string Remark(int task) => unsupported.Contains(Name(task)) ? "not predicted; may be noise" : "";
}
