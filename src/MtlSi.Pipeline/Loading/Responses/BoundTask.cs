using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>A task's expressions, resolved against the headers. Null is not given, or a reported mistake.</summary>
internal sealed record BoundTask(BoundExpression? Response, BoundExpression? Time, BoundExpression? Entry)
{
    public BoundExpression? Offset { get; init; }

    public string[] Strata { get; init; } = [];

    /// <summary>The columns of the entry, the offset and the strata, which a spec may also name as terms.</summary>
    public IEnumerable<string> OtherColumns => [.. Entry?.Columns ?? [], .. Offset?.Columns ?? [], .. Strata];

    /// <param name="task">A response that is a <c>Surv</c> column stands for its status, time and entry.</param>
    /// <param name="scope">What names mean.</param>
    /// <param name="bind">Binds an expression, given the task's key that holds it.</param>
    public static BoundTask Of(TaskSpec task, ColumnScope scope, Func<Expression, string, BoundExpression?> bind)
    {
        BoundExpression? Bind(Expression? expression, string key) => expression is null ? null : bind(expression, key);
        BoundExpression? Column(string? name) =>
            Bind(name is null ? null : Expression.Of(Canonical.Name(name)), "response");

        var response = Bind(task.Response, "response");
        var bound = SurvivalColumnOf(response, scope) is var (_, status, time, entry)
            ? new BoundTask(Column(status), Column(time), Column(entry))
            : new BoundTask(response, null, null);
        return bound with
        {
            Time = Bind(task.Time, "time") ?? bound.Time,
            Entry = Bind(task.Entry, "entry") ?? bound.Entry,
            Offset = Bind(task.Offset, "offset"),
            Strata = task.Strata,
        };
    }

    /// <summary>What is wrong with the task's keys, now that it is known whether the data give it a time.</summary>
    public static (string Key, string Message)? Mistake(TaskSpec task, bool hasTime) => task switch
    {
        { Family.HasTime: true } when !hasTime =>
            ("family", $"the survival task '{task.Name}' needs a 'time': the column that says when follow-up ended"),
        { Family.HasTime: false } when hasTime =>
            ("family", $"the response '{task.Name}' is a Surv column; remove 'family', or make it survival"),
        { Entry: not null } when !hasTime => ("entry", "'entry' goes with a survival task; give it a 'time' too"),
        { Strata: [_, ..] } when !hasTime =>
            ("strata", "'strata' goes with a survival task; give it a 'time', or list the column under 'covariates'"),
        _ => null,
    };

    private static SurvivalColumn? SurvivalColumnOf(BoundExpression? response, ColumnScope scope) =>
        response?.Column is { } name && scope.Find(name) is [var column, ..]
            ? column.Source.Stored.SurvivalColumns.FirstOrDefault(one => one.Name == column.Name)
            : null;
}
