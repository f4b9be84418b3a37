using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;
using MtlSi.Statistics;
using MtlSi.Statistics.Preprocessing;

namespace MtlSi.Pipeline.Analysis;

/// <summary>A PCA, with the covariate fit that came before it.</summary>
internal sealed record Components(PrincipalComponents Pca, CovariateModel Covariates);

/// <summary>The PCA is a stage of its own, since it is the costly part of preprocessing and no noise setting changes it.</summary>
internal static class ComponentsStage
{
    /// <summary>Null where the spec asks for no PCA.</summary>
    public static Stage<Components>? Define(PreprocessSpec spec, Stage<Dataset> load, Stage<RowSplit> split) =>
        spec.PcaCount is null && spec.PcaShare is null ? null
            : Stage.Create("preprocess[pca]", 1, new Settings(spec.PcaCount, spec.PcaShare, spec.Scale), load, split, Run);

    private static Components Run(Settings settings, Dataset data, RowSplit split, StageContext context)
    {
        var covariates = Features.Covariates(data);
        var model = CovariateModel.Fit(covariates, split.Train);
        var basis = model.Basis(covariates, Arrays.Indices(data.Subjects.Length));
        var columns = InputColumns.Of(data, split).Open(data, context.SpecFolder);
        return new(context.At("preprocess.pca", () =>
            PrincipalComponents.Fit(columns, split.Train, basis, settings.Pca, settings.PcaShare, settings.Scale)), model);
    }

    private sealed record Settings(int? Pca, double? PcaShare, bool Scale);
}
