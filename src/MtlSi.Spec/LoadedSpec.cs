namespace MtlSi.Spec;

internal sealed class LoadedSpec
{
    public required Specification Settings { get; init; }

    public required string Folder { get; init; }

    public required string Name { get; init; }

    public string FullPath(string relative) => Path.GetFullPath(relative, Folder);

    public string Locate(string path, string? near = null) => throw new NotImplementedException();

    public string ResolvedYaml() => throw new NotImplementedException();
}

internal sealed class Mistakes(LoadedSpec spec)
{
    public bool Any => throw new NotImplementedException();

    public void Add(string path, string message, string? near = null) => throw new NotImplementedException(spec.Name);

    public void ThrowIfAny() => throw new NotImplementedException();
}

internal static class SpecReader
{
    public static LoadedSpec Load(string file, IReadOnlyList<string>? overrides = null, Action<LoadedSpec>? checkData = null) =>
        throw new NotImplementedException();

    public static LoadedSpec Parse(string yaml, string file, IReadOnlyList<string>? overrides = null) => throw new NotImplementedException();
}

internal static class SpecSchema
{
    public static string Text => throw new NotImplementedException();
}
