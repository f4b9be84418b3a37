namespace MtlSi.Spec;

/// <summary>
/// Readable names for the report. The spec's own outrank a dictionary's, and a later dictionary an earlier.
/// </summary>
/// <param name="Files">The data dictionaries.</param>
/// <param name="Given">Sorted by name.</param>
internal sealed record LabelsSpec(string[] Files, LabelSpec[] Given);

/// <summary>The name is a column's, a task's or a term's, or <c>column=level</c>.</summary>
internal sealed record LabelSpec(string Name, string Label);
