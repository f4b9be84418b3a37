namespace MtlSi.Reporting.Results;

/// <summary>A calibration's judgement of the selected coefficients' intervals, or of the kept ones'.</summary>
internal sealed record Verdict(Aim Aim, bool IsOfKept, Coverage Coverage, VerdictOutcome Outcome)
{
    /// <summary>How many times the replications an inconclusive one should have.</summary>
    public double Growth { get; init; } = 2;

    /// <summary>The kept coefficients that fail by themselves, the worst first.</summary>
    public KeptCoverage[] Culprits { get; init; } = [];
}

/// <summary>What an interval is asked to hold.</summary>
internal enum Aim
{
    /// <summary>The coefficient of the model that its method fitted.</summary>
    OwnTarget,

    /// <summary>The coefficient that generated the responses, in the model with all predictors.</summary>
    Truth,
}

/// <summary>From best to worst.</summary>
internal enum VerdictOutcome
{
    Pass,
    Inconclusive,
    Fail,
}
