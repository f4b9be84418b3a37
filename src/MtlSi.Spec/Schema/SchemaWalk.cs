using System.Text.RegularExpressions;

namespace MtlSi.Spec;

/// <summary>
/// Gives each entry the JSON type that its place in the schema wants, and notices on the way whether the spec is
/// plainly valid. Starting the schema validator takes longer than a small analysis does, so it is kept for specs in
/// doubt.
/// </summary>
internal sealed class SchemaWalk
{
    private readonly Dictionary<Entry, (SchemaNode Schema, string Name)> visited = [];

    public SchemaWalk(Entry root) => IsPlainlyValid = Visit(root, SpecSchema.Root, "the spec");

    public bool IsPlainlyValid { get; }

    public SchemaNode? SchemaOf(Entry entry) => visited.TryGetValue(entry, out var found) ? found.Schema : null;

    /// <summary>What a message calls the value: 'level', or each item of 'formats'.</summary>
    public string NameOf(Entry entry) => visited[entry].Name;

    /// <summary>
    /// A double, a bool or a string. Where only a number or a truth value fits, quotes around one are forgiven.
    /// </summary>
    public static object ValueOf(Entry scalar, SchemaNode? schema)
    {
        var types = schema?.Branches.SelectMany(branch => branch.Types).ToList() ?? [];
        var takesAnyText = schema?.Branches.Any(one => one.Types.Contains("string") && one.Choices is []) == true;
        return scalar.Number is { } number && (types.Contains("number") || types.Contains("integer")) ? number
            : scalar.Truth is { } truth && types.Contains("boolean") && !takesAnyText ? truth
            : scalar.Text;
    }

    private bool Visit(Entry entry, SchemaNode schema, string name)
    {
        visited[entry] = (schema, name);
        if (entry.Kind == EntryKind.Scalar)
            return ValueOf(entry, schema) is var value && Array.Exists(schema.Branches, branch => Fits(value, branch));
        if (schema.Branch(entry.Kind == EntryKind.Map ? "object" : "array") is not { } branch)
            return false;

        // Where the schema allows null, the user means the word, as in the genotype null.
        foreach (var child in entry.Children.Where(child => child is { IsNull: true, Text: not "" }))
        {
            var wanted = child.Key is null ? branch["items"] : branch.Member(child.Key);
            child.IsQuoted = wanted?.Branch("null") is not null;
        }

        // A key with no value, or with null, takes its default.
        entry.Children.RemoveAll(child => child is { Key: not null, IsNull: true }
            && (branch["properties"]?[child.Key] is not null
                || (child.Text != "" && branch.Member(child.Key) is not null)));
        var count = entry.Children.Count;
        var isTooShort = count < branch.Limit("minItems") || count < branch.Limit("minProperties");
        var isTooLong = count > branch.Limit("maxItems");
        var hasRequired = branch["required"]?.List.All(key => entry.Child(key.Element.ToString()) is not null) ?? true;
        var valid = !isTooShort && !isTooLong && hasRequired;
        foreach (var child in entry.Children)
        {
            valid &= child.Key is null
                ? Visit(child, branch["items"]!, $"each item of {name}")
                : branch.Member(child.Key) is { } member && Visit(child, member, $"'{child.Key}'");
        }

        return valid;
    }

    private static bool Fits(object value, SchemaNode schema) => value switch
    {
        bool => schema.Types.Contains("boolean"),
        double x =>
            (schema.Types.Contains("number")
                || (schema.Types.Contains("integer") && double.IsInteger(x) && Math.Abs(x) < 1e18))
            && IsInRange(Math.Abs(x) < 1 ? (double)(decimal)x : x, schema)
            && (schema.Choices is [] || schema.Choices.Contains(Words.Of(x))),
        _ => value is string text && schema.Types.Contains("string") && !(text.Length < schema.Limit("minLength"))
            && (schema.Choices is [] || schema.Choices.Contains(text))
            && (schema["pattern"] is not { } pattern || Matches(text, pattern.Element.ToString())),
    };

    // The validator compares in decimals, to which 1e-300 is 0; the caller rounds as it does.
    private static bool IsInRange(double x, SchemaNode schema)
    {
        var isBelow = x < schema.Limit("minimum") || x <= schema.Limit("exclusiveMinimum");
        var isAbove = x > schema.Limit("maximum") || x >= schema.Limit("exclusiveMaximum");
        return !isBelow && !isAbove;
    }

    private static bool Matches(string text, string pattern) => Regex.IsMatch(text, pattern);
}
