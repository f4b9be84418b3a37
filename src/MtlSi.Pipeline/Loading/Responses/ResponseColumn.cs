using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>A task's response as it is written on some rows, and the errors that point to it.</summary>
internal sealed class ResponseColumn(RowSet rows, BoundExpression expression, int task, LoadSettings settings)
{
    public const int MostListed = 8;

    public TaskSpec Spec => settings.Tasks[task];

    public int Version => settings.Version;

    public BoundExpression Expression => expression;

    public ColumnValues Values { get; } = rows.Evaluate(expression);

    public string?[] Levels => field ??= LevelsOf(Values);

    /// <summary>The levels of a factor, with its reference first.</summary>
    public string[]? DeclaredLevels => expression.Column is { } name ? rows.DeclaredLevels(name) : null;

    /// <summary>Ordered categories, from the lowest up.</summary>
    public string[]? DeclaredOrder => Values.Order
        ?? (expression.Column is { } name && rows.Resolve(name) is var own ? own.Table.Traits(own.Index).Order : null);

    /// <summary>Values as levels, among which 1 and 1.0 are the same.</summary>
    public static string?[] LevelsOf(ColumnValues values) => values.Texts ?? NumberText.Levels(values.Numbers!);

    /// <summary>The commonest first.</summary>
    public List<KeyValuePair<string, int>> ByCount() =>
        [.. Levels.OfType<string>().CountBy(level => level).OrderByDescending(level => level.Value)];

    public string NotMissingHint() => NotMissingLine.Hint(rows, expression.Columns);

    public InputException Mistake(string trouble, string key = "response") =>
        settings.Mistake($"tasks.{task}.{key}", $"the response '{Spec.Name}' {trouble}");

    public InputException MistakeAt(int row, string trouble) => expression.Columns.FirstOrDefault() is { } column
        ? new($"{rows.Place(column, row)}: the response '{Spec.Name}' {trouble}")
        : Mistake(trouble);
}
