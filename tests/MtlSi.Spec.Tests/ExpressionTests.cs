using CsCheck;

namespace MtlSi.Spec.Tests;

public class ExpressionTests
{
    private const double NA = double.NaN;

    private static readonly Table Data = new()
    {
        ["x"] = new[] { 1.0, 2, 0, NA },
        ["age"] = new[] { 10.0, 20, 40, 30 },
        ["site"] = new[] { "NYU", "CMU", null, "O'Hare" },
        ["ok"] = new[] { "TRUE", "FALSE", "TRUE", null },
        ["odd name"] = new[] { 5.0, 6, 7, 8 },
        ["people.odd name"] = new[] { 1.0, 1, 1, 1 },
        ["1415889_a_at"] = new[] { 3.0, 3, 3, 3 },
    };

    [Theory]
    [InlineData("1 + 2 * 3 - 4 / 8", 6.5)]
    [InlineData("10 - 2^2 + -2^2", 2)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**-1", 0.5)]
    [InlineData("8 / 4 / 2 - 1 - (0 - 1)", 1)]
    [InlineData("log(exp(2)) + log2(8) + log10(100) + sqrt(16) + abs(-1)", 12)]
    [InlineData("round(2.5) + floor(1.9) + ceil(1.1) + sign(-3) + tanh(atanh(0.5)) + log1p(exp(1) - 1)", 5.5)]
    [InlineData("min(n, p, 5) + max(K, 1e1) + .5", 15.5)]
    public void Arithmetic_follows_the_usual_rules(string text, double value) =>
        Assert.Equal(value, Formula.Ridge(text).Value(new(100, 50, 3)), 1e-12);

    [Theory]
    [InlineData("x + age", 11, 22, 40, NA)]
    [InlineData("x^0", 1, 1, 1, NA)]
    [InlineData("x > 0", 1, 1, 0, NA)]
    [InlineData("not x > 0", 0, 0, 1, NA)]
    [InlineData("x > 0 and age < 15", 1, 0, 0, 0)]
    [InlineData("x > 0 and age > 15", 0, 1, 0, NA)]
    [InlineData("x > 1 or age == 30", 0, 1, 0, 1)]
    [InlineData("x > 1 | age == 10 & x == 0", 0, 1, 0, NA)]
    [InlineData("15 <= age < 40", 0, 1, 0, 1)]
    [InlineData("(age >= 30) + 2 * (age <= 20) + 4 * (site > 'N')", 6, 2, NA, 5)]
    [InlineData("site != 'CMU'", 1, 0, NA, 1)]
    [InlineData("site in ['NYU', 'O''Hare']", 1, 0, NA, 1)]
    [InlineData("x not in (1, 0)", 0, 1, 0, NA)]
    [InlineData("x %in% c(2)", 0, 1, 0, NA)]
    [InlineData("x == '2'", 0, 1, 0, NA)]
    [InlineData("ok == false or !ok", 0, 1, 0, NA)]
    [InlineData("x > 0 and log(x) > 0", 0, 1, 0, NA)]
    [InlineData("ifelse(x > 0, 1 / x, -1)", 1, 0.5, -1, NA)]
    [InlineData("coalesce(x, age)", 1, 2, 0, 30)]
    [InlineData("is_missing(x) + is_missing(site)", 0, 0, 1, 1)]
    [InlineData("startswith(lower(site), 'n') or endswith(upper(site), 'E') or contains(site, 'z')", 1, 0, NA, 1)]
    [InlineData("`odd name` - people.`odd name` + 1415889_a_at", 7, 8, 9, 10)]
    [InlineData("odd name", 5, 6, 7, 8)]
    public void Columns_are_evaluated_with_three_valued_logic(string text, double a, double b, double c, double d) =>
        Assert.Equal([a, b, c, d], Data.Numbers(text));

    [Theory]
    [InlineData("log(x) > 0",
        "4:8: log(x) has no finite value in 1 row, such as log(0); leave such rows out with 'where'")]
    [InlineData("age / x > 1", "4:8: age / x has no finite value in 1 row, such as 40 / 0")]
    [InlineData("age", "4:8: age is not true or false")]
    [InlineData("1 + site > 2", "4:13: site is text, but a number is needed here")]
    [InlineData("site == 3", "4:8: site is text and 3 is numeric, so they cannot be compared; write \"3\" in quotes")]
    [InlineData("site == CMU", "4:16: unknown column 'CMU'; if it is a value, write \"CMU\" in quotes")]
    [InlineData("site = 3", "4:13: '=' does not compare; write ==")]
    [InlineData("x > 1 \U0001F527", "expected an operator, but found '\U0001F527'")]
    [InlineData("x > 1 and sqr(age) > 2", "4:18: unknown function 'sqr'; did you mean 'sqrt'?")]
    [InlineData("odd name > 2",
        "4:12: expected an operator, but found 'name'; write the column 'odd name' in backticks")]
    [InlineData("odd nmae", "4:8: unknown column 'odd nmae'; did you mean 'odd name'?")]
    [InlineData("x > mean(x)", "4:12: mean works row by row")]
    [InlineData("log(x, 2) > 1", "4:9: log takes 1 argument, not 2")]
    [InlineData("'age' > '3'", "uses no column")]
    public void A_fault_is_located_inside_the_expression(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Data.Bind(text).Decide(Data)).Message);

    [Fact]
    public void A_text_that_no_row_has_gets_a_warning() =>
        Assert.Equal(["CMUU"], Assert.Single(Data.Bind("site not in ['NYU', 'CMUU']").UnseenTexts(Data)).Subjects);

    [Theory]
    [InlineData("subject#")]
    [InlineData("a-b")]
    [InlineData("a/b")]
    [InlineData("a+b")]
    [InlineData("log(a)")]
    [InlineData("CD4+")]
    [InlineData("weight (kg)")]
    [InlineData("007")]
    [InlineData("=1+1")]
    [InlineData("a_b & 50% $x^2$ \\input{x}")]
    [InlineData("読解")]
    public void Text_that_is_a_columns_name_is_that_column(string name) =>
        Assert.Equal(name, Table.Of("a", "b", name).Bind(name).Column);

    [Fact]
    public void Spacing_never_swaps_a_column_for_a_calculation()
    {
        Assert.Equal(["a", "b"], Table.Of("a", "b", "a-b").Bind("a - b").Columns);
        Assert.Equal(["a", "b"], Table.Of("a", "b").Bind("a-b").Columns);
        Assert.Contains(
            "could be the column 'a/b'",
            Assert.Throws<InputException>(() => Table.Of("a", "b", "a/b").Bind("a / b")).Message);
    }

    [Fact]
    public void Canonical_text_parses_back_to_the_same_tree()
    {
        static Gen<T> Any<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);
        var leaves = Gen.OneOf(
            Any("a", "b c", "and", "1", "x`y", "2e", "a.").Select(Node (name) => new NameNode(name)),
            Any(0.0, 0.1, 1e-7, 1e22).Select(Node (value) => new NumberNode(value)),
            Gen.Const<Node>(new TextNode("say \"no\"")));
        var trees = Gen.Recursive<Node>((depth, tree) => depth > 4 ? leaves : Gen.OneOf(
            leaves,
            Gen.Select(Any("-", "not"), tree, Node (sign, operand) => new UnaryNode(sign, operand)),
            Gen.Select(
                Any("+", "-", "*", "/", "^", "<", "==", "and", "or"), tree, tree,
                Node (sign, a, b) => new BinaryNode(sign, a, b))));
        var random = new PCG(1, 1);
        for (var i = 0; i < 1000; i++)
        {
            var tree = trees.Generate(random, null, out _);
            Assert.Equal(tree, ExpressionParser.Read(tree.ToString()));
        }
    }

    [Theory]
    [InlineData("logspace(1, 8, 4)", 1.0, 2.0, 4.0, 8.0)]
    [InlineData("linspace(0.4, 0.1, 4)", 0.1, 0.2, 0.3, 0.4)]
    [InlineData("[K, 1, n / p, 1]", 1.0, 2.0, 3.0)]
    [InlineData("sqrt(n)", 10.0)]
    public void Grids_are_ascending_and_distinct(string grid, params double[] penalties) =>
        Assert.Equal(penalties, Specs.With($"selection.penalty={grid}").Selection.Penalty.Values(new(100, 50, 3)));

    [Fact]
    public void A_penalty_that_the_data_makes_invalid_is_an_input_error() => Assert.Equal(
        "selection.penalty is log(p), and with n = 9, p = 1 and K = 2: a penalty must be above 0, not 0",
        Assert.Throws<InputException>(() => Formula.Penalty("log(p)").Values(new(9, 1, 2))).Message);

    [Fact]
    public void A_contrast_becomes_weights_on_coefficients() => Assert.Equal(
        [new("a", "school=MS", 1.5), new("my task", "x[1]", 0.5), new WeightedCoefficient("42", "fixed acidity", -0.1)],
        Contrasts.Read(
            "(a[school=MS] + `my task`[x[1]]) / 2 - 0.1 * 42[ fixed acidity ] + a[`school=MS`]", task => task));
}
