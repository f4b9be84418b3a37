namespace MtlSi.Statistics;

/// <summary>How predictors are selected and intervals formed. Each is the spec's method of the same name.</summary>
public enum IntervalMethod
{
    /// <summary>A randomized selection, with intervals that are exact for Gaussian errors of known covariance.</summary>
    Exact,

    /// <summary>A randomized selection, with Wald intervals around the selective maximum likelihood estimate.</summary>
    Mle,
}
