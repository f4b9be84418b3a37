using MtlSi.Pipeline.Loading;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The data with its split and any PCA, and how the statistics' steps take them.</summary>
internal sealed record SplitData(Dataset Data, RowSplit Split, Components? Components)
{
    public static CovariateColumn[] Covariates(Dataset data) =>
        Array.ConvertAll(data.Covariates, one => new CovariateColumn(one.Name, one.Numbers, one.Levels));

    public static RowUnits Units(Dataset data) => new(data.Subjects, data.SplitGroups, data.Clusters);

    /// <summary>The input columns or their components, on the split's rows.</summary>
    /// <param name="columns">The input columns.</param>
    /// <param name="seed">Divides the training rows under data splitting.</param>
    /// <param name="specFolder">Where the data's files are.</param>
    public Layout Layout(InputColumns columns, long seed, string specFolder)
    {
        var sample = new Sample(
            Components?.Pca.Scores ?? columns.Open(Data, specFolder),
            Covariates(Data),
            Array.ConvertAll(Data.Tasks, task => task.Name),
            Array.ConvertAll(Data.Tasks, task => task.Values),
            Arrays.Number(Data.Subjects),
            Data.Clusters is null ? null : Arrays.Number(Data.Clusters))
        {
            Names = columns.Names,
        };
        return new(Components?.InPlaceOfColumns(sample) ?? sample, Split, Units(Data), seed);
    }

    public Layout Layout(long seed, string specFolder) => Layout(InputColumns.Of(Data, Split), seed, specFolder);
}
