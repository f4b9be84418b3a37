using System.Text.Json;

namespace MtlSi.Spec;

/// <summary>The published JSON Schema, as embedded in the program. It refers to nothing outside itself.</summary>
internal static class SpecSchema
{
    public static string Text { get; } = ReadResource();

    public static SchemaNode Root { get; } = new(JsonElement.Parse(Text));

    private static string ReadResource()
    {
        using var reader = new StreamReader(
            typeof(SpecSchema).Assembly.GetManifestResourceStream("mtlsi.schema.json")!);
        return reader.ReadToEnd();
    }
}

/// <summary>One part of the schema.</summary>
internal sealed class SchemaNode(JsonElement element)
{
    public JsonElement Element => element;

    /// <summary>The choices of an anyOf, or else this node alone, with references followed.</summary>
    public SchemaNode[] Branches => [.. (this["anyOf"]?.List ?? [this]).Select(branch => branch.Resolved)];

    public string[] Types => [.. this["type"]?.List.Select(type => type.Element.ToString()) ?? []];

    public string[] Keys => [.. this["properties"]?.Element.EnumerateObject().Select(property => property.Name) ?? []];

    public string[] Choices => [.. this["enum"]?.List.Select(choice => choice.Element.ToString()) ?? []];

    public SchemaNode[] List =>
        element.ValueKind == JsonValueKind.Array
            ? [.. element.EnumerateArray().Select(item => new SchemaNode(item))]
            : [this];

    private SchemaNode Resolved =>
        this["$ref"] is { } target ? SpecSchema.Root["definitions"]![target.Element.ToString().Split('/')[^1]]! : this;

    public SchemaNode? this[string keyword] =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(keyword, out var value)
            ? new SchemaNode(value)
            : null;

    public double? Limit(string keyword) => this[keyword]?.Element.GetDouble();

    public SchemaNode? Branch(string type) => Array.Find(Branches, branch => branch.Types.Contains(type));

    /// <summary>The schema of a key's value, or null where the key is unknown.</summary>
    public SchemaNode? Member(string key) =>
        this["properties"]?[key]
            ?? (this["additionalProperties"] is { Element.ValueKind: JsonValueKind.Object } any ? any : null);
}
