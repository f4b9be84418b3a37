namespace MtlSi.Statistics.Scoring;

/// <summary>A model that is scored: one that can predict, or a part of one.</summary>
internal enum PredictorKind
{
    Selected,
    Ridge,
    Blend,
    Sparse,
    Covariates,
}

/// <summary>One task's forecasts of the same rows, with the main one first.</summary>
internal sealed record Forecasts((PredictorKind Kind, Forecast Forecast)[] All)
{
    public Forecast Main => All[0].Forecast;

    /// <summary>With that of the covariates alone too, and with each row's <see cref="Forecast.Groups"/>.</summary>
    public Forecasts Completed(int[]? groups) => new(
    [
        .. All.Append((Kind: PredictorKind.Covariates, Forecast: Main.OfCovariatesAlone()))
            .Select(one => (one.Kind, one.Forecast with { Groups = groups })),
    ]);
}
