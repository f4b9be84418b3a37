namespace MtlSi.Pipeline.Running;

/// <summary>What the last stage of every graph gives, and all that a fully cached run reads.</summary>
/// <param name="Files">The results folder, but for run.json.</param>
/// <param name="Notices">Every warning and note of the run.</param>
/// <param name="Findings">What the terminal shows.</param>
/// <param name="Summary">What a lock file keeps. It holds nothing about single participants.</param>
internal sealed record RunOutput(OutputFile[] Files, Notice[] Notices, Findings Findings, SummaryTable[] Summary);

/// <param name="Name">A path inside the results folder, with forward slashes.</param>
/// <param name="Bytes">The content.</param>
internal sealed record OutputFile(string Name, byte[] Bytes);

/// <summary>A few plain sentences, then tables.</summary>
internal sealed record Findings(string[] Headlines, FindingsTable[] Tables);

/// <summary>Cells are rounded already. The terminal aligns numbers, and cuts a long table short and points to <paramref name="File"/>.</summary>
internal sealed record FindingsTable(string Title, string[] Columns, string[][] Rows, string? File = null, string? Footnote = null);

/// <summary>Rows that <c>verify</c> matches by their labels, which are unique in a table, and compares number by number.</summary>
internal sealed record SummaryTable(string Name, string[] LabelColumns, string[] NumberColumns, SummaryRow[] Rows);

/// <summary>NaN stands for a number that a row does not have.</summary>
internal sealed record SummaryRow(string[] Labels, double[] Numbers);
