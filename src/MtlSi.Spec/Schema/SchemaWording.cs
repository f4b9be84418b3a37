namespace MtlSi.Spec;

/// <summary>Says in plain words what the schema wants.</summary>
internal static class SchemaWording
{
    // Words of other tools that no edit distance would connect with ours.
    private static readonly (string Theirs, string Ours)[] Synonyms =
    [
        ("lambda", "penalty"), ("lambdas", "penalty"), ("outcomes", "tasks"), ("responses", "tasks"),
        ("targets", "tasks"),
        ("features", "predictors"), ("confounds", "covariates"), ("filter", "where"), ("path", "file"), ("sigma", "sd"),
        ("components", "pca"), ("n_components", "pca"), ("random_state", "seed"), ("na_values", "missing"),
        ("methods", "compare"),
        ("val", "validation"), ("valid", "validation"), ("preprocessing", "preprocess"), ("mem", "memory"),
        ("cpus", "cores"),
    ];

    /// <summary>The message, and the key that was probably meant.</summary>
    public static (string Message, string? Meant) UnknownKey(Entry entry, SchemaNode section, bool briefly)
    {
        var (key, keys) = (entry.Key!, section.Keys);
        var unknown = $"unknown key '{key}'";
        if (briefly)
            return (unknown, null);
        if (entry.IsNull && key.Split(':', '=') is [var name, _] && keys.Contains(name.Trim()))
            return ($"{unknown}; write a colon and a space after '{name.Trim()}'", null);
        var differsByPlural = keys.Contains(key + "s") || keys.Contains(key.TrimEnd('s'));
        if (Homes(SpecSchema.Root, "", key).MinBy(home => home.Length) is { } home && !differsByPlural)
        {
            var where = home == "" ? "at the top level, with no indentation" : $"under '{home}'";
            return ($"{unknown} here; it belongs {where}", null);
        }
        var meant = Wording.Nearest(key, keys)
            ?? Array.Find(Synonyms, pair => pair.Theirs == key && keys.Contains(pair.Ours)).Ours;
        return meant is null
            ? ($"{unknown}; the keys here are {Wording.List(keys, 30)}", null)
            : ($"{unknown}; did you mean '{meant}'?", meant);
    }

    public static string WrongValue(Entry entry, string name, SchemaNode schema)
    {
        var found = entry.Kind switch
        {
            EntryKind.Scalar => entry.Text == "" ? "empty" : entry.Number is null ? $"'{entry.Text}'" : entry.Text,
            EntryKind.List => entry.Children.Count == 0
                ? "an empty list"
                : $"a list of {Wording.Count(entry.Children.Count, "item")}",
            _ => entry.Children.Count == 0 ? "empty" : $"a mapping with the key '{entry.Children[0].Key}'",
        };
        var hint = entry.Kind != EntryKind.Scalar || entry.Number is not null ? ""
            : schema.Branch("object") is not null && entry.Text.Contains(':') ? "; write a space after the colon"
            : entry.Text.Split(',') is [var whole, var part] && (whole + part).All(char.IsAsciiDigit)
                ? "; write numbers with a decimal point and no commas"
            : Wording.DidYouMean(entry.Text, schema.Branches.SelectMany(branch => branch.Choices));
        return $"{name} {schema["errorMessage"]?.Element.ToString() ?? $"must be {Describe(schema)}"}, " +
            $"not {found}{hint}";
    }

    private static string Describe(SchemaNode schema)
    {
        var branches = schema.Branches;
        if (branches is [var one, { Types: ["array"] } list])
            return $"{Describe(one)}, or a list of them" +
                (list.Limit("maxItems") is { } most ? $" (at most {most:N0})" : "");
        if (branches.Length > 1)
            return string.Join(", or ", branches.Select(Describe));
        var only = branches[0];
        if (only.Choices is [.. var first, var last])
            return first.Length == 0 ? last : $"{string.Join(", ", first)} or {last}";
        return only.Types switch
        {
            ["object"] =>
                only.Keys is []
                    ? "a mapping of names to values"
                    : $"a mapping with keys such as {Wording.List(only.Keys.Take(3))}",
            ["boolean"] => "true or false",
            ["integer"] => $"a whole number from {only.Limit("minimum"):N0} to {only.Limit("maximum"):N0}",
            ["number"] => "a number " + Wording.List(Bounds(only)),
            ["number", "string"] => "a number or a formula",
            _ => "text",
        };
    }

    private static IEnumerable<string> Bounds(SchemaNode number)
    {
        (string Keyword, string Words)[] bounds =
        [
            ("minimum", "of at least"), ("exclusiveMinimum", "above"),
            ("maximum", "at most"), ("exclusiveMaximum", "below"),
        ];
        return bounds
            .Where(bound => number.Limit(bound.Keyword) is not null)
            .Select(bound => $"{bound.Words} {number.Limit(bound.Keyword)}");
    }

    // The sections in which the key would be right.
    private static IEnumerable<string> Homes(SchemaNode schema, string path, string key)
    {
        if (schema.Branch("object") is not { } section)
            return [];
        if (section.Keys is [])
            return Homes(section.Member("")!, $"{path}.NAME", key);
        return section.Keys.SelectMany(
            name => name == key ? [path] : Homes(section.Member(name)!, path == "" ? name : $"{path}.{name}", key));
    }
}
