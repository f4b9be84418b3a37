namespace MtlSi.Data;

/// <summary>What a file says of a column's meaning, beyond its cells.</summary>
internal sealed record ColumnTraits
{
    public static ColumnTraits None { get; } = new();

    /// <summary>For durations, the seconds in one of their units.</summary>
    public double? Unit { get; init; }

    /// <summary>Whether the declared levels run from the lowest up.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>Ordered categories from the lowest up, even where they are otherwise read as text.</summary>
    public string[]? Order { get; init; }

    /// <summary>The code of each declared level, where the levels are the labels of codes.</summary>
    public string[]? LevelCodes { get; init; }

    /// <summary>Why a package passed no values, which is an error only if they are needed.</summary>
    public string? Refusal { get; init; }

    /// <summary>The levels that are missing, since a spec lists them or their codes.</summary>
    public HashSet<string> MissingAmong(string[] levels, string[] missing)
    {
        var words = Array.ConvertAll(missing, code => Accents.AsCell(code.Trim()));
        var numbers = CellReader.NumericCodes(missing);
        bool IsListed(string text) => words.Contains(text, StringComparer.OrdinalIgnoreCase)
            || CellReader.NumericCodes([text]).Intersect(numbers).Any();
        return [.. levels.Where((level, i) => IsListed(level) || (LevelCodes is { } codes && IsListed(codes[i])))];
    }
}
