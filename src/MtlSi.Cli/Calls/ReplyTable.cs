using System.Globalization;
using System.Text.Json.Nodes;
using MtlSi.Data;

namespace MtlSi.Cli.Calls;

/// <summary>
/// A CSV file of the results as typed columns. A package's own CSV reader would take a task called 007 for a number
/// and one called NA for a gap, and R's does not read every number to the last bit.
/// </summary>
internal static class ReplyTable
{
    /// <summary>
    /// The columns that hold the user's names, which may look like anything, or text that may be absent.
    /// </summary>
    private static readonly string[] TextColumns =
    [
        "task", "task_a", "task_b", "predictor", "contrast", "column", "region_a", "region_b", "network_a", "network_b",
        "source", "group", "id", "method", "reference", "expression", "reason", "verdict", "event",
    ];

    public static JsonObject Of(string file, byte[] csv)
    {
        var name = Path.GetFileNameWithoutExtension(file);
        var rows = Rows(csv);
        var columns = rows[0].Select((heading, j) =>
        {
            var isText = name == "draws" ? j == 0 : name == "rows" || TextColumns.Contains(heading);
            return Column(heading, [.. rows.Skip(1).Select(row => row[j])], isText);
        });
        return new JsonObject { ["name"] = name, ["columns"] = new JsonArray([.. columns]) };
    }

    private static List<string[]> Rows(byte[] csv)
    {
        const byte Comma = (byte)',';
        var text = Bytes.Of(csv);
        return [.. Records.Of(text, Comma).Select(record => Fields.Split(record.In(text), Comma))];
    }

    private static JsonObject Column(string heading, string[] cells, bool isText)
    {
        var filled = Array.FindAll(cells, cell => cell != "");
        var type = isText ? "text"
            : Array.TrueForAll(filled, cell => Number(cell) is not null) ? "number"
            : Array.TrueForAll(filled, cell => cell is "true" or "false") ? "truth"
            : "text";
        var values = cells.Select(cell => cell == "" ? null
            : type == "number" ? Number(cell)
            : type == "truth" ? JsonValue.Create(cell == "true")
            : JsonValue.Create(SpreadsheetGuard.Restore(cell)));
        return new JsonObject
        {
            ["name"] = SpreadsheetGuard.Restore(heading),
            ["type"] = type,
            ["values"] = new JsonArray([.. values]),
        };
    }

    // JSON has no infinite number, and both languages read these words as one.
    private static JsonValue? Number(string cell) => cell is "Inf" or "-Inf" ? JsonValue.Create(cell)
        : double.TryParse(cell, NumberStyles.Float, null, out var number) && double.IsFinite(number)
            ? JsonValue.Create(number)
            : null;
}
