using System.CommandLine;
using MtlSi.Cli.Display;
using MtlSi.Engine.Planning;
using MtlSi.Pipeline.Running;

namespace MtlSi.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create(Session session)
    {
        var common = new CommonOptions();
        var graph = CommonOptions.Choice(
            "--graph", "Prints the stages as a graph for Graphviz or Mermaid instead.", "dot", "mermaid");
        var command = new Command(
            "plan", "Shows each stage, whether it would run, and why. Fits and writes nothing.")
        {
            common.Spec, common.Cache, common.Set, common.Force, common.Jobs, graph,
        };
        command.SetAction(parsed => session.Guard(parsed.GetValue(common.Jobs), () =>
        {
            var compiled = CompiledSpec.Load(parsed.GetRequiredValue(common.Spec), parsed.GetValue(common.Set));
            var plan = compiled.Plan(common.OpenCache(parsed), parsed.GetValue(common.Force) ?? []);
            session.Terminal.Print(parsed.GetValue(graph) switch
            {
                "dot" => GraphText.Dot(plan).TrimEnd(),
                "mermaid" => GraphText.Mermaid(plan).TrimEnd(),
                _ => $"{Describe(plan)}\n{MethodOutlook.Of(compiled.Spec, plan.Cache)}".TrimEnd(),
            });
            return ExitCode.Done;
        }));
        return command;
    }

    private static string Describe(Plan plan)
    {
        var reasons = new RerunReasons(plan);
        string Size(PlannedStage stage) =>
            new FileInfo(plan.Cache!.PathOf(stage)) is { Exists: true } entry
                ? Columns.Size(entry.Length)
                : "not needed";
        var rows = plan.Graph.Stages.Select(stage =>
            new[] { stage.Name, plan.Runs(stage) ? "run" : "cached",
                plan.Runs(stage) ? string.Join("; ", reasons.Of(stage)) : Size(stage) });
        var total = Wording.Count(plan.Graph.Stages.Count, "stage");
        return Columns.Align(rows)
            + (plan.ToRun.Length == 0
                ? $"\nNothing to compute: {total} cached."
                : $"\n{plan.ToRun.Length} of {total} would run.");
    }
}
