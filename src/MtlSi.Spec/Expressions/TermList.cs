namespace MtlSi.Spec;

/// <summary>
/// The value of <c>predictors</c> or <c>covariates</c>, by its canonical text. It is cut at each + and - outside
/// brackets before anything is parsed, so that a term may be a glob, or a column called "fixed acidity" or
/// Left-Amygdala.
/// </summary>
internal sealed partial record TermList(string Text)
{
    private const string FactorStart = "factor(";

    /// <inheritdoc cref="Expression.IsRespaced"/>
    internal bool IsRespaced => Written is not null && Written != Text;

    [field: NonSerialized]
    private string? Written { get; init; }

    /// <summary>Joins the entries of a YAML list, or tidies the one text.</summary>
    public static TermList Of(IReadOnlyList<string> entries)
    {
        string Guarded(string entry) =>
            entries.Count > 1 && entry.TrimEnd().EndsWith('+') ? Canonical.Name(entry) : entry;
        var text = string.Join(" + ", entries.Select(Guarded)).Trim();
        var pieces = Cut(text, atHyphens: false);
        var isBroken = pieces.Exists(piece => piece.Text.Length == 0);
        return new TermList(isBroken ? text : Join(pieces, Tidy)) { Written = text };
    }

    public bool Equals(TermList? other) => Text == other?.Text;

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>The same terms with backticks around the columns whose names would be cut or parsed.</summary>
    public TermList Quoting(IColumnNames columns)
    {
        var written = Written ?? Text;
        if (columns.Has(written) || columns.Has(Text))
            return this;
        var withPluses = OddNames.Quote(written, name => name.Contains('+') && columns.Has(name));
        var pieces = Cut(withPluses, atHyphens: false);
        if (pieces.Exists(piece => piece.Text.Length == 0))
            return this;
        var quoted = Join(pieces, text => QuoteWithin(text, columns));
        return withPluses == written && quoted == Join(pieces, text => text) ? this : Of([quoted]);
    }

    /// <summary>The terms in order. One with a mistake is left out, and the mistake added.</summary>
    public Term[] Bind(IColumnNames columns, Mistakes mistakes, string path) =>
        Quoting(columns).BindQuoted(columns, mistakes, path);

    private static string Join(List<Piece> pieces, Func<string, string> spell)
    {
        var later = pieces.Skip(1).Select(piece => (piece.Remove ? " - " : " + ") + spell(piece.Text));
        return (pieces[0].Remove ? "- " : "") + spell(pieces[0].Text) + string.Concat(later);
    }

    private static string QuoteWithin(string term, IColumnNames columns)
    {
        if (IsFactor(term) && FactorParts(term, columns) is (var value, { } reference))
            return $"factor({(columns.Has(value) ? value : OddNames.Quote(value, columns.Has))}, {reference})";
        var name = IsFactor(term) ? term[FactorStart.Length..^1].Trim() : term;
        return IsGlob(term) || columns.Has(term) || columns.Has(name) ? term : OddNames.Quote(term, columns.Has);
    }

    private static bool IsFactor(string term) =>
        term.StartsWith(FactorStart, StringComparison.Ordinal) && term.EndsWith(')') && !HasColon(term);

    // The reference is taken as it is written, so that 01 and 22-25 stay levels.
    private static (string Value, string? Reference) FactorParts(string term, IColumnNames? columns)
    {
        var inner = term[FactorStart.Length..^1].Trim();
        var comma = columns?.Has(inner) == true ? -1 : Outside(inner).LastOrDefault(i => inner[i] == ',', -1);
        return comma < 0 ? (inner, null) : (inner[..comma].Trim(), inner[(comma + 1)..].Trim());
    }

    // R writes ref = "a".
    private static string Level(string reference)
    {
        var words = reference.Split('=', 2, StringSplitOptions.TrimEntries);
        var level = words is ["ref" or "reference", var named] ? named : reference;
        return level is [('"' or '\'' or '`') and var quote, .. var text, var last] && last == quote
            ? text.Replace($"{quote}{quote}", $"{quote}")
            : level;
    }

    private Term[] BindQuoted(IColumnNames columns, Mistakes mistakes, string path)
    {
        if (columns.Has(Text))
            return [new Term(false, TermKind.Name, Text)];
        var pieces = Cut(Text, atHyphens: false);
        if (pieces.Count > 1 && !pieces.TrueForAll(piece => columns.Has(piece.Text))
            && Expression.ColumnSpeltAlike(Text, columns) is { } column)
            return [new Term(false, TermKind.Name, column)];
        if (pieces.Exists(piece => piece.Text.Length == 0))
        {
            mistakes.Add(path, "a + or - has no term after it; a name that holds one goes in backticks");
            return [];
        }

        var whole = pieces.SelectMany(piece => Unhyphenate(piece, columns));
        return [.. whole.Select(piece => BindTerm(piece, columns, mistakes, path)).OfType<Term>()];
    }

    /// <summary>The terms that are not globs, as text.</summary>
    public IEnumerable<string> Pieces() =>
        Cut(Text, atHyphens: false).Select(piece => piece.Text).Where(text => !IsGlob(text));

    /// <summary>Parses a term that is not a glob, and takes off a surrounding factor(...).</summary>
    public static (Node Node, bool IsFactor) ReadTerm(string text)
    {
        if (IsFactor(text) && FactorParts(text, null) is (var value, not null))
            text = $"factor({value})";
        var node = ExpressionParser.Read(text);
        var inner = node is not CallNode { Function: "factor" } call ? node
            : call.Arguments is [var only] ? only
            : throw new ExpressionException("factor takes a column, and perhaps its reference level", "factor");
        Functions.Check(inner, "factor");
        return (inner, !ReferenceEquals(inner, node));
    }

    private static Term? BindTerm(Piece piece, IColumnNames columns, Mistakes mistakes, string path)
    {
        var (remove, text) = piece;
        if (columns.Has(text))
            return new Term(remove, TermKind.Name, text);
        var glob = new Term(remove, TermKind.Glob, text.Replace("`", ""));
        if (HasColon(text) && !(IsGlob(text) && columns.Names.Any(name => glob.Matches(name, ignoreCase: true))))
            return BindInteraction(piece, columns, mistakes, path);
        if (IsSpline(text) && !IsGlob(text))
            return BindSpline(piece, columns, mistakes, path);
        if (IsGlob(text))
        {
            if (columns.Names.Any(glob.Matches) || text.Split('*') is not [var left, var right]
                || !columns.Has(left.Trim())
                || !columns.Has(right.Trim()))
                return glob;
            mistakes.Add(
                path,
                $"* is a wildcard here, and '{text}' matches no column; for a product write ({text}), " +
                $"and for an interaction {left.Trim()}:{right.Trim()}",
                text);
            return null;
        }

        var isFactor = IsFactor(text);
        var (written, reference) = isFactor ? FactorParts(text, columns) : (text, null);
        if (new Expression(written).Bind(columns, mistakes, path) is not { } value)
            return null;
        var level = reference is null ? null : Level(reference);
        if (isFactor)
            return new Term(remove, TermKind.Factor, value.Column ?? written, value) { Reference = level };
        return value.Column is { } name
            ? new Term(remove, TermKind.Name, name)
            : new Term(remove, TermKind.Computed, text, value);
    }

    // A hyphen with no space beside it belongs to the name, unless that gives no column and cutting there does.
    private static List<Piece> Unhyphenate(Piece piece, IColumnNames columns)
    {
        bool Finds(string text) =>
            columns.Has(text) || (IsGlob(text) && columns.Names.Any(new Term(false, TermKind.Glob, text).Matches));
        if (!piece.Text.Contains('-') || Finds(piece.Text))
            return [piece];
        var parts = Cut(piece.Text, atHyphens: true);
        var areWords = parts.TrueForAll(part => part.Text.All(Tokens.IsWordCharacter) || IsGlob(part.Text));
        var cuts = parts.TrueForAll(part => part.Text.Length > 0) && (Finds(parts[0].Text) || !areWords);
        return cuts ? [parts[0] with { Remove = piece.Remove }, .. parts[1..]] : [piece];
    }

    private static string Tidy(string text)
    {
        if (IsGlob(text) || text.All(Tokens.IsWordCharacter) || Cut(text, atHyphens: true).Count > 1)
            return text;

        // A column's own name may hold the comma, so the spacing stays.
        if (IsFactor(text) && FactorParts(text, null).Reference is not null)
            return text;
        try
        {
            var (node, isFactor) = ReadTerm(text);
            var tidy = isFactor && text.Contains('-')
                ? $"factor({Expression.Of(text[(text.IndexOf('(') + 1)..^1]).Text})"
                : isFactor ? $"factor({node})" : node.ToString();
            return IsGlob(tidy) || Cut(tidy, atHyphens: true) is not [{ Remove: false }] ? $"({tidy})" : tidy;
        }
        catch (ExpressionException)
        {
            return text;
        }
    }

    private static bool IsGlob(string text) => Outside(text).Any(i => text[i] is '*' or '?');

    private static List<Piece> Cut(string text, bool atHyphens)
    {
        var (pieces, start, remove) = (new List<Piece>(), 0, false);
        foreach (var i in Outside(text))
        {
            var spaced = i == start || i + 1 == text.Length || char.IsWhiteSpace(text[i - 1])
                || char.IsWhiteSpace(text[i + 1]);
            if (text[i] != '+'
                && !(text[i] == '-' && (spaced || atHyphens) && !text.AsSpan(0, i).TrimEnd().EndsWith("^")))
                continue;
            if (i > 0)
                pieces.Add(new Piece(remove, text[start..i].Trim()));
            (start, remove) = (i + 1, text[i] == '-');
        }

        pieces.Add(new Piece(remove, text[start..].Trim()));
        return pieces;
    }

    // The positions that lie outside brackets, backticks and quotes. An apostrophe inside a word opens nothing.
    private static IEnumerable<int> Outside(string text)
    {
        var (depth, quote) = (0, '\0');
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            if (quote != '\0')
                quote = c == quote ? '\0' : quote;
            else if (c is '`' or '"' || (c == '\'' && (i == 0 || !Tokens.IsWordCharacter(text[i - 1]))))
                quote = c;
            else if (c is '(' or '[' or ')' or ']')
                depth += c is '(' or '[' ? 1 : -1;
            else if (depth <= 0)
                yield return i;
        }
    }

    private sealed record Piece(bool Remove, string Text);
}
