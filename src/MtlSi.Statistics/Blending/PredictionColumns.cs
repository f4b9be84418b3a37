namespace MtlSi.Statistics.Blending;

/// <summary>What predictions are made of: the input columns, and any components of them.</summary>
/// <param name="Inputs">The sample with its input columns.</param>
/// <param name="Components">Null without a PCA.</param>
/// <param name="Turned">The inputs as the PCA takes them, where <see cref="RowFactor"/> can hold those.</param>
internal sealed record PredictionColumns(Sample Inputs, Components? Components, RowFactor? Turned)
{
    // Multiply-adds in the Gram matrix of tall inputs, which every fold forms anew.
    private const double MostProducts = 2e10;

    /// <summary>What a selection chooses among.</summary>
    public Sample Features => Components?.InPlaceOfColumns(Inputs) ?? Inputs;

    /// <summary>What the ridge fit takes, if that is more than the features.</summary>
    public Sample? Dense => Components is null ? null
        : Turned is not null ? TurnedInputs
        : IsSmall ? Inputs
        : null;

    /// <summary>What multiplies each of the ridge fit's columns; null gives all the same variance.</summary>
    public double[]? Factors => Components is null ? null
        : Turned is null && IsSmall ? Components.Pca.Factors
        : Arrays.Filled((Dense ?? Features).Features.Columns, 1.0);

    /// <summary>Whether the ridge fit has only the components, since the whole spectrum is too large.</summary>
    public bool IsCut => Components is not null && Dense is null;

    private bool IsSmall => Inputs.Features is var x && x.Columns <= x.Rows
        && (double)x.Rows * x.Columns * x.Columns <= MostProducts;

    private Sample TurnedInputs =>
        Inputs.WithFeatures(Turned!.Columns, [.. Arrays.Indices(Turned.Columns.Columns).Select(j => $"{j}")]);

    public static PredictionColumns Of(Sample inputs, Components? components) =>
        new(inputs, components, components is null ? null : RowFactor.TryOf(inputs.Features, components.Pca.Factors));

    /// <summary>As an analysis of other training rows would have them.</summary>
    /// <param name="train">Those rows.</param>
    /// <param name="request">The PCA, if there is one.</param>
    /// <param name="inputs">The input columns, if those rows would give others.</param>
    public PredictionColumns Refitted(int[] train, PcaRequest? request, Sample? inputs)
    {
        if (request is null)
            return Of(inputs ?? Inputs, components: null);

        // Fewer rows may not carry as many components.
        request = request with { IsUpperBound = true };
        return inputs is null && !request.Scale && Turned is not null
            ? this with { Components = Components.Fit(TurnedInputs, train, request) }
            : Of(inputs ?? Inputs, Components.Fit(inputs ?? Inputs, train, request));
    }
}
