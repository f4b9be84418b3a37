namespace MtlSi.Spec;

/// <summary>An expression over columns, by its canonical text. Text that does not parse is kept, since it may name a column.</summary>
internal sealed record Expression(string Text)
{
    /// <summary>Checks the names. Returns null after adding the mistakes, located inside the value at <paramref name="path"/>.</summary>
    public BoundExpression? Bind(IColumnNames columns, Mistakes mistakes, string path) => throw new NotImplementedException();
}
