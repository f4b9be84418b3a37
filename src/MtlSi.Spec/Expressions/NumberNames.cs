namespace MtlSi.Spec;

/// <summary>
/// Columns that are called by a number, such as a year or a wavelength. In <c>age &gt; 2020</c> the number must stay
/// one, so it is the column only in a clause that would otherwise use none, as in <c>2020 - 2019</c>.
/// </summary>
internal sealed class NumberNames(IColumnNames columns)
{
    private readonly Lazy<ILookup<double, string>> byValue = new(() => columns.Names
        .Where(name => OddNames.AsNumber(name) is not null)
        .Distinct()
        .ToLookup(name => OddNames.AsNumber(name)!.Value));

    public Node Resolve(Node node) => node switch
    {
        BinaryNode { Operator: "and" or "or" } logic =>
            logic with { Left = Resolve(logic.Left), Right = Resolve(logic.Right) },
        UnaryNode { Operator: "not" } negation => negation with { Operand = Resolve(negation.Operand) },
        _ when UsesColumn(node) => node,
        BinaryNode test when IsComparison(test) && AsColumns(test.Left) is var left && UsesColumn(left) =>
            test with { Left = left },
        _ => AsColumns(node),
    };

    /// <summary>The columns whose names stand as numbers in arithmetic, where either might be meant.</summary>
    public string[] InDoubt(Node root) =>
    [
        .. root.Walk()
            .Where(node => node is CallNode or BinaryNode { Operator: "+" or "-" or "*" or "/" })
            .SelectMany(node => node.Children)
            .OfType<NumberNode>()
            .SelectMany(number => byValue.Value[number.Value])
            .Distinct(),
    ];

    private static bool UsesColumn(Node node) => node.Walk().OfType<NameNode>().Any();

    private static bool IsComparison(BinaryNode node) =>
        node.Operator is "==" or "!=" or "<" or "<=" or ">" or ">=" or "in" or "not in";

    private Node AsColumns(Node node) => node switch
    {
        NumberNode number when byValue.Value[number.Value].ToArray() is [var name] => new NameNode(name),
        UnaryNode unary => unary with { Operand = AsColumns(unary.Operand) },
        BinaryNode { Operator: "^" } power => power with { Left = AsColumns(power.Left) },
        BinaryNode binary => binary with { Left = AsColumns(binary.Left), Right = AsColumns(binary.Right) },
        CallNode call => call with { Arguments = Array.ConvertAll(call.Arguments, AsColumns) },
        _ => node,
    };
}
