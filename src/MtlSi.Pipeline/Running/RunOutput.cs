using MtlSi.Reporting;
using MtlSi.Reporting.Output;

namespace MtlSi.Pipeline.Running;

/// <summary>What the last stage of every graph gives, and all that a fully cached run reads.</summary>
/// <param name="Files">The results folder, but for run.json.</param>
/// <param name="Notices">Every warning and note of the run.</param>
/// <param name="Findings">What the terminal shows, as plain text.</param>
/// <param name="Summary">What a lock file keeps. It holds nothing about single participants.</param>
internal sealed record RunOutput(ResultFile[] Files, Notice[] Notices, string Findings, SummaryTable[] Summary)
{
    /// <summary>Tables that only the Python and R packages get.</summary>
    public ResultFile[] Readings { get; init; } = [];
}
