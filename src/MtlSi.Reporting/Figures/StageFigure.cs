using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The stage graph, from the top down. An arrow that a longer path implies is left out.</summary>
internal static class StageFigure
{
    private const int MostBranches = 7;
    private const double BoxHeight = 20;
    private const double RowHeight = 38;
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
            rows[depth[name]].Add(slots[name] = new(name));
            foreach (var need in needs.Where(need => !needs.Any(other => ancestors[other].Contains(need))))
            {
                var above = slots[need];
                for (var row = depth[need] + 1; row < depth[name]; row++)
                    rows[row].Add(above = new(null) { Parents = { above } });
                slots[name].Parents.Add(above);
            }
        }

        return new("stages", "Stages", "Each stage uses the results of those above it.", [Draw(rows)]);
    }

    // Many branches of one kind, such as a study's blocks of replications, become one box.
    private static StageNode[] Merged(StageNode[] graph)
    {
        var kinds = graph.ToLookup(stage => stage.Name.Split('[')[0]);
        string Shown(string name) =>
            name.Split('[')[0] is var kind && kinds[kind].Count() is > MostBranches and var count ? $"{kind} × {count}" : name;
        var pending = graph.GroupBy(stage => Shown(stage.Name))
            .Select(group => new StageNode(group.Key, [.. group.SelectMany(stage => stage.Needs).Select(Shown).Distinct()])).ToList();

        var ordered = new OrderedDictionary<string, StageNode>();
        while (pending.Count > 0)
        {
            var next = pending.Find(stage => !pending.Exists(other => other != stage && stage.Needs.Contains(other.Name))) ?? pending[0];
            pending.Remove(next);
            ordered[next.Name] = next with { Needs = Array.FindAll(next.Needs, ordered.ContainsKey) };
        }

        return [.. ordered.Values];
    }

    private static Canvas Draw(List<Slot>[] rows)
    {
        var width = Math.Max(Plot.PanelWidth, rows.Max(row => row.Sum(slot => slot.Width + Gap)));
        var canvas = new Canvas(width, (rows.Length - 1) * RowHeight + BoxHeight + 2, "The stages of the run");
        for (var depth = 0; depth < rows.Length; depth++)
        {
            var (x, y) = ((width - rows[depth].Sum(slot => slot.Width + Gap) + Gap) / 2, 1 + depth * RowHeight);
            foreach (var slot in rows[depth].OrderBy(slot => slot.Parents.Count == 0 ? 0 : slot.Parents.Average(parent => parent.Middle)))
            {
                slot.Middle = x + slot.Width / 2;
                foreach (var parent in slot.Parents)
                    canvas.Line(parent.Middle, y - RowHeight + BoxHeight, slot.Middle, y, Colour.Grey);
                if (slot.Name is null)
                {
                    canvas.Line(slot.Middle, y, slot.Middle, y + BoxHeight, Colour.Grey);
                }
                else
                {
                    canvas.Box(x, y, slot.Width, BoxHeight, Colour.Wash, Colour.Rule);
                    canvas.Text(slot.Middle, y + BoxHeight / 2, slot.Name, Font.Body, Anchor.Middle, slot.Width - 8);
                }

                x += slot.Width + Gap;
            }
        }

        return canvas;
    }

    private sealed class Slot(string? name)
    {
        public string? Name => name;

        public double Width { get; } = name is null ? 24 : Font.Body.Room([name], 170) + 12;

        public double Middle { get; set; }

        public List<Slot> Parents { get; } = [];
    }
}
