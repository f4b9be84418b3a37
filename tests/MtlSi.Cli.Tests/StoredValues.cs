using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.VisualBasic.FileIO;

namespace MtlSi.Cli.Tests;

/// <summary>Finds what a result file has lost since it was stored. It may have gained keys, columns and rows.</summary>
internal static class StoredValues
{
    private const double Rounding = 1e-6;
    private const double NearZero = 1e-9;
    private const double SearchResolution = 0.02;

    /// <summary>Wording, times and versions. They must still be there, with values of the same kind.</summary>
    private static readonly string[] FreeKeys = ["message", "reason", "seconds", "spec", "libraries"];

    private static readonly string[] SearchedMethods = ["exact", "grouped"];

    public static void AssertKept(string storedPath, string currentPath)
    {
        var losses = Losses(Read(storedPath), Read(currentPath)).Take(10).ToList();
        Assert.True(losses.Count == 0, $"{Path.GetFileName(storedPath)}\n{string.Join('\n', losses)}");
    }

    private static JsonNode Read(string path) =>
        Path.GetExtension(path) == ".csv" ? ReadCsv(path) : JsonNode.Parse(File.ReadAllText(path));

    private static JsonObject ReadCsv(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","], TrimWhiteSpace = false };
        var header = parser.ReadFields();
        var rows = new JsonArray();
        while (parser.ReadFields() is { } cells)
            rows.Add(new JsonObject(header.Zip(cells, (column, cell) => KeyValuePair.Create(column, ReadCell(cell)))));
        return new JsonObject { ["header"] = JsonSerializer.SerializeToNode(header), ["rows"] = rows };
    }

    private static JsonNode ReadCell(string cell) =>
        double.TryParse(cell, out var number) && double.IsFinite(number) ? (JsonNode)number : cell;

    private static IEnumerable<string> Losses(JsonNode stored, JsonNode now) => (stored, now) switch
    {
        (JsonObject fields, JsonObject current) =>
            fields.SelectMany(field => LossesOfField(fields, field.Key, current)),
        (JsonArray items, JsonArray current) => LossesOfItems(items, current),
        _ when AreEqual(stored, now) => [],
        _ => [$"{stored?.GetPath()} was {stored ?? "null"}, and is {now ?? "null"}"],
    };

    private static IEnumerable<string> LossesOfField(JsonObject stored, string key, JsonObject now)
    {
        if (!now.ContainsKey(key))
            return [$"{stored.GetPath()}.{key} is gone"];
        var isFree = FreeKeys.Contains(key) || (key == "version" && stored.GetPath() == "$.provenance");
        if (isFree && stored[key]?.GetValueKind() == now[key]?.GetValueKind())
            return [];
        return IsSearched(stored) && IsWithinResolution(stored, key, now) ? [] : Losses(stored[key], now[key]);
    }

    /// <summary>
    /// The stored items must come in their order. New rows or names may lie between them, but no new numbers.
    /// </summary>
    private static IEnumerable<string> LossesOfItems(JsonArray stored, JsonArray now)
    {
        if (stored.Count == now.Count)
            return stored.Zip(now, Losses).SelectMany(losses => losses);
        if (stored.Any(IsNumber))
            return [$"{stored.GetPath()} had {stored.Count} numbers, and has {now.Count}"];
        var found = 0;
        foreach (var item in now)
        {
            if (found < stored.Count && !Losses(stored[found], item).Any())
                found++;
        }

        return found == stored.Count ? [] : [$"{stored.GetPath()}[{found}] is gone: {stored[found]?.ToJsonString()}"];
    }

    private static bool IsSearched(JsonObject row) =>
        SearchedMethods.Contains(row["method"]?.ToString()) || SearchedMethods.Contains(row["reference"]?.ToString());

    private static bool IsWithinResolution(JsonObject stored, string key, JsonObject now)
    {
        if (!IsNumber(stored[key]) || !IsNumber(now[key]))
            return false;
        var scale = key switch
        {
            "estimate" or "lower" or "upper" => (double)stored["ols_std_error"],
            "p_value" or "p_adjusted" or "length_ratio" => 1,
            "length" => 2,
            _ => 0,
        };
        return Math.Abs((double)stored[key] - (double)now[key]) <= SearchResolution * scale;
    }

    private static bool AreEqual(JsonNode stored, JsonNode now) => IsNumber(stored) && IsNumber(now)
        ? Math.Abs((double)stored - (double)now) <= (Rounding * Math.Abs((double)stored)) + NearZero
        : JsonNode.DeepEquals(stored, now);

    private static bool IsNumber(JsonNode node) => node?.GetValueKind() == JsonValueKind.Number;
}
