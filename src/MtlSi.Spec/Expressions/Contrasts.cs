namespace MtlSi.Spec;

/// <summary>Reads a contrast, such as (a[x] + b[x]) / 2 - c[x], as a weighted sum of coefficients.</summary>
internal static class Contrasts
{
    /// <exception cref="ExpressionException">The text is not linear in its coefficients, or they cancel.</exception>
    public static WeightedCoefficient[] Read(string text, Func<string, string> findTask)
    {
        WeightedCoefficient[] terms =
        [
            .. Expand(ExpressionParser.Read(text), 1).Select(term => term with { Task = findTask(term.Task) })
                .GroupBy(term => (term.Task, term.Predictor))
                .Select(same => same.First() with { Weight = same.Sum(term => term.Weight) })
                .Where(term => term.Weight != 0),
        ];
        if (!Array.TrueForAll(terms, term => double.IsFinite(term.Weight)))
            throw new ExpressionException("a weight of the contrast is not a finite number");
        return terms.Length > 0
            ? terms
            : throw new ExpressionException("the contrast is always 0, since its terms cancel");
    }

    public static string Print(WeightedCoefficient[] terms) => string.Concat(terms.Select((term, i) =>
    {
        var sign = (IsFirst: i == 0, IsNegative: term.Weight < 0) switch
        {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        var factor = Math.Abs(term.Weight) == 1 ? "" : $"{Words.Of(Math.Abs(term.Weight))} * ";
        return sign + factor + new CoefficientNode(term.Task, term.Predictor);
    }));

    private static bool IsWeight(Node node) => !node.Walk().Any(part => part is CoefficientNode or NameNode);

    private static WeightedCoefficient[] Expand(Node node, double weight) => node switch
    {
        CoefficientNode { Predictor: "" } empty =>
            throw new ExpressionException("name a predictor between the brackets", empty.Task),
        CoefficientNode coefficient => [new WeightedCoefficient(coefficient.Task, coefficient.Predictor, weight)],
        NameNode name =>
            throw new ExpressionException($"'{name.Name}' is not a coefficient; write task[predictor]", name.Name),
        _ when IsWeight(node) =>
            throw new ExpressionException(
                $"a contrast cannot add a constant such as {node}; it is a weighted sum of coefficients"),
        UnaryNode { Operator: "-" } minus => Expand(minus.Operand, -weight),
        BinaryNode { Operator: "+" or "-" } sum =>
            [.. Expand(sum.Left, weight), .. Expand(sum.Right, sum.Operator == "+" ? weight : -weight)],
        BinaryNode { Operator: "*" } product when IsWeight(product.Left) =>
            Expand(product.Right, weight * Formula.Constant(product.Left)),
        BinaryNode { Operator: "*" } product when IsWeight(product.Right) =>
            Expand(product.Left, weight * Formula.Constant(product.Right)),
        BinaryNode { Operator: "/" } ratio when IsWeight(ratio.Right) =>
            Expand(ratio.Left, weight / Formula.Constant(ratio.Right)),
        _ => throw new ExpressionException(
            $"{node} is not linear; a contrast is a weighted sum of coefficients, such as a[x] - 0.5 * b[x]"),
    };
}
