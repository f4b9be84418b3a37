namespace MtlSi.Spec;

/// <summary>A penalty or a grid as a spec writes it, by its canonical text.</summary>
internal sealed record WrittenPenalty(string Text) : PenaltyRule(Text)
{
    public override int Count => Formula.Length(ExpressionParser.Read(Text));

    public override double[] Values(Sizes sizes) => Formula.Evaluate("penalty", Text, sizes, Formula.Grid);
}

/// <summary>A ridge term as a spec writes it, by its canonical text.</summary>
internal sealed record WrittenRidge(string Text) : RidgeRule(Text)
{
    public override double Value(Sizes sizes) => Formula.Evaluate("ridge", Text, sizes, Formula.RidgeValue);
}

/// <summary>
/// Numeric settings and grids, in n, p and K. Those that do not depend on the data are checked at once.
/// </summary>
internal static class Formula
{
    public const int MostPenalties = 1000;

    private static readonly Sizes NoSizes = new(0, 0, 0);

    /// <exception cref="ExpressionException">It is neither a number nor a grid.</exception>
    public static PenaltyRule Penalty(string written)
    {
        var auto = new AutoPenalty();
        if (written == auto.Text)
            return auto;
        var node = ExpressionParser.Read(written);
        if (node is ListNode { Items: [var only] })
            node = only;
        var isGrid = node is ListNode or CallNode { Function: "logspace" or "linspace" };
        if (UsesSizes(node, isGrid ? node.Children : [node]))
            Length(node);
        else
            Grid(node, NoSizes);

        // Spelling out the default must not change a cache key.
        var usual = new DefaultGrid();
        return node.ToString() == usual.Text ? usual : new WrittenPenalty(node.ToString());
    }

    /// <exception cref="ExpressionException">It is not a number.</exception>
    public static RidgeRule Ridge(string written)
    {
        var node = ExpressionParser.Read(written);
        if (!UsesSizes(node, [node]))
            RidgeValue(node, NoSizes);
        var usual = new DefaultRidge();
        return node.ToString() == usual.Text ? usual : new WrittenRidge(node.ToString());
    }

    /// <summary>The value of arithmetic on numbers alone, such as sqrt(1 / 2).</summary>
    public static double Constant(Node node)
    {
        Functions.Check(node);
        return node.Walk().OfType<NameNode>().FirstOrDefault() is { } name
            ? throw new ExpressionException($"expected a number, but found '{name.Name}'", name.Name)
            : Value(node, NoSizes);
    }

    public static double RidgeValue(Node node, Sizes sizes)
    {
        var ridge = Value(node, sizes);
        return ridge >= 0
            ? ridge
            : throw new ExpressionException($"the ridge must be 0 or more, not {Words.Of(ridge)}");
    }

    /// <summary>How many penalties a grid asks for.</summary>
    public static int Length(Node node)
    {
        var count = node switch
        {
            ListNode list => list.Items.Length,
            CallNode { Function: "logspace" or "linspace", Arguments: [_, _, var last] } => Constant(last),
            CallNode { Function: "logspace" or "linspace" } call => throw new ExpressionException(
                $"{call.Function} takes three arguments: from, to and count", call.Function),
            _ => 1,
        };
        if (count is >= 1 and <= MostPenalties && double.IsInteger(count))
            return (int)count;
        throw new ExpressionException(
            $"a grid needs a whole number of penalties from 1 to {MostPenalties:N0}, not {Words.Of(count)}");
    }

    /// <summary>The distinct penalties, ascending.</summary>
    public static double[] Grid(Node node, Sizes sizes)
    {
        double Positive(Node part)
        {
            var penalty = Value(part, sizes);
            var hint = node is CallNode { Function: "logspace" }
                ? "; logspace takes the penalties at its ends, not their exponents"
                : "";
            return penalty > 0
                ? penalty
                : throw new ExpressionException($"a penalty must be above 0, not {Words.Of(penalty)}{hint}");
        }

        var count = Length(node);
        return node switch
        {
            CallNode { Function: "logspace", Arguments: [var from, var to, _] } =>
                Grids.Logarithmic(Positive(from), Positive(to), count),
            CallNode { Function: "linspace", Arguments: [var from, var to, _] } =>
                Grids.Linear(Positive(from), Positive(to), count),
            ListNode list => [.. list.Items.Select(Positive).Distinct().Order()],
            _ => [Positive(node)],
        };
    }

    public static T Evaluate<T>(string key, string text, Sizes sizes, Func<Node, Sizes, T> evaluate)
    {
        try
        {
            return evaluate(ExpressionParser.Read(text), sizes);
        }
        catch (ExpressionException error)
        {
            throw new InputException(
                $"selection.{key} is {text}, and with n = {sizes.N}, p = {sizes.P} and K = {sizes.Tasks}: " +
                error.Message,
                error);
        }
    }

    private static bool UsesSizes(Node whole, Node[] parts)
    {
        foreach (var part in parts)
            Functions.Check(part, "logspace", "linspace");
        var names = whole.Walk().OfType<NameNode>().Select(name => name.Name).ToList();
        if (names.Find(name => name is not ("n" or "p" or "K")) is { } unknown)
            throw new ExpressionException($"unknown name '{unknown}'; a numeric setting may use n, p and K", unknown);
        return names.Count > 0;
    }

    private static double Value(Node node, Sizes sizes) =>
        node is NumberNode number ? number.Value : new Evaluator(new SizeValues(sizes)).Numbers(node)[0];

    internal sealed class SizeValues(Sizes sizes) : IColumnValues
    {
        public int Rows => 1;

        public ColumnValues Column(string name)
        {
            double size = name switch
            {
                "n" => sizes.N,
                "p" => sizes.P,
                "K" => sizes.Tasks,
                _ => throw new ArgumentOutOfRangeException(nameof(name)),
            };
            return ColumnValues.Of([size]);
        }
    }
}
