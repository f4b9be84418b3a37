using System.Text.Json;
using System.Text.Json.Nodes;

namespace MtlSi.Spec;

/// <summary>Turns JSON into a spec's entries, and back.</summary>
internal static class JsonEntries
{
    /// <summary>Every entry gets the same <paramref name="place"/>, since JSON from a program has no lines.</summary>
    public static Entry Read(JsonElement json, Place place)
    {
        if (json.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array))
            return Scalar(json, place);
        var entry = new Entry(json.ValueKind == JsonValueKind.Object ? EntryKind.Map : EntryKind.List, place);
        if (entry.Kind == EntryKind.List)
        {
            entry.Children.AddRange(json.EnumerateArray().Select(item => Read(item, place)));
            return entry;
        }

        foreach (var property in json.EnumerateObject())
        {
            if (entry.Child(property.Name) is not null)
                throw new InputException($"{place}: '{property.Name}' is given twice; remove one");
            entry.Children.Add(Read(property.Value, place));
            entry.Children[^1].Key = property.Name;
        }

        return entry;
    }

    /// <summary>JSON that <see cref="YamlWriter"/> turns into the same entries.</summary>
    public static JsonNode Write(Entry entry) => entry.Kind switch
    {
        EntryKind.Map => new JsonObject(entry.Children.Where(child => !child.IsNull)
            .Select(child => KeyValuePair.Create(child.Key!, (JsonNode?)Write(child)))),
        EntryKind.List => new JsonArray([.. entry.Children.Select(Write)]),
        _ when !entry.IsQuoted && entry.Number is { } number && Words.Of(number) == entry.Text => number,
        _ when !entry.IsQuoted && entry.Text is "true" or "false" => entry.Text == "true",
        _ => entry.Text,
    };

    private static Entry Scalar(JsonElement json, Place place) => new(EntryKind.Scalar, place)
    {
        Text = json.ValueKind switch
        {
            JsonValueKind.String => json.GetString()!,
            JsonValueKind.Number when !json.TryGetInt64(out _) => Words.Of(json.GetDouble()),
            _ => json.GetRawText(),
        },
        IsQuoted = json.ValueKind == JsonValueKind.String,
    };
}
