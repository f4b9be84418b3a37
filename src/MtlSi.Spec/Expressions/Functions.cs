namespace MtlSi.Spec;

/// <summary>
/// The functions of the language. Each works row by row, so that no test row can reach a training row through one.
/// </summary>
internal static class Functions
{
    public static readonly string[] Names =
    [
        "log", "log2", "log10", "log1p", "exp", "sqrt", "abs", "sign", "round", "floor", "ceil", "tanh", "atanh", "min",
        "max",
        "mean", "sum", "ifelse", "is_missing", "coalesce", "lower", "upper", "startswith", "endswith", "contains",
        "days",
    ];

    public static Func<double, double>? OfOneNumber(string name) => name switch
    {
        "log" => Math.Log,
        "log2" => Math.Log2,
        "log10" => Math.Log10,
        "log1p" => x => 1 + x == 1 ? x : Math.Log(1 + x) * x / (1 + x - 1),
        "exp" => Math.Exp,
        "sqrt" => Math.Sqrt,
        "abs" => Math.Abs,
        "sign" => x => Math.Sign(x),
        "round" => Math.Round,
        "floor" => Math.Floor,
        "ceil" => Math.Ceiling,
        "tanh" => Math.Tanh,
        "atanh" => Math.Atanh,
        _ => null,
    };

    /// <summary>
    /// Refuses what cannot be evaluated on any data: unknown functions, wrong counts of arguments, misplaced lists.
    /// </summary>
    public static void Check(Node node, params string[] alsoSuggest)
    {
        switch (node)
        {
            case CallNode score when ScaleScores.IsScore(score.Function):
                ScaleScores.Check(score);
                Array.ForEach(ScaleScores.Items(score), item => Check(item, alsoSuggest));
                return;
            case CallNode call:
                CheckCall(call, alsoSuggest);
                break;
            case ListNode:
                throw new ExpressionException("a list can stand only after 'in'", "[");
            case CoefficientNode coefficient:
                throw new ExpressionException("task[predictor] can stand only in a contrast", coefficient.Task);
            case NamedArgumentNode argument:
                throw new ExpressionException(
                    $"'{argument.Name} =' names no argument; to compare, write ==", argument.Name);
        }

        var children = node is BinaryNode { Operator: "in" or "not in" } test
            ? [test.Left, .. test.Right.Children]
            : node.Children;
        foreach (var child in children)
            Check(child, alsoSuggest);
    }

    private static void CheckCall(CallNode call, string[] alsoSuggest)
    {
        var (name, count) = (call.Function, call.Arguments.Length);
        if (Array.IndexOf(Names, name) < 0)
            throw new ExpressionException(Unknown(name, alsoSuggest), name);
        var (least, most) = name switch
        {
            "min" or "max" or "coalesce" => (2, int.MaxValue),
            "ifelse" => (3, 3),
            "startswith" or "endswith" or "contains" => (2, 2),
            _ => (1, 1),
        };
        if (count < least || count > most)
            throw new ExpressionException(
                $"{name} takes {(most > least ? "at least " : "")}{Wording.Count(least, "argument")}, not {count}",
                name);
    }

    private static string Unknown(string name, string[] alsoSuggest) => name switch
    {
        "factor" or "spline" => $"{name}(...) can stand only as a whole term of predictors or covariates",
        "logspace" or "linspace" => $"{name}(...) can stand only as the whole value of selection.penalty",
        "sd" or "median" or "scale" or "zscore" or "rank" =>
            $"there is no function '{name}': expressions work row by row, " +
                "and the analysis centres and scales for itself",
        _ => $"unknown function '{name}'" + name switch
        {
            "ln" => "; did you mean 'log'?",
            "is.na" or "isna" or "isnan" or "isnull" or "missing" => "; did you mean 'is_missing'?",
            "rowMeans" or "row_mean" or "rowmean" or "average" => "; did you mean 'mean'?",
            "rowSums" or "row_sum" or "rowtotal" => "; did you mean 'sum'?",
            "as.Date" or "date" or "to_datetime" or "ymd" => "; write a date in quotes alone, as \"2021-03-31\"",
            "difftime" or "datediff" => "; write end - start, which is in days",
            "relevel" => "; write factor(x, reference)",
            "if" or "where" => "; did you mean 'ifelse'?",
            "as.factor" or "C" => "; did you mean 'factor'?",
            "ns" or "bs" or "rcs" or "cr" or "splines" => "; did you mean 'spline'?",
            "I" or "poly" or "pow" => "; write powers as x^2",
            _ => Wording.DidYouMean(
                name, [.. Names, .. alsoSuggest], otherwise: $"; the functions are {Wording.List(Names, 99)}"),
        },
    };
}
