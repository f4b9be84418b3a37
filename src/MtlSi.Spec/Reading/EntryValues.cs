namespace MtlSi.Spec;

/// <summary>Typed values of entries that the schema has passed.</summary>
internal static class EntryValues
{
    public static T? Choice<T>(this Entry? entry)
        where T : struct, Enum =>
        Enum.TryParse<T>(entry?.Text.Replace("-", ""), ignoreCase: true, out var choice) ? choice : null;

    public static int? Whole(this Entry? entry) => (int?)entry?.Number;

    /// <summary>The distinct values of a list, or of a lone value; null where the key is absent.</summary>
    public static T[]? Each<T>(this Entry? entry, Func<Entry, T> read) =>
        entry is null ? null : [.. entry.Items.Select(read).Distinct()];

    /// <summary>The sound entries of a mapping of the user's own names, sorted by name.</summary>
    public static IEnumerable<Entry> Named(this Entry? map) =>
        map?.Children.Where(child => !child.IsFaulty).OrderBy(child => child.Key, StringComparer.Ordinal)
            ?? Enumerable.Empty<Entry>();

    public static string? Path(this Entry? entry, MistakeList mistakes)
    {
        entry?.IsPath = true;
        if (entry is null || !entry.Text.Any(char.IsControl))
            return entry?.Text.Replace('\\', '/');
        mistakes.Reject(
            entry, "a backslash inside double quotes starts an escape; write paths with / or in single quotes");
        return null;
    }

    /// <summary>
    /// Reads an expression, or rejects the entry at the fault and gives the default of <typeparamref name="T"/>.
    /// </summary>
    public static T? Parsed<T>(this Entry? entry, MistakeList mistakes, Func<string, T> read)
    {
        if (entry is null)
            return default;
        try
        {
            return read(entry.Text.Trim());
        }
        catch (ExpressionException error)
        {
            entry.IsFaulty = true;
            mistakes.Add(entry.Inside(error.Near ?? entry.Text.Trim(), error.Offset), error.Message);
            return default;
        }
    }

    /// <summary>
    /// The name that matches exactly, or else the only one that does when case and outer spaces are ignored.
    /// </summary>
    public static string? Match(string name, IReadOnlyCollection<string> names)
    {
        if (names.Contains(name))
            return name;
        var alike = names.Where(other => other.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        return alike.ToList() is [var only] ? only : null;
    }

    public static string UnknownName(string kind, string name, IReadOnlyCollection<string> names)
    {
        var otherwise = $"; the {kind}s are {Wording.Quoted(names)}";
        var hint = name.Length > 1 ? Wording.DidYouMean(name, names, otherwise) : otherwise;
        return $"unknown {kind} '{name}'{hint}";
    }
}
