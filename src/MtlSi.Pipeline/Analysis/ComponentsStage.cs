using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>
/// The PCA is a stage of its own: it is the costly part of preprocessing, and no noise setting changes it.
/// </summary>
internal static class ComponentsStage
{
    /// <summary>Null where the spec asks for no PCA.</summary>
    public static Stage<Components>? Define(Specification spec, Input<Dataset> data, Stage<RowSplit> split) =>
        RequestOf(spec) is { } request ? Stage.Create("preprocess[pca]", 1, request, data, split, Run) : null;

    public static PcaRequest? RequestOf(Specification spec) => spec.Preprocess is { HasPca: true } preprocess
        ? new(preprocess.PcaCount, preprocess.PcaShare, preprocess.Scale, spec.Version)
        : null;

    private static Components Run(PcaRequest request, Dataset data, RowSplit split, StageContext context)
    {
        var sample = SplitData.InputsOf(data, split, context.SpecFolder);
        return InputException.Blaming("preprocess.pca", () => Components.Fit(sample, split.Train, request));
    }
}
