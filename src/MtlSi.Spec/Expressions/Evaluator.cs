using System.Globalization;

namespace MtlSi.Spec;

/// <summary>
/// Evaluates an expression on whole columns. A missing value gives a missing result, except that false and missing is
/// false, and true or missing is true. A value that is there must give a finite one, on the rows whose result is
/// needed.
/// </summary>
internal sealed class Evaluator(IColumnValues data)
{
    private const double Cancelled = 1e-14;

    private readonly int rows = data.Rows;

    public ColumnValues Evaluate(Node node, bool[]? needed = null) => node switch
    {
        NumberNode number => ColumnValues.Of(Each(_ => number.Value)),
        TruthNode truth => ColumnValues.Of(Each(_ => Truth(truth.Value))),
        TextNode text => Repeated(Accents.Compose(text.Value)),
        NameNode name => data.Column(name.Name),
        UnaryNode { Operator: "not" } not =>
            ColumnValues.Of(Array.ConvertAll(Condition(not.Operand, needed), x => 1 - x)),
        UnaryNode minus => ColumnValues.Of(Array.ConvertAll(Numbers(minus.Operand, needed), x => 0 - x)),
        BinaryNode { Operator: "and" or "or" } logic => ColumnValues.Of(Logic(logic, needed)),
        BinaryNode { Operator: "in" or "not in" } test => ColumnValues.Of(Membership(test, needed)),
        BinaryNode { Operator: "+" or "-" or "*" or "/" or "^" } sum => ColumnValues.Of(Arithmetic(sum, needed)),
        BinaryNode test => ColumnValues.Of(
            Compare(test.Operator, test.Left, Comparand(test.Left, needed), test.Right, needed)),
        CallNode call => Call(call, needed),
        _ => throw new ArgumentOutOfRangeException(nameof(node)),
    };

    public double[] Numbers(Node node, bool[]? needed = null) => Evaluate(node, needed).Numbers
        ?? throw new ExpressionException($"{node} is text, but a number is needed here", FirstWord(node));

    public double[] Condition(Node node, bool[]? needed = null) => AsCondition(node, Evaluate(node, needed));

    private static double Truth(bool value) => value ? 1 : 0;

    private static string? FirstWord(Node node) =>
        node.Walk()
            .Select(part => (part as CallNode)?.Function ?? (part as NameNode)?.Name ?? (part as TextNode)?.Value)
            .FirstOrDefault(word => word is not null);

    private static double[] AsCondition(Node node, ColumnValues values)
    {
        var truths = values.Numbers ?? Array.ConvertAll(values.Texts!, text => text?.ToLowerInvariant() switch
        {
            null => double.NaN,
            "true" or "yes" => 1,
            "false" or "no" => 0,
            _ => -1,
        });
        return Array.TrueForAll(truths, x => x is 0 or 1 or double.NaN)
            ? truths
            : throw new ExpressionException($"{node} is not true or false; compare it with a value", FirstWord(node));
    }

    private T[] Each<T>(Func<int, T> value)
    {
        var all = new T[rows];
        for (var i = 0; i < rows; i++)
            all[i] = value(i);
        return all;
    }

    private ColumnValues Repeated(string text) => ColumnValues.Of(Each<string?>(_ => text));

    // Text that is compared with whole cells is tidied as they are. A part of a cell may well end in a space.
    private ColumnValues Comparand(Node node, bool[]? needed) =>
        node is TextNode text ? Repeated(Accents.AsCell(text.Value)) : Evaluate(node, needed);

    private bool[] Narrow(bool[]? needed, Func<int, bool> keep) => Each(i => needed?[i] != false && keep(i));

    private double[] Logic(BinaryNode node, bool[]? needed)
    {
        var deciding = Truth(node.Operator == "or");
        var left = Condition(node.Left, needed);
        var right = Condition(node.Right, Narrow(needed, i => left[i] != deciding));
        return Each(i =>
        {
            if (left[i] == deciding || right[i] == deciding)
                return deciding;
            return double.IsNaN(left[i]) ? double.NaN : right[i];
        });
    }

    private double[] Membership(BinaryNode node, bool[]? needed)
    {
        var left = Comparand(node.Left, needed);
        var found = Each(i => left.IsMissing(i) ? double.NaN : 0);
        foreach (var choice in node.Right.Children)
        {
            var equal = Compare("==", node.Left, left, choice, needed);
            found = Each(i => found[i] == 1 || equal[i] == 1 ? 1 : found[i] + equal[i]);
        }

        return node.Operator == "in" ? found : Each(i => 1 - found[i]);
    }

    private double[] Compare(string relation, Node leftNode, ColumnValues left, Node rightNode, bool[]? needed)
    {
        var right = Comparand(rightNode, needed);
        if (left.Numbers is null && right.Numbers is not null)
            (right, left) = Reconcile(rightNode, right, leftNode, left);
        else if (left.Numbers is not null && right.Numbers is null)
            (left, right) = Reconcile(leftNode, left, rightNode, right);
        return Each(i =>
        {
            if (left.IsMissing(i) || right.IsMissing(i))
                return double.NaN;
            var order = left.Numbers?[i].CompareTo(right.Numbers![i])
                ?? string.CompareOrdinal(left.Texts![i], right.Texts![i]);
            return Truth(
                order == 0
                    ? relation is "==" or "<=" or ">="
                    : relation == "!=" || relation[0] == (order < 0 ? '<' : '>'));
        });
    }

    // Numbers meet text: "2" may stand for 2, and a column of yes and no for a condition.
    private (ColumnValues Numeric, ColumnValues Text) Reconcile(
        Node numberNode, ColumnValues numbers, Node textNode, ColumnValues texts)
    {
        if (textNode is TextNode literal
            && double.TryParse(literal.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value))
            return (numbers, ColumnValues.Of(Each(_ => value)));
        if (numberNode is TruthNode)
            return (numbers, ColumnValues.Of(AsCondition(textNode, texts)));
        if (Array.TrueForAll(numbers.Numbers!, double.IsNaN))
            return (numbers, numbers);
        var remedy = numberNode is NumberNode ? $"; write \"{numberNode}\" in quotes to compare it as text" : "";
        throw new ExpressionException(
            $"{textNode} is text and {numberNode} is numeric, so they cannot be compared{remedy}", FirstWord(textNode));
    }

    private double[] Arithmetic(BinaryNode node, bool[]? needed)
    {
        var (x, y, sign) = (Numbers(node.Left, needed), Numbers(node.Right, needed), node.Operator[0]);
        double Compute(int i) => sign switch
        {
            '+' => x[i] + y[i],
            '-' => x[i] - y[i],
            '*' => x[i] * y[i],
            '/' => x[i] / y[i],
            _ => Math.Pow(x[i], y[i]),
        };
        bool IsMissing(int i) => double.IsNaN(x[i]) || double.IsNaN(y[i]);
        var result = Finite(node, needed, IsMissing, Compute, i => $"{x[i]:G6} {sign} {y[i]:G6}");

        // A total less its parts leaves only rounding, which no later step could tell from a small unit.
        var cancels = sign is '+' or '-'
            && Enumerable.Range(0, rows).All(i => !(Math.Abs(result[i]) > Cancelled * Math.Abs(x[i])));
        return cancels ? Array.ConvertAll(result, value => double.IsNaN(value) ? value : 0) : result;
    }

    private double[] Finite(
        Node node, bool[]? needed, Func<int, bool> missing, Func<int, double> compute, Func<int, string> example)
    {
        var result = Each(i => missing(i) || needed?[i] == false ? double.NaN : compute(i));
        var bad = Enumerable.Range(0, rows)
            .Where(i => !double.IsFinite(result[i]) && !missing(i) && needed?[i] != false).ToList();
        if (bad.Count == 0)
            return result;
        throw new ExpressionException(
            data is Formula.SizeValues
                ? $"{example(bad[0])} is not a finite number"
                : $"{node} has no finite value in {Wording.Count(bad.Count, "row")}, such as {example(bad[0])}; "
                    + "leave such rows out with 'where', or change the expression",
            FirstWord(node));
    }

    private string?[] Texts(Node node, bool[]? needed) => Evaluate(node, needed).Texts
        ?? throw new ExpressionException($"{node} is numeric, but text is needed here", FirstWord(node));

    private ColumnValues Call(CallNode call, bool[]? needed)
    {
        var (name, arguments) = (call.Function, call.Arguments);
        switch (name)
        {
            case "min" or "max":
                return ColumnValues.Of(arguments.Select(argument => Numbers(argument, needed))
                    .Aggregate((a, b) => Each(i => name == "min" ? Math.Min(a[i], b[i]) : Math.Max(a[i], b[i]))));
            case "mean" or "sum":
                return ColumnValues.Of(Score(call, needed));
            case "is_missing":
                var tested = Evaluate(arguments[0], needed);
                return ColumnValues.Of(Each(i => Truth(tested.IsMissing(i))));
            case "ifelse":
                var test = Condition(arguments[0], needed);
                return Choose(call, test, Evaluate(arguments[1], Narrow(needed, i => test[i] == 1)),
                    Evaluate(arguments[2], Narrow(needed, i => test[i] == 0)));
            case "coalesce":
                return arguments[1..].Aggregate(Evaluate(arguments[0], needed), (known, next) =>
                    Choose(call, Each(i => Truth(known.IsMissing(i))),
                        Evaluate(next, Narrow(needed, known.IsMissing)), known));
            case "lower" or "upper":
                return ColumnValues.Of(Array.ConvertAll(
                    Texts(arguments[0], needed),
                    text => name == "lower" ? text?.ToLowerInvariant() : text?.ToUpperInvariant()));
            case "startswith" or "endswith" or "contains":
                var (whole, part) = (Texts(arguments[0], needed), Texts(arguments[1], needed));
                bool Holds(string text, string piece) => name switch
                {
                    "startswith" => text.StartsWith(piece, StringComparison.Ordinal),
                    "endswith" => text.EndsWith(piece, StringComparison.Ordinal),
                    _ => text.Contains(piece, StringComparison.Ordinal),
                };
                return ColumnValues.Of(Each(i =>
                    whole[i] is { } text && part[i] is { } piece ? Truth(Holds(text, piece)) : double.NaN));
            default:
                var (x, function) = (Numbers(arguments[0], needed), Functions.OfOneNumber(name)!);
                return ColumnValues.Of(
                    Finite(call, needed, i => double.IsNaN(x[i]), i => function(x[i]), i => $"{name}({x[i]:G6})"));
        }
    }

    private double[] Score(CallNode call, bool[]? needed)
    {
        var items = Array.ConvertAll(ScaleScores.Items(call), item => Numbers(item, needed));
        var least = ScaleScores.Needed(call);
        bool HasTooFew(int row) => items.Count(item => !double.IsNaN(item[row])) < least;
        return Finite(
            call, needed, HasTooFew, row => ScaleScores.Score(call, items, row), _ => "a sum that is too large");
    }

    private ColumnValues Choose(CallNode call, double[] test, ColumnValues yes, ColumnValues no)
    {
        T[] Pick<T>(T[] ifTrue, T[] ifFalse, T missing) =>
            Each(i => test[i] switch { 1 => ifTrue[i], 0 => ifFalse[i], _ => missing });

        if (yes.Numbers is not null && no.Numbers is not null)
            return ColumnValues.Of(Pick(yes.Numbers, no.Numbers, double.NaN));
        if (yes.Texts is not null && no.Texts is not null)
            return ColumnValues.Of(Pick(yes.Texts, no.Texts, null));
        throw new ExpressionException($"the values of {call.Function} must be all numbers or all text", call.Function);
    }
}
