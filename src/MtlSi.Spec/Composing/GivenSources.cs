namespace MtlSi.Spec;

/// <summary>Lays the data that a caller gives over a spec's own <c>data</c>, whose other settings stay.</summary>
internal static class GivenSources
{
    /// <summary>What says where a source's old file is, or which part of it to read.</summary>
    private static readonly string[] KeysOfTheFile = ["file", "files", "variable", "sheet"];

    public static void Apply(Entry root, Entry given)
    {
        given.Key = "data";
        if (root["data"] is not { IsNull: false })
        {
            root.Children.RemoveAll(child => child.Key == "data");
            root.Children.Insert(root.Children.FindIndex(child => child.Key == "version") + 1, given);
            return;
        }

        DataSection.NameLoneSource(root);
        var own = root["data"]!;
        if (IsLone(given))
            ApplyLone(root, own, given);
        else
            given.Children.ForEach(source => ApplyNamed(own, source));
    }

    /// <summary>Whether an entry is one source, and not a mapping of named ones.</summary>
    public static bool IsLone(Entry data) =>
        data.Kind != EntryKind.Map || (data["file"] ?? data["files"]) is { Kind: EntryKind.Scalar };

    private static void ApplyLone(Entry root, Entry own, Entry given)
    {
        // A lone source that leaves its file to the caller, such as { id: subject }.
        var sourceKeys = SpecSchema.Root["definitions"]!["source"]!.Keys;
        if (own.Children.TrueForAll(child => sourceKeys.Contains(child.Key)))
        {
            root.Replace(own, Merged(own, given));
        }
        else if (own.Children is [var only])
        {
            own.Replace(only, Merged(only, given));
        }
        else
        {
            throw new InputException($"{own.Head}: the spec has the sources {Wording.Quoted(Names(own))}, "
                + "so the data must be given by name");
        }
    }

    private static void ApplyNamed(Entry own, Entry given)
    {
        if (own.Child(given.Key!) is { } source)
        {
            own.Replace(source, Merged(source, given));
            return;
        }

        // Beside a source that has its file, a new name is more likely a slip than a further source.
        var names = Names(own);
        if (own.Children.Exists(other => other.Start.Origin != given.Start.Origin && HasOwnFile(other, given)))
        {
            throw new InputException($"{own.Head}: the spec has no source '{given.Key}'; "
                + $"its sources are {Wording.Quoted(names)}{Wording.DidYouMean(given.Key!, names)}");
        }

        own.Children.Add(given);
    }

    private static bool HasOwnFile(Entry source, Entry given) => source.Kind == EntryKind.Scalar
        ? !source.IsNull
        : (source["file"] ?? source["files"]) is { } file && file.Start.Origin != given.Start.Origin;

    private static string[] Names(Entry data) => [.. data.Children.Select(source => source.Key!)];

    private static Entry Merged(Entry own, Entry given)
    {
        if (own.Kind != EntryKind.Map)
        {
            given.Key = own.Key;
            return given;
        }

        var isPattern = given.Text.Contains("{id}", StringComparison.Ordinal);
        var keys = given.Kind == EntryKind.Map ? given : given.WrappedAs(isPattern ? "files" : "file");
        if (IsLone(keys))
            own.Children.RemoveAll(child => KeysOfTheFile.Contains(child.Key));
        Overlay(own, keys);
        return own;
    }

    private static void Overlay(Entry own, Entry given)
    {
        foreach (var value in given.Children)
        {
            if (own.Child(value.Key!) is not { } old)
                own.Children.Add(value);
            else if (old.Kind == EntryKind.Map && value.Kind == EntryKind.Map)
                Overlay(old, value);
            else
                own.Replace(old, value);
        }
    }
}
