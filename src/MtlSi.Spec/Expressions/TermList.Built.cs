namespace MtlSi.Spec;

/// <summary>The terms that are built of others: interactions and splines.</summary>
internal sealed partial record TermList
{
    private const string SplineStart = "spline(";
    private const int MostParts = 3;
    private const int MostSplineColumns = 20;

    /// <summary>Whether it may hold such a term. Only the headers can tell one from a column's own name.</summary>
    public bool MayBuild => Text.Contains(SplineStart, StringComparison.Ordinal) || HasColon(Text);

    private static bool HasColon(string text) => Outside(text).Any(i => text[i] == ':');

    private static bool IsSpline(string term) =>
        term.StartsWith(SplineStart, StringComparison.Ordinal) && term.EndsWith(')');

    private static string[] SplitAt(char separator, string text)
    {
        int[] cuts = [-1, .. Outside(text).Where(i => text[i] == separator), text.Length];
        return [.. cuts.Zip(cuts.Skip(1), (start, end) => text[(start + 1)..end].Trim())];
    }

    private static Term? BindInteraction(Piece piece, IColumnNames columns, Mistakes mistakes, string path)
    {
        var texts = SplitAt(':', piece.Text);
        var mistake = texts.Contains("")
            ? "a : has no term on one side; a name that holds one goes in backticks"
            : texts.Length > MostParts ? $"an interaction has at most {MostParts} parts" : null;
        if (mistake is not null)
        {
            mistakes.Add(path, mistake, piece.Text);
            return null;
        }

        Term[] parts = [.. texts.Select(text => BindTerm(new(false, text), columns, mistakes, path)).OfType<Term>()];
        return parts.Length < texts.Length
            ? null
            : new(piece.Remove, TermKind.Interaction, piece.Text) { Parts = parts };
    }

    private static Term? BindSpline(Piece piece, IColumnNames columns, Mistakes mistakes, string path)
    {
        var arguments = SplitAt(',', piece.Text[SplineStart.Length..^1]);
        var count = arguments[^1].Split('=', 2, StringSplitOptions.TrimEntries) is ["df", var df] ? df : arguments[^1];
        if (arguments is not [[_, ..], _] || !int.TryParse(count, out var width) || width is < 2 or > MostSplineColumns)
        {
            mistakes.Add(
                path, $"spline takes a column and 2 to {MostSplineColumns} degrees of freedom, as in spline(age, 4)",
                piece.Text);
            return null;
        }

        var inner = BindTerm(new(false, arguments[0]), columns, mistakes, path);
        if (inner is { Kind: TermKind.Name or TermKind.Computed or TermKind.Glob })
            return new(piece.Remove, TermKind.Spline, piece.Text) { Parts = [inner], SplineColumns = width };
        if (inner is not null)
            mistakes.Add(path, $"spline takes a number, and {arguments[0]} is none", piece.Text);
        return null;
    }
}
