using MtlSi.Engine;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Caches what <c>auto</c> takes, so that a plan and a calibration can know it without any fit.</summary>
internal static class ChoiceStage
{
    /// <summary>Null where the spec names its main method.</summary>
    public static Stage<MethodChoice>? Define(Method main, Stage<Preprocessed> preprocess) =>
        main is AutoMethod auto ? Stage.Create("select[method]", 1, auto, preprocess, Run) : null;

    private static MethodChoice Run(AutoMethod auto, Preprocessed prepared, StageContext context) =>
        auto.Choose(prepared.Data, hasComponents: prepared.ExplainedVariance.Length > 0);
}
