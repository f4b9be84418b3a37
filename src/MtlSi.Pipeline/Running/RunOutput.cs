namespace MtlSi.Pipeline.Running;

/// <summary>What the last stage of every graph gives, and all that a fully cached run reads.</summary>
/// <param name="Files">The results folder, but for run.json.</param>
/// <param name="Notices">Every warning and note of the run.</param>
/// <param name="Findings">What the terminal shows, as plain text.</param>
/// <param name="Summary">What a lock file keeps. It holds nothing about single participants.</param>
internal sealed record RunOutput(OutputFile[] Files, Notice[] Notices, string Findings, SummaryTable[] Summary);

/// <param name="Name">A path inside the results folder, with forward slashes.</param>
/// <param name="Bytes">The content.</param>
internal sealed record OutputFile(string Name, byte[] Bytes);

/// <summary>
/// Rows that <c>verify</c> matches by their labels, which are unique in a table, and compares number by number.
/// </summary>
internal sealed record SummaryTable(string Name, string[] LabelColumns, string[] NumberColumns, SummaryRow[] Rows);

/// <summary>NaN stands for a number that a row does not have.</summary>
internal sealed record SummaryRow(string[] Labels, double[] Numbers);
