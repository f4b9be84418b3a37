namespace MtlSi.Core;

/// <summary>Pieces of messages that every project needs.</summary>
internal static class Wording
{
    /// <summary>"1 row", "3 rows".</summary>
    public static string Count(long count, string singular, string? plural = null) =>
        FormattableString.Invariant($"{count:N0} {(count == 1 ? singular : plural ?? singular + "s")}");

    /// <summary>"a, b and c", or "a, b and 5 more" past <paramref name="most"/> items.</summary>
    public static string List(IEnumerable<string> items, int most = 10)
    {
        var all = items.ToList();
        return all.Count <= 1 ? string.Concat(all)
            : all.Count <= most ? $"{string.Join(", ", all[..^1])} and {all[^1]}"
            : $"{string.Join(", ", all[..most])} and {all.Count - most} more";
    }

    /// <summary>As <see cref="List"/>, with each item in single quotes.</summary>
    public static string Quoted(IEnumerable<string> names, int most = 10) =>
        List(names.Select(name => $"'{name}'"), most);

    /// <summary>"; did you mean 'x'?" for the candidate nearest to a misspelt word, if one is near.</summary>
    public static string DidYouMean(string word, IEnumerable<string> candidates, string otherwise = "") =>
        Nearest(word, candidates) is { } nearest ? $"; did you mean '{nearest}'?" : otherwise;

    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        string? best = null;
        var bound = Math.Clamp((word.Length + 1) / 3, 1, 4) + 1;
        var lower = word.ToLowerInvariant();
        foreach (var candidate in candidates)
        {
            if (Math.Abs(candidate.Length - word.Length) >= bound || candidate.Length > 200)
                continue;
            var distance = EditDistance(lower, candidate.ToLowerInvariant());
            if (distance < bound)
                (best, bound) = (candidate, distance);
        }

        return best;
    }

    // A swap of two neighbouring letters counts as one edit, since it is the commonest slip.
    private static int EditDistance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                        cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
