namespace MtlSi.Data;

/// <summary>A file to read.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Name">What messages call it: the path as the user wrote it.</param>
internal sealed record DataFile(string Path, string Name)
{
    /// <summary>How its text is read if it is not Unicode.</summary>
    public System.Text.Encoding? CodePage { get; init; }

    public static DataFile In(string folder, string name, System.Text.Encoding? codePage = null) =>
        new(System.IO.Path.GetFullPath(name, folder), name) { CodePage = codePage };

    /// <summary>The extension in lower case, ignoring a final .gz.</summary>
    public string Extension => System.IO.Path.GetExtension(IsNamedGzip ? Path[..^3] : Path).ToLowerInvariant();

    public bool IsNamedGzip => Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    public InputException Error(string message) => new($"{Name}: {message}");

    public InputException Error(long line, string message) => new($"{Name}:{line}: {message}");

    public InputException Damaged(string detail) =>
        Error($"{detail}; the file is cut short or damaged, so copy or export it again");

    /// <summary>Runs another library's reader, which fails in many ways on a file that is not sound.</summary>
    public T ReadWith<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is NotSupportedException or NotImplementedException)
        {
            throw Error($"uses a feature that is not read in {format} ({Excerpt.Of(error.Message.TrimEnd('.'), 120)}); "
                + "export it with its writer's default settings, or in another format");
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw Error($"cannot be read as {format} ({Excerpt.Of(error.Message.TrimEnd('.'), 120)}); "
                + "it may be cut short or damaged, so copy it again, or export it in another format");
        }
    }
}
