using MtlSi.Engine.Execution;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Storage;
using MtlSi.Pipeline.Analysis;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Running;

/// <summary>What <c>check</c> and <c>plan</c> can say of the method that <c>auto</c> will take.</summary>
internal static class MethodOutlook
{
    // Up to here, loading and preparing the data takes seconds.
    private const long MostBytesRead = 50_000_000;

    /// <summary>A sentence, or null where the spec names its method. Nothing is stored.</summary>
    public static string? Of(LoadedSpec loaded, StageCache? cache)
    {
        var spec = loaded.Settings;
        if (spec.Study is not null || spec.MainMethod() is not AutoMethod auto)
            return null;
        if (auto.Settled is { } settled)
            return Sentence(settled, spec);

        var stage = new AnalysisCompiler(loaded).Choice!;
        var graph = new StageGraph(stage, CompiledSpec.ProjectOf(loaded.File, loaded, Compiler.Run));
        var plan = new Plan(graph, cache, []);
        if (plan.ToRun is not [] && graph.Files.Sum(file => file.Bytes) > MostBytesRead)
        {
            return "The method will be borrow if the rows can carry every predictor, and otherwise direct. Data of " +
                "this size are prepared only by a run, which says which it took.";
        }

        var run = new GraphRun(plan.ToRun is [] ? plan : new Plan(graph, cache: null, []));
        return Sentence((MethodChoice)run.Execute(new LocalExecutor())!, spec);
    }

    private static string Sentence(MethodChoice choice, Specification spec)
    {
        var isFull = spec.Inference.KindOf(choice.Method) == TargetKind.Full;
        var others = isFull ? "all other" : "its task's other selected";
        var nouns = spec.Preprocess.HasPca ? "components" : "predictors";
        return $"The method will be {choice.Method.Label}, since {choice.Reason}, and each coefficient will be " +
            $"adjusted for {others} {nouns} and for any covariates.";
    }
}
