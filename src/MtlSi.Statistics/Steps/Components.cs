using MtlSi.Numerics;
using MtlSi.Statistics.Preprocessing;

namespace MtlSi.Statistics;

/// <summary>A PCA, with the covariate fit that came before it.</summary>
internal sealed record Components(PrincipalComponents Pca, CovariateModel Covariates)
{
    /// <summary>Takes a count of components, or else the fewest that hold a share of the variance.</summary>
    public static Components Fit(
        IMatrixSource columns, CovariateColumn[] covariates, int[] train, int? count, double? share, bool scale)
    {
        var model = CovariateModel.Fit(covariates, train);
        var basis = model.Basis(covariates, Arrays.Indices(columns.Rows));
        return new(PrincipalComponents.Fit(columns, train, basis, count, share, scale), model);
    }

    /// <summary>The sample with the components in place of its columns.</summary>
    public Sample InPlaceOfColumns(Sample sample) =>
        sample with { Features = Pca.Scores, Names = PrincipalNames.Of(Pca.Scores.Columns) };
}
