namespace MtlSi.Reporting.Results;

/// <summary>A calibration that ran as part of an analysis.</summary>
/// <param name="Replications">In each setting.</param>
/// <param name="Cells">For each setting and method, with their verdicts.</param>
/// <param name="Notices">Those of the replications.</param>
internal sealed record CalibrationResults(int Replications, StudyCell[] Cells, Notice[] Notices)
{
    public StudyCell[] Of(Method method) => Array.FindAll(Cells, cell => cell.Method == method);

    /// <summary>A method is judged by its worst setting.</summary>
    public static VerdictOutcome Worst(IEnumerable<StudyCell> cells) =>
        cells.Any(cell => cell.Verdict?.Outcome == VerdictOutcome.Fail) ? VerdictOutcome.Fail
        : cells.All(cell => cell.Verdict?.Outcome == VerdictOutcome.Pass) ? VerdictOutcome.Pass
        : VerdictOutcome.Inconclusive;
}
