namespace MtlSi.Spec;

/// <summary>
/// An expression over columns, by its canonical text. Text that does not parse is kept, since it may name a column.
/// </summary>
internal sealed record Expression(string Text)
{
    /// <summary>
    /// Whether the canonical text has lost spacing, which may tell a column's name from a calculation.
    /// </summary>
    internal bool IsRespaced => Written is not null && Written != Text;

    [field: NonSerialized]
    private string? Written { get; init; }

    public static Expression Of(string written)
    {
        var text = written.Trim();

        // Left-Amygdala may be a column, while Left - Amygdala is a difference.
        var isOneWord = text.All(c => Tokens.IsWordCharacter(c) || c == '-');
        return new Expression(isOneWord ? text : TryRead(text)?.ToString() ?? text) { Written = text };
    }

    public bool Equals(Expression? other) => Text == other?.Text;

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>The same expression with backticks around the columns whose names would be parsed.</summary>
    public Expression Quoting(IColumnNames columns)
    {
        var written = Written ?? Text;
        if (columns.Has(written) || columns.Has(Text))
            return this;
        var quoted = OddNames.Quote(written, columns.Has);
        return quoted != written && TryRead(quoted) is not null ? Of(quoted) : this;
    }

    /// <summary>The parts that <c>and</c> joins.</summary>
    public Expression[] Conjuncts(IColumnNames columns) =>
        !columns.Has(Text) && TryRead(Quoting(columns).Text) is BinaryNode { Operator: "and" } both
            ? [.. Conjuncts(both).Select(part => new Expression(part.ToString()))]
            : [this];

    /// <exception cref="ExpressionException">The text cannot be evaluated on any data.</exception>
    public static Node Read(string text)
    {
        var node = ExpressionParser.Read(text);
        Functions.Check(node, "factor");
        return node;
    }

    /// <summary>
    /// Checks the names. Returns null after adding the mistakes, located inside the value at <paramref name="path"/>.
    /// </summary>
    public BoundExpression? Bind(IColumnNames columns, Mistakes mistakes, string path) =>
        Quoting(columns).BindQuoted(columns, mistakes, path);

    private BoundExpression? BindQuoted(IColumnNames columns, Mistakes mistakes, string path)
    {
        if (columns.Has(Text))
            return new BoundExpression(new NameNode(Text), mistakes.Spec, path);
        if (Written is not null && !Written.Any(char.IsWhiteSpace) && columns.Has(Written))
            return new BoundExpression(new NameNode(Written), mistakes.Spec, path);
        var numberNames = new NumberNames(columns);
        List<PatternMatch> patterns = [];
        Node node;
        try
        {
            node = numberNames.Resolve(ScaleScores.Expand(Read(Text), columns, patterns));
        }
        catch (ExpressionException error)
        {
            if (Wording.DidYouMean(Text, columns.Names) is { Length: > 0 } hint && error.Near is null
                && BacktickHint(columns) == "")
                mistakes.Add(path, $"unknown column '{Text}'{hint}", Text);
            else
                mistakes.Add(path, error.Message + BacktickHint(columns), error.Near ?? Text, error.Offset);
            return null;
        }

        var unknown = node.Walk().OfType<NameNode>().Select(name => name.Name).Distinct()
            .Where(name => !columns.Has(name)).ToList();
        if (ColumnSpeltAlike(Text, columns) is { } column)
        {
            if (unknown.Count > 0 || mistakes.Spec.Written(path).Contains(column, StringComparison.Ordinal))
                return new BoundExpression(new NameNode(column), mistakes.Spec, path);
            mistakes.Add(
                path,
                $"this could be the column '{column}' or a calculation; write `{column}` for the column, or rename it");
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
        {
            foreach (var name in unknown)
                mistakes.Add(path, Unknown(name, columns, ComparedWithColumn(node, name, columns)), name);
        }
        else
            return new(node, mistakes.Spec, path)
            {
                NamesReadAsNumbers = numberNames.InDoubt(node),
                Patterns = [.. patterns],
            };
        return null;
    }

    /// <summary>
    /// A column such as CD4+CD8, whose name parses and so has lost its own spacing in the canonical text.
    /// </summary>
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

    public static string Unknown(string name, IColumnNames columns, bool mayBeText = false)
    {
        var otherwise = mayBeText
            ? $"; if it is a value, write \"{name}\" in quotes"
            : $"; the columns are {Wording.Quoted(columns.Names, 8)}";
        return $"unknown column '{name}'{Wording.DidYouMean(name, columns.Names, otherwise)}";
    }

    private static Node? TryRead(string text)
    {
        try
        {
            return Read(text);
        }
        catch (ExpressionException)
        {
            return null;
        }
    }

    private static IEnumerable<Node> Conjuncts(Node node) =>
        node is BinaryNode { Operator: "and" } both ? Conjuncts(both.Left).Concat(Conjuncts(both.Right)) : [node];

    private static bool ComparedWithColumn(Node root, string name, IColumnNames columns) => root.Walk().Any(node =>
        node is BinaryNode { Operator: "==" or "!=" or "in" or "not in", Left: NameNode left } test
        && columns.Has(left.Name) && test.Right.Walk().Contains(new NameNode(name)));

    private string BacktickHint(IColumnNames columns)
    {
        var odd = columns.Names
            .Where(name => name.Length > 1 && Text.Contains(name, StringComparison.Ordinal))
            .Where(name => !Tokens.IsPlainName(name))
            .MaxBy(name => name.Length);
        var isBare = odd is not null && !Text.Contains($"`{odd}`", StringComparison.Ordinal);
        return isBare ? $"; write the column '{odd}' in backticks: `{odd}`" : "";
    }
}
