using System.Globalization;

namespace MtlSi.Spec;

/// <summary>A numeric setting or a grid, in n, p and K, by its canonical text.</summary>
internal sealed record Formula(string Text)
{
    public const int MostPenalties = 1000;

    /// <summary>Parses and checks a setting. One that does not depend on the data is evaluated too.</summary>
    /// <exception cref="ExpressionException">It is not a number, or with <paramref name="isGrid"/> not a grid.</exception>
    public static Formula Of(string written, bool isGrid)
    {
        var node = ExpressionParser.Read(written);
        node = isGrid && node is ListNode { Items: [var only] } ? only : node;
        var parts = isGrid && node is ListNode or CallNode { Function: "logspace" or "linspace" } ? node.Children : [node];
        Array.ForEach(parts, part => Functions.Check(part, "logspace", "linspace"));
        var names = node.Walk().OfType<NameNode>().Select(name => name.Name).ToList();
        if (names.Find(name => name is not ("n" or "p" or "K")) is { } unknown)
            throw new ExpressionException($"unknown name '{unknown}'; a numeric setting may use n, p and K", unknown);
        if (isGrid)
            _ = names.Count == 0 ? Grid(node, Sizes.None).Length : Length(node);
        else if (names.Count == 0)
            RidgeValue(node, Sizes.None);
        return new Formula(node.ToString());
    }

    /// <summary>The value of arithmetic on numbers alone, such as sqrt(1 / 2).</summary>
    public static double Constant(Node node)
    {
        Functions.Check(node);
        return node.Walk().OfType<NameNode>().FirstOrDefault() is { } name
            ? throw new ExpressionException($"expected a number, but found '{name.Name}'", name.Name)
            : Value(node, Sizes.None);
    }

    /// <summary>How many penalties the grid asks for.</summary>
    public int Length() => Length(ExpressionParser.Read(Text));

    public double Ridge(int n, int p, int tasks) => Evaluate("ridge", new Sizes(n, p, tasks), RidgeValue);

    /// <summary>The distinct penalties, in ascending order.</summary>
    public double[] Penalties(int n, int p, int tasks) => Evaluate("penalty", new Sizes(n, p, tasks), Grid);

    private static double Value(Node node, Sizes sizes) => node is NumberNode number ? number.Value : new Evaluator(sizes).Numbers(node)[0];

    private static double RidgeValue(Node node, Sizes sizes) =>
        Value(node, sizes) is var ridge && ridge >= 0
            ? ridge
            : throw new ExpressionException($"the ridge must be 0 or more, not {Words.Of(ridge)}");

    private static int Length(Node node)
    {
        var count = node switch
        {
            ListNode list => list.Items.Length,
            CallNode { Function: "logspace" or "linspace", Arguments: [_, _, var last] } => Constant(last),
            CallNode { Function: "logspace" or "linspace" } call =>
                throw new ExpressionException($"{call.Function} takes three arguments: from, to and count", call.Function),
            _ => 1,
        };
        return count is >= 1 and <= MostPenalties && double.IsInteger(count)
            ? (int)count
            : throw new ExpressionException(
                $"a grid needs a whole number of penalties from 1 to {MostPenalties:N0}, not {Words.Of(count)}");
    }

    private static double[] Grid(Node node, Sizes sizes)
    {
        double Penalty(Node part) => Value(part, sizes) is var penalty && penalty > 0 ? penalty : throw new ExpressionException(
            $"a penalty must be above 0, not {Words.Of(penalty)}"
                + (node is CallNode { Function: "logspace" } ? "; logspace takes the penalties at its ends, not their exponents" : ""));

        var count = Length(node);
        if (node is not CallNode { Function: "logspace" or "linspace" } call)
            return [.. (node is ListNode list ? list.Items : [node]).Select(Penalty).Distinct().Order()];
        var (from, to) = (Penalty(call.Arguments[0]), Penalty(call.Arguments[1]));
        var grid = new SortedSet<double> { from };
        for (var i = 1; i < count; i++)
        {
            var share = i / (count - 1.0);
            var value = call.Function == "linspace"
                ? from + (to - from) * share
                : Math.Exp(Math.Log(from) * (1 - share) + Math.Log(to) * share);
            // Rounded, so that a point meant to be 2 is 2, whatever the machine's exp and log.
            grid.Add(i == count - 1 ? to : double.Parse(value.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
        }

        return [.. grid];
    }

    private T Evaluate<T>(string key, Sizes sizes, Func<Node, Sizes, T> evaluate)
    {
        try
        {
            return evaluate(ExpressionParser.Read(Text), sizes);
        }
        catch (ExpressionException error)
        {
            throw new InputException(
                $"selection.{key} is {Text}, and with n = {sizes.N}, p = {sizes.P} and K = {sizes.Tasks}: {error.Message}", error);
        }
    }

    internal sealed record Sizes(int N, int P, int Tasks) : IColumnValues
    {
        public static Sizes None { get; } = new(0, 0, 0);

        public int Rows => 1;

        public ColumnValues Column(string name) => ColumnValues.Of([name == "n" ? N : name == "p" ? P : (double)Tasks]);
    }
}
