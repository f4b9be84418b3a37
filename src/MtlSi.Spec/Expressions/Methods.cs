namespace MtlSi.Spec;

/// <summary>Reads a method: exact, mle, mle(v = 1), split(0.67), lasso, naive or grouped.</summary>
internal static class Methods
{
    /// <exception cref="ExpressionException">The text is not a method.</exception>
    public static MethodSpec Read(string text)
    {
        var (name, arguments) = Tokens.IsPlainName(text) ? (text, []) : ExpressionParser.Read(text) switch
        {
            NameNode bare => (bare.Name, []),
            CallNode call => (call.Function, call.Arguments),
            _ => (text, Array.Empty<Node>()),
        };
        var kinds = Enum.GetValues<MethodKind>();
        var names = Array.ConvertAll(kinds, kind => Words.Of(kind));
        if (Array.IndexOf(names, name) is not (>= 0 and var index))
        {
            var hint = Wording.DidYouMean(name, names) is { Length: > 0 } near
                ? near
                : "; the methods are exact, mle, lasso, split(0.67), naive and grouped";
            throw new ExpressionException($"unknown method '{name}'{hint}");
        }

        return (kinds[index], arguments) switch
        {
            (MethodKind.Split, [NamedArgumentNode { Name: "share" } share]) => Split(share.Value),
            (MethodKind.Split, [not NamedArgumentNode and var share]) => Split(share),
            (MethodKind.Split, _) =>
                throw new ExpressionException("split takes the share of the training subjects that select, as in split(0.67)"),
            (var kind, []) => new MethodSpec(kind),
            (MethodKind.Naive, _) => throw new ExpressionException("naive takes no argument, since it is not randomized"),
            (var kind, [NamedArgumentNode { Name: "v" } v]) => Formula.Constant(v.Value) is var value && value > 0
                ? new MethodSpec(kind, V: value)
                : throw new ExpressionException(
                    $"v must be above 0, not {Words.Of(value)}; for no randomization, see the method naive", "v"),
            _ => throw new ExpressionException($"{name} takes only v, as in {name}(v = 1)"),
        };
    }

    private static MethodSpec Split(Node node) => Formula.Constant(node) is var share && share is > 0 and < 1
        ? new MethodSpec(MethodKind.Split, share)
        : throw new ExpressionException($"the share of a split must lie between 0 and 1, as in split(0.67), not {Words.Of(share)}");
}
