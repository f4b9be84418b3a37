using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The stage graph, from the top down. An arrow that a longer path implies is left out.</summary>
internal static class StageFigure
{
    private const int MostBranches = 7;
    private const double BoxHeight = 20;
    private const double RowHeight = 34;
    private const double Gap = 10;

    public static Figure? Of(StageNode[] graph)
    {
        if (graph.Length == 0)
            return null;
        var stages = Merged(graph);
        var (depth, ancestors) = (new Dictionary<string, int>(), new Dictionary<string, HashSet<string>>());
        foreach (var (name, needs) in stages)
        {
            depth[name] = needs.Length == 0 ? 0 : needs.Max(need => depth[need]) + 1;
            ancestors[name] = [.. needs, .. needs.SelectMany(need => ancestors[need])];
        }

        // An arrow that spans rows gets a slot in each, so that it passes between the boxes and not behind them.
        var rows = Array.ConvertAll(new int[depth.Values.Max() + 1], _ => new List<Slot>());
        var slots = new Dictionary<string, Slot>();
        foreach (var (name, needs) in stages)
        {
            var parents = new List<Slot>();
            foreach (var need in needs.Where(need => !needs.Any(other => ancestors[other].Contains(need)))
                .OrderBy(need => -depth[need]))
            {
                var above = slots[need];
                for (var row = depth[need] + 1; row < depth[name]; row++)
                    rows[row].Add(above = new(null, [above]));
                parents.Add(above);
            }

            rows[depth[name]].Add(slots[name] = new(name, [.. parents]));
        }

        return new("stages", "Stages", "Each stage uses the results of those above it.", [Draw(rows)]);
    }

    // The stages of one kind become one box where they are many, or are a study's settings (key=value).
    private static StageNode[] Merged(StageNode[] graph)
    {
        var kinds = graph.ToLookup(stage => stage.Name.Split('[')[0]);
        var shown = kinds.SelectMany(kind => kind.Select(stage => new
        {
            stage.Name,
            Box = kind.Count() > (stage.Name.Contains('=') ? 1 : MostBranches)
                ? $"{kind.Key} × {kind.Count()}"
                : stage.Name,
        })).ToDictionary(stage => stage.Name, stage => stage.Box);
        string Shown(string name) => shown.GetValueOrDefault(name, name);
        var pending = graph.GroupBy(stage => Shown(stage.Name))
            .Select(group => new StageNode(
                group.Key, [.. group.SelectMany(stage => stage.Needs).Select(Shown).Distinct()])).ToList();

        var ordered = new OrderedDictionary<string, StageNode>();
        while (pending.Count > 0)
        {
            var next = pending.Find(
                stage => !pending.Exists(other => other != stage && stage.Needs.Contains(other.Name))) ?? pending[0];
            pending.Remove(next);
            ordered[next.Name] = next with { Needs = Array.FindAll(next.Needs, ordered.ContainsKey) };
        }

        return [.. ordered.Values];
    }

    private static Canvas Draw(List<Slot>[] rows)
    {
        var widths = new List<double>();
        foreach (var root in rows[0])
            Place(root, widths.Count, widths);
        var canvas = new Canvas(
            widths.Sum() + Gap * (widths.Count - 1) + 2, (rows.Length - 1) * RowHeight + BoxHeight + 2, "The stages");
        double Middle(Slot slot) => 1 + widths.Take(slot.Column).Sum() + Gap * slot.Column + widths[slot.Column] / 2;
        for (var depth = 0; depth < rows.Length; depth++)
        {
            foreach (var slot in rows[depth])
            {
                var (x, y) = (Middle(slot), 1 + depth * RowHeight);
                var (above, between) = (y - RowHeight + BoxHeight, y - (RowHeight - BoxHeight) / 2);
                foreach (var parent in slot.Parents)
                {
                    // Square turns would merge with other lines where a join shares its row, so those run straight.
                    var from = Middle(parent);
                    var isSquare = parent == slot.Parents[0] || rows[depth].Count == 1;
                    canvas.Curve(isSquare ? [from, above, from, between, x, between, x, y] : [from, above, x, y],
                        Colour.Grey, 1);
                }

                if (slot.Name is null)
                    canvas.Line(x, y, x, y + BoxHeight, Colour.Grey);
                else
                    canvas.Box(
                        x - widths[slot.Column] / 2, y, widths[slot.Column], BoxHeight, Colour.Wash, Colour.Rule);
                canvas.Text(x, y + BoxHeight / 2, slot.Name ?? "", Font.Body, Anchor.Middle, slot.Width - 8);
            }
        }

        return canvas;
    }

    // Each slot hangs under its first parent, and each further branch opens a column.
    private static void Place(Slot slot, int column, List<double> widths)
    {
        if (column == widths.Count)
            widths.Add(0);
        (slot.Column, widths[column]) = (column, Math.Max(widths[column], slot.Width));
        foreach (var child in slot.Children)
            Place(child, child == slot.Children[0] ? column : widths.Count, widths);
    }

    private sealed class Slot
    {
        public Slot(string? name, Slot[] parents)
        {
            (Name, Parents, Width) = (name, parents, name is null ? 12 : Font.Body.Room([name], 170) + 12);
            parents.FirstOrDefault()?.Children.Add(this);
        }

        public string? Name { get; }

        public Slot[] Parents { get; }

        public double Width { get; }

        public int Column { get; set; }

        public List<Slot> Children { get; } = [];
    }
}
