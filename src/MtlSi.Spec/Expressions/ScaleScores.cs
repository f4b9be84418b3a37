namespace MtlSi.Spec;

/// <summary>A pattern of an expression, and the columns that it found.</summary>
internal sealed record PatternMatch(string Pattern, string[] Columns);

/// <summary><c>mean</c> and <c>sum</c>: a row's score over several items, of which some may be missing.</summary>
internal static class ScaleScores
{
    public const string Least = "least";

    public static bool IsScore(string function) => function is "mean" or "sum";

    public static Node[] Items(CallNode call) =>
        Array.FindAll(call.Arguments, argument => argument is not NamedArgumentNode);

    /// <summary>Refuses a call that is wrong on any data.</summary>
    public static void Check(CallNode call)
    {
        var name = call.Function;
        if (Items(call) is [] or [not (PatternNode or NameNode)]
            || (Items(call) is [NameNode only] && !HasWildcard(only.Name)))
        {
            throw new ExpressionException(
                $"{name} works row by row, on several columns, as in {name}(q1, q2) or {name}(q*); "
                    + "the analysis centres and scales for itself",
                name);
        }

        var named = call.Arguments.OfType<NamedArgumentNode>().ToArray();
        var isSound = named is [] || (named is [{ Name: Least, Value: NumberNode { Value: > 0 and var least } }]
            && (least < 1 || double.IsInteger(least)));
        if (!isSound)
            throw new ExpressionException(
                $"give {Least} once, as a count or a share: {Least} = 8 or {Least} = 0.8", named[^1].Name);
    }

    /// <summary>
    /// The tree with each pattern replaced by its columns, which are added to <paramref name="matches"/>.
    /// </summary>
    public static Node Expand(Node node, IColumnNames columns, List<PatternMatch> matches)
    {
        Node Inner(Node child) => Expand(child, columns, matches);
        return node switch
        {
            CallNode call when IsScore(call.Function) => ExpandScore(call, columns, matches),
            CallNode call => call with { Arguments = Array.ConvertAll(call.Arguments, Inner) },
            ListNode list => new ListNode(Array.ConvertAll(list.Items, Inner)),
            UnaryNode unary => unary with { Operand = Inner(unary.Operand) },
            BinaryNode binary => binary with { Left = Inner(binary.Left), Right = Inner(binary.Right) },
            _ => node,
        };
    }

    /// <summary>A sum with gaps is prorated: the mean of the items that are there, times the number of items.</summary>
    public static double Score(CallNode call, double[][] items, int row)
    {
        var present = 0;
        var sum = 0.0;
        foreach (var item in items.Where(item => !double.IsNaN(item[row])))
        {
            present++;
            sum += item[row];
        }

        if (call.Function == "mean")
            return sum / present;
        return present == items.Length ? sum : sum * items.Length / present;
    }

    /// <summary>How many items a row needs: all, unless the call says otherwise.</summary>
    public static int Needed(CallNode call)
    {
        var count = Items(call).Length;
        return call.Arguments.OfType<NamedArgumentNode>().FirstOrDefault()?.Value switch
        {
            NumberNode { Value: < 1 } share => (int)Math.Ceiling(share.Value * count * (1 - 1e-12)),
            NumberNode least => (int)Math.Min(least.Value, int.MaxValue),
            _ => count,
        };
    }

    private static bool HasWildcard(string text) => text.AsSpan().ContainsAny('*', '?');

    // A pattern passes over the columns of the other items, so that mean(q*, 6 - q2) reverses q2.
    private static CallNode ExpandScore(CallNode call, IColumnNames columns, List<PatternMatch> matches)
    {
        var patterns = call.Arguments.ToLookup(argument => argument switch
        {
            PatternNode pattern => pattern.Text,
            NameNode name when HasWildcard(name.Name) && !columns.Has(name.Name) => name.Name,
            _ => null,
        });
        List<Node> arguments = [.. patterns[null].Select(argument => Expand(argument, columns, matches))];
        foreach (var pattern in patterns.Select(same => same.Key).OfType<string>())
        {
            var taken = arguments.SelectMany(argument => argument.Walk()).OfType<NameNode>().Select(name => name.Name);
            string[] found = [.. Find(pattern, columns).Except(taken, StringComparer.OrdinalIgnoreCase)];
            matches.Add(new(pattern, found));
            arguments.AddRange(found.Select(name => new NameNode(name)));
        }

        var expanded = call with { Arguments = [.. arguments] };
        var count = Items(expanded).Length;
        return Needed(expanded) <= count ? expanded : throw new ExpressionException(
            $"{call} has only {Wording.Count(count, "item")}; lower {Least}", Least);
    }

    private static string[] Find(string pattern, IColumnNames columns)
    {
        if (pattern.Split('*').All(factor => columns.Has(factor) || OddNames.AsNumber(factor) is not null))
            throw new ExpressionException(
                $"* is a wildcard here; for a product write {pattern.Replace("*", " * ")}", pattern);
        var glob = new Term(false, TermKind.Glob, pattern);
        var source = pattern[..(pattern.IndexOf('.') + 1)];
        var qualified = columns.Columns.Select(name => source + name).Where(columns.Has);
        IEnumerable<string>[] choices =
        [
            columns.Columns.Where(glob.Matches),
            qualified.Where(glob.Matches),
            columns.Columns.Where(name => glob.Matches(name, ignoreCase: true)),
        ];
        var found = Array.Find(choices, names => names.Any()) ?? throw new ExpressionException(
            $"'{pattern}' matches no column; the columns are {Wording.Quoted(columns.Columns, 8)}", pattern);
        return [.. found.Distinct().Order(StringComparer.Ordinal)];
    }
}
