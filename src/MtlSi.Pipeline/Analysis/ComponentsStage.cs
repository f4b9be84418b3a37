using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>
/// The PCA is a stage of its own: it is the costly part of preprocessing, and no noise setting changes it.
/// </summary>
internal static class ComponentsStage
{
    /// <summary>Null where the spec asks for no PCA.</summary>
    public static Stage<Components>? Define(PreprocessSpec spec, Input<Dataset> data, Stage<RowSplit> split)
    {
        if (spec.PcaCount is null && spec.PcaShare is null)
            return null;
        var settings = new Settings(spec.PcaCount, spec.PcaShare, spec.Scale);
        return Stage.Create("preprocess[pca]", 1, settings, data, split, Run);
    }

    private static Components Run(Settings settings, Dataset data, RowSplit split, StageContext context)
    {
        var columns = InputColumns.Of(data, split);
        var sample = SplitData.SampleOf(data, columns, columns.Open(data, context.SpecFolder));
        return InputException.Blaming("preprocess.pca", () =>
            Components.Fit(sample, split.Train, settings.Pca, settings.PcaShare, settings.Scale));
    }

    private sealed record Settings(int? Pca, double? PcaShare, bool Scale);
}
