namespace MtlSi.Spec;

/// <summary>An expression over columns, by its canonical text. Text that does not parse is kept, since it may name a column.</summary>
internal sealed record Expression(string Text)
{
    public static Expression Of(string written)
    {
        var text = written.Trim();
        // Spacing counts in one place: Left-Amygdala may be a column, and Left - Amygdala is a difference.
        if (text.All(c => Tokens.IsWordCharacter(c) || c == '-'))
            return new Expression(text);
        try
        {
            return new Expression(Read(text).ToString());
        }
        catch (ExpressionException)
        {
            return new Expression(text);
        }
    }

    /// <exception cref="ExpressionException">The text cannot be evaluated on any data.</exception>
    public static Node Read(string text)
    {
        var node = ExpressionParser.Read(text);
        Functions.Check(node, "factor");
        return node;
    }

    /// <summary>Checks the names. Returns null after adding the mistakes, located inside the value at <paramref name="path"/>.</summary>
    public BoundExpression? Bind(IColumnNames columns, Mistakes mistakes, string path)
    {
        if (columns.Has(Text))
            return new BoundExpression(new NameNode(Text), mistakes.Spec, path);
        Node node;
        try
        {
            node = Read(Text);
        }
        catch (ExpressionException error)
        {
            if (Wording.DidYouMean(Text, columns.Names) is { Length: > 0 } hint && error.Near is null && BacktickHint(columns) == "")
                mistakes.Add(path, $"unknown column '{Text}'{hint}", Text);
            else
                mistakes.Add(path, error.Message + BacktickHint(columns), error.Near ?? Text, error.Offset);
            return null;
        }

        var unknown = node.Walk().OfType<NameNode>().Select(name => name.Name).Distinct().Where(name => !columns.Has(name)).ToList();
        if (ColumnSpeltAlike(Text, columns) is { } column)
        {
            if (unknown.Count > 0 || mistakes.Spec.Written(path).Contains(column, StringComparison.Ordinal))
                return new BoundExpression(new NameNode(column), mistakes.Spec, path);
            mistakes.Add(path, $"this could be the column '{column}' or a calculation; write `{column}` for the column, or rename it");
            return null;
        }

        if (!node.Walk().OfType<NameNode>().Any() && node is not TruthNode)
            mistakes.Add(path, node is NumberNode
                ? Unknown(Text, columns)
                : $"{Text} uses no column; names go bare or in backticks, not in quotes", Text);
        else if (unknown.Count > 0 && node is BinaryNode
            && Wording.Nearest(Text, columns.Names.Where(name => !Tokens.IsPlainName(name))) is { } odd)
            mistakes.Add(path, $"unknown column '{Text}'; did you mean '{odd}'?", Text);
        else if (unknown.Count > 0)
            unknown.ForEach(name => mistakes.Add(path, Unknown(name, columns, ComparedWithColumn(node, name, columns)), name));
        else
            return new BoundExpression(node, mistakes.Spec, path);
        return null;
    }

    /// <summary>A column such as CD4+CD8, whose name parses and so has lost its own spacing in the canonical text.</summary>
    public static string? ColumnSpeltAlike(string canonical, IColumnNames columns)
    {
        if (Tokens.IsPlainName(canonical))
            return null;
        var tight = canonical.Replace(" ", "");
        return columns.Names.FirstOrDefault(name => name.Length <= 2 * canonical.Length + 8
            && name.Replace(" ", "").Equals(tight, StringComparison.OrdinalIgnoreCase)
            && (Of(name).Text.Equals(canonical, StringComparison.OrdinalIgnoreCase)
                || TermList.Of([name]).Text.Equals(canonical, StringComparison.OrdinalIgnoreCase)));
    }

    public static string Unknown(string name, IColumnNames columns, bool mayBeText = false) => $"unknown column '{name}'" + (
        Wording.DidYouMean(name, columns.Names) is { Length: > 0 } hint ? hint
        : mayBeText ? $"; if it is a value, write \"{name}\" in quotes"
        : $"; the columns are {Wording.Quoted(columns.Names, 8)}");

    private static bool ComparedWithColumn(Node root, string name, IColumnNames columns) => root.Walk().Any(node =>
        node is BinaryNode { Operator: "==" or "!=" or "in" or "not in", Left: NameNode left } test
        && columns.Has(left.Name) && test.Right.Walk().Contains(new NameNode(name)));

    private string BacktickHint(IColumnNames columns) =>
        columns.Names.Where(name => name.Length > 1 && Text.Contains(name, StringComparison.Ordinal) && !Tokens.IsPlainName(name))
            .MaxBy(name => name.Length) is { } odd && !Text.Contains($"`{odd}`", StringComparison.Ordinal)
            ? $"; write the column '{odd}' in backticks: `{odd}`"
            : "";
}
