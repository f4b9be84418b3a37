using MtlSi.Pipeline.Loading;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>What selection chooses among, the input columns or their components, as the statistics take it.</summary>
internal sealed record Features(Sample Sample, string[] Names, InputColumns Columns)
{
    public static Features Of(Dataset data, RowSplit split, Components? components, string specFolder)
    {
        var columns = InputColumns.Of(data, split);
        var scores = components?.Pca.Scores;
        var sample = new Sample(
            scores ?? columns.Open(data, specFolder), Covariates(data), [.. data.Tasks.Select(task => task.Name)],
            [.. data.Tasks.Select(task => task.Values)], Arrays.Number(data.Subjects),
            data.Clusters is null ? null : Arrays.Number(data.Clusters));
        return new(sample, scores is null ? columns.Names : PrincipalNames.Of(scores.Columns), columns);
    }

    public static CovariateColumn[] Covariates(Dataset data) =>
        [.. data.Covariates.Select(covariate => new CovariateColumn(covariate.Name, covariate.Numbers, covariate.Levels))];
}
