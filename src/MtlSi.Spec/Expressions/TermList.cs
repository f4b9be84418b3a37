namespace MtlSi.Spec;

/// <summary>The value of <c>predictors</c> or <c>covariates</c>, by its canonical text.</summary>
internal sealed record TermList(string Text)
{
    public Term[] Bind(IColumnNames columns, Mistakes mistakes, string path) => throw new NotImplementedException();
}

internal sealed record Term(bool Remove, TermKind Kind, string Text, BoundExpression? Value = null)
{
    public bool Matches(string column) => throw new NotImplementedException();
}

internal enum TermKind
{
    Name,
    Glob,
    Factor,
    Computed,
}
