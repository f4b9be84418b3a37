using System.Runtime.CompilerServices;
using MtlSi.Numerics;
using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The data with its split and any PCA, and how the statistics' steps take them.</summary>
internal sealed record SplitData(Dataset Data, RowSplit Split, Components? Components)
{
    // Not a field, which a changed copy of the record would keep.
    private static readonly ConditionalWeakTable<SplitData, Lazy<Layout>> Layouts = [];

    public static RowUnits Units(Dataset data) =>
        new(data.Subjects, data.SplitGroups, data.Clusters) { Folds = data.Folds };

    /// <summary>With the input columns, as the split's training rows code them.</summary>
    public static Sample InputsOf(Dataset data, RowSplit split, string specFolder)
    {
        var columns = InputColumns.Of(data, split);
        return SampleOf(data, columns, columns.Open(data, specFolder));
    }

    public static Sample SampleOf(Dataset data, InputColumns columns, IMatrixSource features)
    {
        var observed = Array.ConvertAll(data.Tasks, task => task.ToResponse());
        return new(
            features,
            Array.ConvertAll(data.Covariates, AsColumn),
            Array.ConvertAll(data.Tasks, task => task.Name),
            Response.WorkingOf(observed),
            Arrays.Number(data.Subjects),
            data.Clusters is null ? null : Arrays.Number(data.Clusters))
        {
            Names = columns.Names,
            Observed = observed,
            Weights = data.Weights,
            Kept = columns.Kept,
            Terms = columns.Terms.Among(columns.Names),
        };
    }

    /// <summary>The input columns or their components, on the split's rows.</summary>
    /// <param name="columns">The input columns.</param>
    /// <param name="seed">Divides the training rows under data splitting.</param>
    /// <param name="specFolder">Where the data's files are.</param>
    public Layout Layout(InputColumns columns, long seed, string specFolder)
    {
        var sample = SampleOf(Data, columns, Components?.Pca.Scores ?? columns.Open(Data, specFolder));
        return new(Components?.InPlaceOfColumns(sample) ?? sample, Split, Units(Data), seed);
    }

    /// <summary>The stages that read this one object share the designs on its training rows.</summary>
    public Layout Layout(long seed, string specFolder)
    {
        var first = Layouts.GetOrAdd(this, _ => new(() => Layout(InputColumns.Of(Data, Split), seed, specFolder)));
        return first.Value.WithSeed(Units(Data), seed);
    }

    private static CovariateColumn AsColumn(Variable covariate) =>
        new(covariate.Name, covariate.Numbers, covariate.Levels) { Tasks = covariate.Tasks };
}
