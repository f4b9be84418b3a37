using System.Text.Json;
using Parquet.Meta;
using Encoding = System.Text.Encoding;

namespace MtlSi.Data;

/// <summary>What Arrow, pandas and polars note in a Parquet file about a column, beyond its Parquet type.</summary>
internal sealed record ColumnNotes
{
    public bool IsCategorical { get; init; }

    public bool IsOrdered { get; init; }

    /// <summary>The levels in order, where the notes give them. Empty where they are to be sorted.</summary>
    public string[]? Levels { get; init; }

    /// <summary>Whether the values are codes that have labels in R.</summary>
    public bool HasValueLabels { get; init; }

    /// <summary>For a duration, how many of its units make a second.</summary>
    public long? DurationTicks { get; init; }

    public string? Zone { get; init; }

    /// <summary>Whether whole numbers stand for truth values.</summary>
    public bool IsBoolean { get; init; }

    /// <summary>The name of a type whose stored values are not its meaning.</summary>
    public string? UnreadType { get; init; }

    /// <summary>The notes by column name. Arrow's say all that those of pandas do.</summary>
    public static Dictionary<string, ColumnNotes> Read(FileMetaData footer)
    {
        string? Entry(string key) => footer.KeyValueMetadata?.Find(entry => entry.Key == key)?.Value;
        var notes = Entry("ARROW:schema") is { } arrow
            ? ArrowField.ReadSchema(Convert.FromBase64String(arrow)).Select(field => (field.Name, OfArrow(field)))
            : Entry("pandas") is { } pandas ? OfPandas(pandas) : [];
        return notes.DistinctBy(column => column.Item1).ToDictionary();
    }

    private static ColumnNotes OfArrow(ArrowField field)
    {
        var extension = field.Metadata.GetValueOrDefault("ARROW:extension:name");
        var details = field.Metadata.GetValueOrDefault("ARROW:extension:metadata", "");
        var type = extension == "arrow.r.vctrs" ? ClassInR(details) ?? extension : extension;
        var hasMissingCodes = details.Contains("\nna_values\n") || details.Contains("\nna_range\n");
        return new ColumnNotes
        {
            HasValueLabels = type is "haven_labelled" or "haven_labelled_spss",
            IsCategorical = field.IsDictionary,
            IsOrdered = field.IsOrdered,
            Levels = PolarsLevels(field.Metadata),
            DurationTicks = type == "Duration" ? 1 : field.DurationTicks,
            Zone = field.Zone,
            IsBoolean = type == "arrow.bool8",
            UnreadType = type switch
            {
                null => field.IntegerBits > 64 ? $"Int{field.IntegerBits}" : null,
                "arrow.bool8" or "arrow.uuid" or "arrow.json" => null,

                // R's labelled numbers are their codes, unless some of those stand for missing values.
                "haven_labelled_spss" when hasMissingCodes => type,
                "haven_labelled_spss" or "haven_labelled" or "labelled" or "AsIs" or "Duration" => null,
                _ => type,
            },
        };
    }

    // In R's serialization as text, the attribute's name is followed by four numbers and the first class.
    private static string? ClassInR(string serialized) =>
        serialized.LastIndexOf("\nclass\n", StringComparison.Ordinal) is >= 0 and var at
            ? serialized[(at + 1)..].Split('\n').ElementAtOrDefault(5)
            : null;

    // An Enum lists each level after its length in bytes and a semicolon. A Categorical has no order of its own.
    private static string[]? PolarsLevels(Dictionary<string, string> metadata)
    {
        string? Entry(string key) => metadata.GetValueOrDefault($"{key}2") ?? metadata.GetValueOrDefault(key);
        if (Entry("_PL_ENUM_VALUES") is not { } listed)
            return Entry("_PL_CATEGORICAL") is null ? null : [];
        List<string> levels = [];
        for (var rest = Encoding.UTF8.GetBytes(listed).AsSpan(); !rest.IsEmpty;)
        {
            var start = rest.IndexOf((byte)';') + 1;
            var length = int.Parse(rest[..(start - 1)]);
            levels.Add(Encoding.UTF8.GetString(rest.Slice(start, length)));
            rest = rest[(start + length)..];
        }

        return [.. levels];
    }

    // As fastparquet writes them. It stores a duration as a time of day, whose type has the unit.
    private static IEnumerable<(string, ColumnNotes)> OfPandas(string json) =>
        JsonElement.Parse(json).GetProperty("columns").EnumerateArray().Select(column =>
        {
            static string? Text(JsonElement owner, string key) =>
                owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(key, out var value)
                && value.ValueKind == JsonValueKind.String ? value.GetString() : null;
            var type = Text(column, "numpy_type") ?? "";
            var more = column.TryGetProperty("metadata", out var given) ? given : default;
            return (Text(column, "field_name") ?? Text(column, "name") ?? "", new ColumnNotes
            {
                IsCategorical = Text(column, "pandas_type") == "categorical",
                IsOrdered = more.ValueKind == JsonValueKind.Object && more.TryGetProperty("ordered", out var ordered)
                    && ordered.ValueKind == JsonValueKind.True,
                Zone = Text(more, "timezone"),
                DurationTicks = type switch
                {
                    "timedelta64[s]" => 1,
                    "timedelta64[ms]" => 1_000,
                    "timedelta64[us]" => 1_000_000,
                    "timedelta64[ns]" => 1_000_000_000,
                    _ => null,
                },
                UnreadType = type.StartsWith("period[", StringComparison.Ordinal) ? "pandas.period" : null,
            });
        });
}
