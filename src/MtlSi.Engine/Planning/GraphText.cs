using System.Text;

namespace MtlSi.Engine.Planning;

/// <summary>A plan as text for a drawing program. Stages that would run are filled.</summary>
internal static class GraphText
{
    private const string Fill = "#ffd98e";

    public static string Dot(Plan plan) => Draw(
        plan,
        "digraph stages {\n  rankdir=LR;\n  node [shape=box];\n",
        (id, stage) =>
            $"  {id} " +
            $"[label=\"{DotLabel(stage.Name)}\"{(plan.Runs(stage) ? $", style=filled, fillcolor=\"{Fill}\"" : "")}];",
        (from, to) => $"  {from} -> {to};") + "}\n";

    public static string Mermaid(Plan plan) => Draw(
        plan,
        $"flowchart LR\n  classDef runs fill:{Fill},color:#000\n",
        (id, stage) =>
            $"  {id}[\"{string.Concat(stage.Name.Select(MermaidLetter))}\"]{(plan.Runs(stage) ? ":::runs" : "")}",
        (from, to) => $"  {from} --> {to}");

    private static string DotLabel(string name) =>
        name.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;").ReplaceLineEndings(" ");

    private static string MermaidLetter(char letter) =>
        char.IsControl(letter) || "\"#&<>`\\%$".Contains(letter) ? $"#{(int)letter};" : letter.ToString();

    private static string Draw(
        Plan plan, string opening, Func<string, PlannedStage, string> node, Func<string, string, string> edge)
    {
        var text = new StringBuilder(opening);
        var ids = new Dictionary<PlannedStage, string>();
        foreach (var stage in plan.Graph.Stages)
        {
            ids[stage] = $"s{ids.Count + 1}";
            text.Append(node(ids[stage], stage)).Append('\n');
            foreach (var input in stage.Inputs.Distinct())
                text.Append(edge(ids[input], ids[stage])).Append('\n');
        }

        return text.ToString();
    }
}
