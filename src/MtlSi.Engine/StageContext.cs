namespace MtlSi.Engine;

/// <summary>What a running stage may know beside its settings and inputs.</summary>
/// <param name="SpecFolder">Where input files are found. It is not in the key, so it must not reach the output.</param>
/// <param name="Files">The input files of this stage and of every stage before it, sorted by path.</param>
/// <param name="Graph">This stage and every stage before it, each after its inputs.</param>
/// <param name="Locate">
/// Turns a key such as <c>selection.penalty</c> into <c>spec.yaml:7:3</c>. For errors only, never for output.
/// </param>
internal sealed record StageContext(
    string SpecFolder, InputFile[] Files, StageLink[] Graph, Func<string, string> Locate)
{
    /// <summary>The error for a mistake in a key of the spec, with its position.</summary>
    public InputException Mistake(string key, string message) => new($"{Locate(key)}: {message}");

    /// <summary>Runs <paramref name="work"/>, and gives a mistake that blames a key the position of that key.</summary>
    public T Locating<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (error.Key is { } key)
        {
            throw new InputException($"{Locate(key)}: {error.Message}", error);
        }
    }
}

/// <summary>
/// A file as the spec names it, with its length and the hash of its content; or a pattern, with those of all its files.
/// </summary>
internal sealed record InputFile(string Path, long Bytes, string Hash);

internal sealed record StageLink(string Name, string[] Inputs);
