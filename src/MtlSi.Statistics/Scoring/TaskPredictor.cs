namespace MtlSi.Statistics.Scoring;

/// <summary>What predicts a task's new rows.</summary>
/// <param name="Support">The predictors of its model.</param>
/// <param name="Slopes">Their coefficients, in the user's units, or on the scale of the link.</param>
internal sealed record TaskPredictor(int[] Support, double[] Slopes)
{
    /// <summary>The covariates' part, where that is not their least-squares fit to the response.</summary>
    public LinkedFit? OnLink { get; init; }

    /// <summary>Under a PCA, a part that goes beyond the components.</summary>
    public InputPart? OnInputs { get; init; }
}

/// <summary>A linear function of the input columns.</summary>
/// <param name="Weights">One for each column.</param>
/// <param name="OnBasis">What the covariates explain of it, on their basis.</param>
internal sealed record InputPart(double[] Weights, double[] OnBasis);

/// <summary>The covariates' part of a model with a link.</summary>
/// <param name="Family">The task's.</param>
/// <param name="OnBasis">The coefficients on the covariate basis, beside the adjusted predictors.</param>
/// <param name="BaselineOnBasis">Those of the model with no predictors.</param>
internal sealed record LinkedFit(ResponseFamily Family, double[] OnBasis, double[] BaselineOnBasis)
{
    /// <summary>Set for a ranked family.</summary>
    public RankedParts? Ranked { get; init; }
}

/// <summary>What a ranked family's model needs beside its coefficients.</summary>
/// <param name="Intercepts">Its own.</param>
/// <param name="BaselineIntercepts">Those of the model with no predictors.</param>
/// <param name="ResidualSlope">That of the latter's score residuals on what the predictors add to eta.</param>
internal sealed record RankedParts(Intercepts Intercepts, Intercepts BaselineIntercepts, double ResidualSlope);
