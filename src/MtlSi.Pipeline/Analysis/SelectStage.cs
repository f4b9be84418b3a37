using MtlSi.Engine;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The selections along the grid, with what rebuilds their selector from the prepared data.</summary>
/// <param name="Tasks">The branch's tasks, as positions among all tasks.</param>
/// <param name="V">The scale of the randomization.</param>
/// <param name="Draws">z, for all tasks; null where v is 0.</param>
/// <param name="Ridge">eps.</param>
/// <param name="MaxWeight">lambda_0.</param>
/// <param name="Joint">False for separate lassos.</param>
/// <param name="Path">One selection for each penalty, ascending.</param>
/// <param name="Notices">What the user must be told about the draws.</param>
internal sealed record SelectionPath(
    int[] Tasks, double V, double[][]? Draws, double Ridge, double MaxWeight, bool Joint, Selection[] Path, Notice[] Notices)
{
    public Procedure On(Prepared data) =>
        new(new Selector(data.Problem, V, Draws, Ridge, MaxWeight, Joint).OnlyTasks(Tasks), data.FreshRows?.OnlyTasks(Tasks));
}

internal static class SelectStage
{
    public static Stage<SelectionPath> Define(string branch, Specification spec, MethodSpec method, GroupSpec? group,
        Stage<Prepared> prepared)
    {
        var (selection, v) = (spec.Selection, method.Randomization(spec.Selection));
        var draws = v > 0 ? selection.Draws : null;
        var settings = new Settings(
            v, selection.Penalty, selection.Ridge, selection.MaxWeight, draws, v > 0 && draws is null ? spec.Seed : 0,
            method.Kind != MethodKind.Lasso, group);
        return Stage.Create("select" + branch, 1, settings, prepared, Run).Reading(draws is null ? [] : [draws]);
    }

    private static SelectionPath Run(Settings settings, Prepared data, StageContext context)
    {
        var (problem, names) = (data.Problem, data.TaskNames());
        var tasks = settings.Group is { } group
            ? [.. group.Tasks.Select(task => NameLookup.Find(task, names, "task", $"groups.{group.Name}", context)).Order()]
            : Arrays.Indices(names.Length);
        var (n, p) = (data.SmallestTask, problem.Designs.SelectMany(design => design.Usable).Distinct().Count());
        (double[][]? draws, Notice[] notices) = settings.Draws is not null ? DrawsFile.Read(settings.Draws, data, context)
            : (settings.V == 0 ? null : Draws.Keyed(settings.Seed, names, Draws.KeysOf(data.Names)), []);
        var ridge = context.At("selection.ridge", () => settings.Ridge.Ridge(n, p, names.Length));
        var penalties = context.At("selection.penalty", () => settings.Penalty.Penalties(n, p, names.Length));
        var path = new SelectionPath(tasks, settings.V, draws, ridge, settings.MaxWeight, settings.Joint, [], notices);
        return path with { Path = path.On(data).Path(penalties) };
    }

    private sealed record Settings(double V, Formula Penalty, Formula Ridge, double MaxWeight, string? Draws, long Seed, bool Joint,
        GroupSpec? Group);
}
