namespace MtlSi.Reporting.Results;

/// <summary>
/// All that a simulation study, or a calibration on the user's data, measured. NaN marks a number that does not exist.
/// </summary>
internal sealed record StudyResults
{
    public required string Title { get; init; }

    public required StudySettings Settings { get; init; }

    /// <summary>The keys that vary between settings, such as task_sparsity; for a calibration, <c>mean</c>.</summary>
    public required string[] SweptKeys { get; init; }

    /// <summary>One entry for each setting and method, settings outermost.</summary>
    public required StudyCell[] Cells { get; init; }

    public required Notice[] Notices { get; init; }

    public required Provenance Provenance { get; init; }

    /// <summary>Whether the tables have the columns that came with version 2 of the spec.</summary>
    public bool HasNewColumns() => Settings.IsCalibration
        || Settings.Fit is not { Version: 1, Inference.Adjust: Adjustment.None }
        || Cells.Any(cell => cell.Method.Version > 1);
}

internal sealed record StudySettings
{
    /// <summary>True for <c>calibrate</c>.</summary>
    public required bool IsCalibration { get; init; }

    public required FitSettings Fit { get; init; }

    public required int Replications { get; init; }

    public double Level => Fit.Inference.Level;

    /// <summary>True where each replication tunes its own penalty; false where one penalty serves them all.</summary>
    public required bool TunedInEachReplication { get; init; }

    /// <summary>The settings that do not vary, by the spec's key: n = 6000, errors = gaussian.</summary>
    public required NamedValue[] Design { get; init; }
}

internal sealed record NamedValue(string Key, string Value);

/// <summary>One method in one setting.</summary>
internal sealed record StudyCell
{
    /// <summary>The setting's value of each swept key.</summary>
    public required string[] Setting { get; init; }

    public required Method Method { get; init; }

    public bool IsValid => Method.IsValid;

    /// <summary>The row of summary.csv: the scores at the reported penalty.</summary>
    public required StudyScores Summary { get; init; }

    /// <summary>The scores at each penalty of the grid; empty where they were not measured.</summary>
    public StudyScores[] Path { get; init; } = [];

    /// <summary>Each replication at the reported penalty.</summary>
    public required ReplicationScores[] Replications { get; init; }

    /// <summary>A calibration's judgements of the coverage.</summary>
    public Verdict[] Verdicts { get; init; } = [];

    public Verdict? VerdictOf(Aim aim, bool isOfKept) =>
        Array.Find(Verdicts, verdict => verdict.Aim == aim && verdict.IsOfKept == isOfKept);

    public VerdictOutcome? OutcomeOf(Aim aim, bool isOfKept) => VerdictOf(aim, isOfKept)?.Outcome;

    /// <summary>The worse of the selected coefficients' and the kept ones'.</summary>
    public VerdictOutcome OutcomeOf(Aim aim) => CalibrationResults.Worst([this], aim);
}

/// <summary>
/// Scores over all replications: the pooled coverage, the mean length, the median F1 and the mean number selected.
/// </summary>
internal sealed record StudyScores(
    double Penalty,
    double Coverage,
    double CoverageSe,
    double Length,
    double F1,
    double Selected,
    long Intervals,
    double ValidationMse)
{
    /// <summary>The mean length of an interval over its own plain standard error.</summary>
    public double RelativeLength { get; init; } = double.NaN;

    /// <summary>The mean, over replications, of the share of discoveries whose true coefficient is 0.</summary>
    public double Fdr { get; init; } = double.NaN;

    public double FdrSe { get; init; } = double.NaN;

    /// <summary>The mean number of discoveries whose true coefficient is not 0.</summary>
    public double TrueDiscoveries { get; init; } = double.NaN;

    public Coverage OfOwnTarget => new(Intervals, Coverage, CoverageSe);

    /// <summary>How often the same intervals held the true coefficient.</summary>
    public Coverage OfTruth { get; init; } = NotMeasured;

    /// <summary>The same, for those of terms with several columns.</summary>
    public Coverage TermsOfTruth { get; init; } = NotMeasured;

    public Coverage Kept { get; init; } = NotMeasured;

    public Coverage KeptOfTruth { get; init; } = NotMeasured;

    /// <summary>For each kept coefficient that ever missed.</summary>
    public KeptCoverage[] EachKeptOfTruth { get; init; } = [];

    /// <summary>How often the overall test rejects, at 1 - level, for a task with no signal.</summary>
    public double OverallRate { get; init; } = double.NaN;

    private static Coverage NotMeasured => new(0, double.NaN, double.NaN);
}

/// <summary>How often one kept coefficient's interval held the true one.</summary>
internal sealed record KeptCoverage(CoefficientName Name, int Intervals, int Covered);

/// <summary>One replication, numbered from 1. Coverage and length are NaN where it gave no interval.</summary>
internal sealed record ReplicationScores(
    int Replication, double Penalty, double Coverage, double Length, double F1, int Selected, double ValidationMse);
