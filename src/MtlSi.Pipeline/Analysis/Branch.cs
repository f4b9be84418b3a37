using MtlSi.Engine;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>All that inference reads of a branch.</summary>
internal sealed record BranchFit(Prepared Prepared, SelectionPath Selections, ConditioningEvent Event);

/// <summary>One way of selecting, with its own tuning: the stages from the prepared data to the conditioning event.</summary>
internal sealed record Branch(Stage<Prepared> Prepared, Stage<SelectionPath> Select, Stage<Tuned> Tune, Stage<ConditioningEvent> Condition)
{
    public Input<BranchFit> Fit =>
        Input.Select(Input.Join(Prepared, Select, Condition), static fit => new BranchFit(fit.Item1, fit.Item2, fit.Item3));

    /// <summary>Whether a method infers from the main selection, which <c>exact</c> and <c>mle</c> share.</summary>
    public static bool IsMain(MethodSpec method) => method is { Kind: MethodKind.Exact or MethodKind.Mle, V: null };

    public static string Brackets(MethodSpec method, GroupSpec? group) => $"[{method.Label()}{(group is null ? "" : ":" + group.Name)}]";

    public static Branch Define(Specification spec, MethodSpec method, GroupSpec? group, Stage<Prepared> prepared)
    {
        var brackets = IsMain(method) ? "" : Brackets(method, group);
        var select = SelectStage.Define(brackets, spec, method, group, prepared);
        var tune = TuneStage.Define(brackets, spec.Selection.Tune, IsMain(method) ? null : method.Label(), group?.Name,
            Input.Join(prepared, select));
        var condition = Stage.Create("condition" + brackets, 1, new NoSettings(), prepared, select, tune,
            static (_, data, selections, tuned, _) => ConditioningEvent.Of(selections.On(data).Selector, tuned.Chosen));
        return new(prepared, select, tune, condition);
    }
}
