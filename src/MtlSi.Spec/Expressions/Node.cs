namespace MtlSi.Spec;

/// <summary>A node of a parsed expression.</summary>
internal abstract record Node
{
    public virtual Node[] Children => [];

    /// <summary>This node and all below it, from left to right.</summary>
    public IEnumerable<Node> Walk()
    {
        var waiting = new Stack<Node>([this]);
        while (waiting.TryPop(out var node))
        {
            yield return node;
            var children = node.Children;
            for (var i = children.Length - 1; i >= 0; i--)
                waiting.Push(children[i]);
        }
    }

    public sealed override string ToString() => Canonical.Print(this);
}

internal sealed record NumberNode(double Value) : Node;

internal sealed record TextNode(string Value) : Node;

internal sealed record TruthNode(bool Value) : Node;

internal sealed record NameNode(string Name) : Node;

/// <summary><c>item_*</c> among the items of a scale.</summary>
internal sealed record PatternNode(string Text) : Node;

/// <summary><c>task[predictor]</c> in a contrast.</summary>
internal sealed record CoefficientNode(string Task, string Predictor) : Node;

internal sealed record ListNode(Node[] Items) : Node
{
    public override Node[] Children => Items;
}

internal sealed record CallNode(string Function, Node[] Arguments) : Node
{
    public override Node[] Children => Arguments;
}

/// <summary><c>v = 1</c> among the arguments of a method, or <c>least = 8</c> among those of a scale.</summary>
internal sealed record NamedArgumentNode(string Name, Node Value) : Node
{
    public override Node[] Children => [Value];
}

/// <summary>The operator is - or not.</summary>
internal sealed record UnaryNode(string Operator, Node Operand) : Node
{
    public override Node[] Children => [Operand];
}

internal sealed record BinaryNode(string Operator, Node Left, Node Right) : Node
{
    public override Node[] Children => [Left, Right];
}

/// <summary>
/// A mistake in an expression: at an offset into the parsed text, or else at the first use of a word.
/// </summary>
internal sealed class ExpressionException(string message, string? near = null, int offset = 0) : Exception(message)
{
    public string? Near => near;

    public int Offset => offset;
}
