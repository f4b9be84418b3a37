namespace MtlSi.Spec;

/// <summary>Applies <c>--set key.path=value</c> to the entries, before anything is checked.</summary>
internal static class Overrides
{
    public static void Apply(Entry root, string assignment, int order, MistakeList mistakes)
    {
        var parts = assignment.Split('=', 2);
        var origin = new Origin(
            $"--set {assignment.ReplaceLineEndings(" ")}", SpecText.Normalize(parts[^1]).Trim(), order);
        var flag = new Place(origin, 0);
        var steps = parts[0].Trim().Replace("]", "").Split('.', '[');
        if (parts.Length < 2 || steps.Contains("") || steps.Length > YamlTree.MostDepth)
        {
            mistakes.Add(flag, "expected key.path=value, such as inference.level=0.95");
            return;
        }

        if (ReadValue(origin, mistakes) is not { } value)
            return;
        var parent = root;
        for (var i = 0; i < steps.Length; i++)
        {
            var old = parent.Kind == EntryKind.Map ? parent.Child(steps[i])
                : int.TryParse(steps[i], out var index) ? parent.Children.ElementAtOrDefault(index) : null;
            if (old is null && parent.Kind == EntryKind.List)
            {
                mistakes.Add(
                    flag,
                    $"'{steps[i - 1]}' is a list of {Wording.Count(parent.Children.Count, "item")}, counted from 0, " +
                    $"and has no '{steps[i]}'");
                return;
            }

            var entry = i == steps.Length - 1 ? value : Opened(old, steps[0], i, flag);
            if (entry != old)
            {
                (entry.Key, entry.Head) = (parent.Kind == EntryKind.Map ? steps[i] : null, flag);
                if (old is null)
                    parent.Children.Add(entry);
                else
                    parent.Replace(old, entry);
            }

            parent = entry;
        }
    }

    // The shell has taken the quotes that a glob or a backtick would need, so a lone value that YAML refuses is text.
    private static Entry? ReadValue(Origin origin, MistakeList mistakes)
    {
        if (origin.Text.StartsWith('[') || origin.Text.StartsWith('{'))
            return YamlTree.Read(origin, mistakes);
        var length = origin.Text.Length;
        if (YamlTree.Read(origin, new MistakeList()) is { Kind: EntryKind.Scalar } scalar && scalar.End == length)
            return scalar;
        return new(EntryKind.Scalar, new Place(origin, 0)) { Text = origin.Text, End = length, IsQuoted = length > 0 };
    }

    // A source given as a path, or a task as a column, keeps that meaning when it gains a key.
    private static Entry Opened(Entry? old, string section, int depth, Place flag) =>
        old is { Kind: not EntryKind.Scalar } ? old
        : old is { IsNull: false } && (section == "data" || (section == "tasks" && depth == 1))
            ? new Entry(EntryKind.Scalar, old.Start) { Text = old.Text, End = old.End, IsQuoted = true }
                .WrappedAs(section == "data" ? "file" : "response")
            : new Entry(EntryKind.Map, flag);
}
