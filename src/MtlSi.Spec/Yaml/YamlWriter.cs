using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace MtlSi.Spec;

/// <summary>
/// Writes YAML as people write specs: short collections on one line, and quotes only where some reader could need them.
/// </summary>
internal static class YamlWriter
{
    private const int Width = 90;

    public static string Write(JsonObject root)
    {
        var yaml = new StringBuilder();
        WriteBlock(yaml, root, "");
        return yaml.ToString();
    }

    /// <summary>The text as one YAML scalar that reads back as that text, also inside { } and [ ].</summary>
    public static string Scalar(string text)
    {
        var isKeyword = text.ToLowerInvariant()
            is "null" or "true" or "false" or "yes" or "no" or "on" or "off" or "y" or "n";
        var isPlain = text is [var first, ..]
            && (char.IsLetter(first) || first == '_' || text.StartsWith("../", StringComparison.Ordinal))
            && text[^1] != ' '
            && text.All(c => char.IsLetterOrDigit(c) || " _./+-^()<>=*".Contains(c))
            && text.Count(c => c == '(') == text.Count(c => c == ')')
            && !isKeyword;
        if (isPlain)
            return text;
        static bool NeedsEscape(char c) =>
            char.IsControl(c) || c is '\u2028' or '\u2029' or '\u00A0' or '\uFEFF' or '\uFFFE' or '\uFFFF';
        static string Escaped(char c) => c switch
        {
            _ when NeedsEscape(c) => $"\\u{(int)c:X4}",
            '"' or '\\' => $"\\{c}",
            _ => c.ToString(),
        };
        return text.Any(NeedsEscape) ? $"\"{string.Concat(text.Select(Escaped))}\"" : YamlTraps.InQuotes(text);
    }

    private static void WriteBlock(StringBuilder yaml, JsonObject map, string indent)
    {
        foreach (var (key, value) in map)
        {
            var (head, flow) = ($"{indent}{Key(key)}:", Flow(value!));
            if (value is JsonValue || head.Length + flow.Length < Width)
                yaml.Append($"{head} {flow}\n");
            else if (value is JsonObject inner)
                WriteBlock(yaml.Append($"{head}\n"), inner, indent + "  ");
            else
                yaml.Append($"{head}\n")
                    .AppendJoin("", value!.AsArray().Select(item => $"{indent}  - {Flow(item!)}\n"));
        }
    }

    private static string Key(string key) => key == "n" ? key : Scalar(key);

    private static string Flow(JsonNode value) => value switch
    {
        JsonObject map => $"{{ {string.Join(", ", map.Select(entry => $"{Key(entry.Key)}: {Flow(entry.Value!)}"))} }}",
        JsonArray list => $"[{string.Join(", ", list.Select(item => Flow(item!)))}]",
        _ when value.GetValueKind() == JsonValueKind.String => Scalar(value.GetValue<string>()),
        _ => value.AsValue().TryGetValue(out double number) ? Words.Of(number) : value.ToJsonString(),
    };
}
