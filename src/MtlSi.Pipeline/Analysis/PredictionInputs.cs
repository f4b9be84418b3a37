using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Wide inputs in the form that ridge and nested folds take; null where they have none.</summary>
internal sealed record Spectrum(RowFactor? Turned);

/// <summary>All that predictions are made of.</summary>
/// <param name="Whole">The data of the analysis.</param>
/// <param name="Read">The same before any gap was filled or term built.</param>
/// <param name="Spectrum">Null where no stage makes it.</param>
internal sealed record PredictionInputs(SplitData Whole, Dataset Read, Spectrum? Spectrum)
{
    public PredictionColumns Columns(string specFolder) =>
        new(SplitData.InputsOf(Whole.Data, Whole.Split, specFolder), Whole.Components, Spectrum?.Turned);

    public Predictions Open(FitSettings settings, PcaRequest? pca, string specFolder) =>
        new(Whole.Layout(settings.Seed, specFolder), Columns(specFolder), settings)
        {
            Pca = pca,
            Remake = Remake(specFolder),
        };

    /// <inheritdoc cref="Predictions.Remake"/>
    public Func<int[], Sample>? Remake(string specFolder)
    {
        var imputes = Whole.Data.Predictors.Imputation is not null;
        Sample On(int[] train)
        {
            var data = imputes ? Imputation.Fit(Read, train, specFolder).Fill(Read) : Read;
            var split = new RowSplit(train, [], []);
            if (Read.Recipes is [_, ..])
                data = BuildTermsStage.Fit(Read, data, split, specFolder).Apply(data);
            return SplitData.InputsOf(data with { Tasks = Whole.Data.Tasks }, split, specFolder);
        }

        return imputes || Read.Recipes is [_, ..] ? On : null;
    }
}
