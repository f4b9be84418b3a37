namespace MtlSi.Spec;

/// <summary>An expression whose names are all columns.</summary>
internal sealed class BoundExpression
{
    /// <summary>The names used, once each.</summary>
    public string[] Columns => throw new NotImplementedException();

    /// <summary>The column's name where the expression is nothing more.</summary>
    public string? Column => throw new NotImplementedException();

    public ColumnValues Evaluate(IColumnValues values) => throw new NotImplementedException();

    /// <summary>For <c>where</c>: null where a missing value leaves a row undecided.</summary>
    public bool?[] Decide(IColumnValues values) => throw new NotImplementedException();
}
