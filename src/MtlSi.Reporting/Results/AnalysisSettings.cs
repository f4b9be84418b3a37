namespace MtlSi.Reporting.Results;

/// <summary>The settings in force, from which the Methods paragraph is written.</summary>
/// <param name="Fit">Those of the fit.</param>
/// <param name="Ridge">The value that the ridge term came to.</param>
internal sealed record AnalysisSettings(FitSettings Fit, double Ridge)
{
    public string? Where { get; init; }

    public string? Weights { get; init; }

    /// <summary>The column whose values name the tasks, if one does.</summary>
    public string? By { get; init; }

    /// <summary>Whether columns were scaled before the PCA.</summary>
    public bool Scale { get; init; }

    /// <summary>Whether a rule gave the number of components.</summary>
    public bool PcaIsAuto { get; init; }

    /// <summary>Why <c>auto</c> took the main method; null if the spec names it.</summary>
    public string? Reason { get; init; }

    public TaskGroup[] Groups { get; init; } = [];

    /// <summary>The main method's.</summary>
    public ErrorModel Errors => ErrorsOf(Fit.Inference.Method);

    public double Level => Fit.Inference.Level;

    public TargetKind Target => Fit.Inference.KindOf(Fit.Inference.Method);

    public Adjustment Adjust => Fit.Inference.Adjust;

    public ErrorModel ErrorsOf(Method method) => method.Preparation(Fit.Noise).Errors;
}

internal sealed record TaskGroup(string Name, string[] Tasks);
