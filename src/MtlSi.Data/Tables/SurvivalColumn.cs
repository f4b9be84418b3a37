namespace MtlSi.Data;

/// <summary>A <c>Surv</c> column of R, and the plain columns that hold its parts.</summary>
internal sealed record SurvivalColumn(string Name, string Status, string Time, string? Entry)
{
    public IEnumerable<string> Names => new[] { Name, Status, Time, Entry }.OfType<string>();
}
