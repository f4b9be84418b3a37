namespace MtlSi.Statistics;

/// <summary>How predictors are selected and intervals formed. Each is the spec's method of the same name.</summary>
public enum IntervalMethod
{
    /// <summary>A randomized selection, with intervals exact for Gaussian errors of known covariance.</summary>
    Exact,

    /// <summary>A randomized selection, with Wald intervals around the selective maximum likelihood estimate.</summary>
    Mle,

    /// <summary>A selection with no added noise, so that the data alone decide.</summary>
    Direct,

    /// <summary>No selection: the model with all predictors.</summary>
    Ols,

    /// <summary>A selection among the coefficients of the model with all predictors, which the tasks share.</summary>
    Borrow,

    /// <summary>Borrow where the rows can carry every predictor, and otherwise Direct.</summary>
    Auto,
}
