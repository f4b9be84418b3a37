using System.Text.Json;

namespace MtlSi.Data;

/// <summary>One column of a frame, as its header describes it.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Label">A readable name, if it has one.</param>
/// <param name="IsIndex">Whether it holds the data frame's index or row names.</param>
/// <param name="Texts">For a column of text or categories, what each stored number stands for.</param>
/// <param name="IsCategorical">Whether the texts are declared levels, of which the first is the reference.</param>
internal sealed record FrameColumn(string Name, string? Label, bool IsIndex, string[]? Texts, bool IsCategorical)
{
    /// <summary>Since version 2.</summary>
    public ColumnTraits Traits { get; init; } = ColumnTraits.None;

    /// <summary>Such a column also has a refusal, which is all that an older reader sees.</summary>
    public SurvivalColumn? Survival { get; init; }
}

/// <summary>
/// A data frame as the Python and R packages write it: a line with the format's version, a line of JSON that describes
/// the columns, and then each column as little-endian doubles, with NaN for a missing value. A frame has the oldest
/// version that holds it.
/// </summary>
internal sealed record FrameFile(int Rows, FrameColumn[] Columns, NumericArray Cells)
{
    public static ReadOnlySpan<byte> Magic => "\0MTLSI FRAME "u8;

    public static FrameFile Read(FileContent content)
    {
        var file = content.File;
        var rest = content.Bytes.Span()[Magic.Length..];
        if (rest.Length < 2)
            throw file.Damaged("the header ends early");
        if (!rest.StartsWith("1\n"u8) && !rest.StartsWith("2\n"u8))
            throw file.Error("this frame is of a later format than this mtlsi reads; update mtlsi");
        var headerLength = rest[2..].IndexOf((byte)'\n');
        if (headerLength < 0)
            throw file.Damaged("the header ends early");

        var header = rest.Slice(2, headerLength).ToArray();
        var (rows, columns) = file.ReadWith("a frame", () => ReadHeader(header));
        if (rows <= 0 || columns.Length == 0)
            throw file.Error(
                $"the table has {Wording.Count(rows, "row")} and {Wording.Count(columns.Length, "column")}");
        Limits.CheckShape(file, rows, columns.Length);

        var data = content.Bytes.Slice(Magic.Length + 2 + headerLength + 1);
        var cells = new NumericArray(file, [rows, columns.Length], NumberType.Double, columnMajor: true, () => data);
        return new FrameFile(rows, columns, cells.Checked());
    }

    private static (int Rows, FrameColumn[] Columns) ReadHeader(byte[] json)
    {
        var header = JsonElement.Parse(json);
        var columns = header.GetProperty("columns").EnumerateArray().Select(ReadColumn);
        return (header.GetProperty("rows").GetInt32(), [.. columns]);
    }

    private static FrameColumn ReadColumn(JsonElement column)
    {
        var levels = Strings(column, "levels");
        return new FrameColumn(
            Name: Text(column.GetProperty("name")),
            Label: column.TryGetProperty("label", out var label) ? Text(label) : null,
            IsIndex: column.TryGetProperty("index", out var index) && index.GetBoolean(),
            Texts: levels ?? Strings(column, "texts"),
            IsCategorical: levels is not null)
        {
            Traits = ReadTraits(column, levels),
            Survival = Strings(column, "survival") is [var status, var time, .. var entry]
                ? new(Text(column.GetProperty("name")), status, time, entry.FirstOrDefault())
                : null,
        };
    }

    private static ColumnTraits ReadTraits(JsonElement column, string[]? levels)
    {
        var traits = new ColumnTraits
        {
            Unit = column.TryGetProperty("unit_seconds", out var unit) ? unit.GetDouble() : null,
            IsOrdered = column.TryGetProperty("ordered", out var ordered) && ordered.GetBoolean(),
            LevelCodes = Strings(column, "codes"),
            Refusal = column.TryGetProperty("refusal", out var refusal) ? Text(refusal) : null,
        };
        return traits.Unit is null or > 0 && (traits.LevelCodes is null || traits.LevelCodes.Length == levels?.Length)
            ? traits
            : throw new FormatException("a column's unit or codes do not fit it");
    }

    private static string[]? Strings(JsonElement column, string key) =>
        column.TryGetProperty(key, out var list) ? [.. list.EnumerateArray().Select(Text)] : null;

    private static string Text(JsonElement text) => Accents.AsCell((text.GetString() ?? "").Trim());
}
