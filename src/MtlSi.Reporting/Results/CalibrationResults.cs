namespace MtlSi.Reporting.Results;

/// <summary>A calibration that ran as part of an analysis.</summary>
/// <param name="Replications">In each setting.</param>
/// <param name="Cells">For each setting and method, with their verdicts.</param>
/// <param name="Notices">Those of the replications.</param>
internal sealed record CalibrationResults(int Replications, StudyCell[] Cells, Notice[] Notices)
{
    /// <summary>The setting in which every predictor has an effect.</summary>
    public const string FullMean = "full";

    /// <summary>The code of the warning that intervals miss the true coefficient.</summary>
    public const string MissesTruthCode = "calibration-misses-truth";

    public StudyCell[] Of(Method method) => Array.FindAll(Cells, cell => cell.Method == method);

    /// <summary>A method is judged by its worst setting.</summary>
    public static VerdictOutcome Worst(IEnumerable<StudyCell> cells, Aim aim) =>
        cells.SelectMany(cell => cell.Verdicts).Where(verdict => verdict.Aim == aim).Max(verdict => verdict.Outcome);
}
