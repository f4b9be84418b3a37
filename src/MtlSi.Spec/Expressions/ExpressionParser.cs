using Sprache;
using static MtlSi.Spec.Tokens;

namespace MtlSi.Spec;

/// <summary>
/// The grammar, from the tightest binding to the loosest: values, ^, signs, * /, + -, comparisons and in, not, and, or.
/// </summary>
internal static class ExpressionParser
{
    public const int MostNesting = 50;
    public const int MostOperators = 1000;
    public const int MostCharacters = 100_000;
    private const string AValue = "a name, a number or '('";

    [ThreadStatic]
    private static int nesting;

    [ThreadStatic]
    private static int operators;

    private static readonly Parser<Node> Inner = Nested(() => Disjunction!);

    private static readonly Parser<Node> Argument =
        (from name in Name
         from sign in Sign("=").Except(Sign("=="))
         from value in Inner.Required(AValue)
         select name is "v" or "share" or ScaleScores.Least ? (Node)new NamedArgumentNode(name, value)
            : throw new ExpressionException($"'{name} =' names no argument; to compare, write ==", name))
        .Or(Inner);

    private static readonly Parser<Node> ScaleItem = Pattern.Select(Node (text) => new PatternNode(text)).Or(Argument);

    private static readonly Parser<Node> SquareList = Items("[", Inner, "]")
        .Select(Node (items) => new ListNode(items));

    private static readonly Parser<Node> Value =
        Name.Then(task => Subscript.Select(Node (predictor) => new CoefficientNode(task, predictor)))
            .Or(Number.Select(Node (value) => new NumberNode(value)))
            .Or(Keyword("true").Or(Keyword("false")).Select(Node (word) => new TruthNode(word == "true")))
            .Or(Text.Select(Node (value) => new TextNode(value)))
            .Or(Name.Then(name => Items("(", ScaleScores.IsScore(name) ? ScaleItem : Argument, ")")
                .Select(Node (arguments) => new CallNode(name, arguments))
                .Or(Parse.Return<Node>(new NameNode(name)))))
            .Or(SquareList)
            .Or(Sign("(")
                .Then(_ => Inner.Required(AValue))
                .Then(node => Sign(")").Required("an operator or ')'").Return(node)));

    private static readonly Parser<Node> Power = Value.Then(left =>
        Sign("^").Or(Sign("**")).Then(_ => Nested(() => Signed!).Required(AValue))
            .Select(Node (right) => Join("^", left, right))
            .Or(Parse.Return(left)));

    private static readonly Parser<Node> Signed =
        Sign("-").Or(Sign("+"))
            .Then(sign => Nested(() => Signed!).Required(AValue)
                .Select(node => sign == "-" ? new UnaryNode("-", node) : node))
            .Or(Power);

    private static readonly Parser<Node> Sum = Chain(Sign("+").Or(Sign("-")), Chain(Sign("*").Or(Sign("/")), Signed));

    private static readonly Parser<Node> Choices =
        SquareList.Or(
            Keyword("c").Optional().Then(_ => Items("(", Inner, ")")).Select(Node (items) => new ListNode(items)));

    private static readonly Parser<string> Membership =
        Keyword("in").Or(Sign("%in%", "in"))
            .Or(Keyword("not").Then(_ => Keyword("in").Required("'in'")).Return("not in"));

    private static readonly Parser<string> Relation =
        Sign("==").Or(Sign("!=")).Or(Sign("~=", "!=")).Or(Sign("<=")).Or(Sign(">=")).Or(Sign("<")).Or(Sign(">"));

    private static readonly Parser<Node> Comparison = Sum.Then(left =>
        Membership.Then(word => Choices.Required("a list such as [1, 2]").Select(Node (list) => Join(word, left, list)))
            .Or(Steps(Relation, Sum).Select(steps => JoinComparisons(left, steps))));

    private static readonly Parser<Node> Negation =
        Keyword("not").Or(Sign("!"))
            .Then(_ => Nested(() => Negation!).Required(AValue)).Select(Node (node) => new UnaryNode("not", node))
            .Or(Comparison);

    private static readonly Parser<Node> Disjunction = Chain(
        Keyword("or").Or(Sign("||", "or")).Or(Sign("|", "or")),
        Chain(Keyword("and").Or(Sign("&&", "and")).Or(Sign("&", "and")), Negation));

    /// <exception cref="ExpressionException">The text is not an expression.</exception>
    public static Node Read(string text)
    {
        if (text.Length > MostCharacters)
            throw new ExpressionException($"the expression is longer than the limit of {MostCharacters:N0} characters");
        (nesting, operators) = (0, 0);
        var result = Parse.WhiteSpace.Many().Then(_ => Disjunction.Required(AValue))(new Input(text));
        return result.Remainder.AtEnd ? result.Value : throw Unexpected(result.Remainder, "an operator");
    }

    private static Parser<Node> Nested(Func<Parser<Node>> parser) => input =>
    {
        if (++nesting > MostNesting)
            throw new ExpressionException(
                $"the expression is nested deeper than the limit of {MostNesting} levels", offset: input.Position);
        var result = parser()(input);
        nesting--;
        return result;
    };

    private static Parser<Node[]> Items(string open, Parser<Node> item, string close) =>
        from opening in Sign(open)
        from items in item
            .Then(first => Steps(Sign(","), item).Select(steps => steps.Select(step => step.Right).Prepend(first)))
            .Optional()
        from closing in Sign(close).Required($"',' or '{close}'")
        select items.GetOrElse([]).ToArray();

    private static Parser<IEnumerable<(string Operator, Node Right)>> Steps(
        Parser<string> sign, Parser<Node> operand) =>
        sign.Then(word => operand.Required(AValue).Select(right => (word, right))).Many();

    // Sprache's own ChainOperator recurses once for each term.
    private static Parser<Node> Chain(Parser<string> sign, Parser<Node> operand) => operand.Then(first =>
        Steps(sign, operand)
            .Select(steps => steps.Aggregate(first, (left, step) => Join(step.Operator, left, step.Right))));

    // 18 <= age < 40 means both comparisons. Their shared middle may not be a chain itself, or the tree would double at
    // each level.
    private static Node JoinComparisons(Node left, IEnumerable<(string Operator, Node Right)> steps)
    {
        Node? all = null;
        foreach (var (relation, right) in steps)
        {
            if (all is not null && left.Walk().Any(node => node is BinaryNode { Operator: "and" }))
                throw new ExpressionException(
                    "a condition cannot stand in the middle of a chain of comparisons", relation);
            var one = Join(relation, left, right);
            (all, left) = (all is null ? one : Join("and", all, one), right);
        }

        return all ?? left;
    }

    private static BinaryNode Join(string sign, Node left, Node right) => ++operators <= MostOperators
        ? new BinaryNode(sign, left, right)
        : throw new ExpressionException($"the expression has more than the limit of {MostOperators:N0} operators");
}
