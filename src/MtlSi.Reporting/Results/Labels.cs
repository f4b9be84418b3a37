namespace MtlSi.Reporting.Results;

/// <summary>What the report prints in place of a name. No two columns, and no two tasks, are printed alike.</summary>
/// <param name="Columns">By the name of a column, a term, or the indicator of a level.</param>
/// <param name="Tasks">By the name of a task.</param>
/// <param name="Levels">By <c>column=level</c>, the level alone.</param>
internal sealed record Labels(
    Dictionary<string, string> Columns, Dictionary<string, string> Tasks, Dictionary<string, string> Levels)
{
    public static Labels None => new([], [], []);

    public string Column(string name) => Columns.GetValueOrDefault(name, name);

    public string Task(string name) => Tasks.GetValueOrDefault(name, name);

    public string Level(string column, string level) => Levels.GetValueOrDefault($"{column}={level}", level);
}
