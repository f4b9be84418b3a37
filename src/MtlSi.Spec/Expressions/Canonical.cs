namespace MtlSi.Spec;

/// <summary>
/// Prints an expression with fixed spacing and no needless brackets or backticks. The text parses back to the same
/// tree.
/// </summary>
internal static class Canonical
{
    public static string Print(Node node) => node switch
    {
        NumberNode number => Words.Of(number.Value),
        TextNode text => Quote(text.Value, '"'),
        TruthNode truth => truth.Value ? "true" : "false",
        NameNode name => Name(name.Name),
        PatternNode pattern => pattern.Text,
        CoefficientNode coefficient => $"{Name(coefficient.Task)}[{Name(coefficient.Predictor)}]",
        ListNode list => $"[{string.Join(", ", list.Items.Select(Print))}]",
        CallNode call => $"{Name(call.Function)}({string.Join(", ", call.Arguments.Select(Print))})",
        NamedArgumentNode argument => $"{argument.Name} = {Print(argument.Value)}",
        UnaryNode unary => (unary.Operator == "not" ? "not " : "-") + Operand(unary.Operand, Tightness(unary)),
        BinaryNode { Operator: "^" } power => $"{Operand(power.Left, 9)}^{Operand(power.Right, 7)}",
        BinaryNode binary when Tightness(binary) == 4 =>
            $"{Operand(binary.Left, 5)} {binary.Operator} {Operand(binary.Right, 5)}",
        BinaryNode binary =>
            $"{Operand(binary.Left, Tightness(binary))} {binary.Operator} " +
            $"{Operand(binary.Right, Tightness(binary) + 1)}",
        _ => throw new ArgumentOutOfRangeException(nameof(node)),
    };

    public static string Name(string name) => Tokens.IsPlainName(name) ? name : Quote(name, '`');

    private static string Quote(string text, char quote) =>
        quote + text.Replace(quote.ToString(), new string(quote, 2)) + quote;

    private static string Operand(Node node, int leastTightness) =>
        Tightness(node) < leastTightness ? $"({Print(node)})" : Print(node);

    private static int Tightness(Node node) => node switch
    {
        BinaryNode { Operator: "or" } => 1,
        BinaryNode { Operator: "and" } => 2,
        UnaryNode { Operator: "not" } => 3,
        BinaryNode { Operator: "+" or "-" } => 5,
        BinaryNode { Operator: "*" or "/" } => 6,
        UnaryNode => 7,
        BinaryNode { Operator: "^" } => 8,
        BinaryNode => 4,
        _ => 9,
    };
}
