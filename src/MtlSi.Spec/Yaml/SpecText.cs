using System.Text;

namespace MtlSi.Spec;

/// <summary>Reads a spec's text, however an editor saved it.</summary>
internal static class SpecText
{
    public const int MostBytes = 1 << 20;

    public static string Read(string file)
    {
        if (Directory.Exists(file))
            throw new InputException($"{file}: this is a folder; name a spec, a YAML file such as analysis.yaml");
        try
        {
            using var stream = File.OpenRead(file);
            var bytes = GC.AllocateUninitializedArray<byte>(MostBytes + 1);
            var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            if (length <= MostBytes)
                return Decode(bytes.AsSpan(0, length));
            throw new InputException(
                $"{file}: a spec may be at most 1 MiB; if this is data, write a spec for it with 'mtlsi init'");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{file}: no such file{Neighbour(file)}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{file}: the spec cannot be read: {error.Message}", error);
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ => StrayByteFallback.Utf8OrWestern.GetString(bytes),
    };

    /// <summary>
    /// Keeps every line and column. YAML refuses tabs, even on a blank line; where nothing is indented with spaces
    /// their meaning is plain, and they become spaces.
    /// </summary>
    public static string Normalize(string text)
    {
        static bool IsBlank(string line) => line.TrimStart() is "" or ['#', ..];
        var lines = text.TrimStart('\uFEFF').Replace("\r\n", "\n").Split('\r', '\n');
        var onlyTabs = !Array.Exists(lines, line => line.StartsWith(' ') && !IsBlank(line));
        return string.Join('\n', Array.ConvertAll(lines, line =>
            IsBlank(line) ? line.Replace('\t', ' ') : onlyTabs ? line.TrimStart('\t').PadLeft(line.Length) : line));
    }

    private static string Neighbour(string file)
    {
        var (folder, name) = (Path.GetDirectoryName(Path.GetFullPath(file)), Path.GetFileName(file));
        if (!Directory.Exists(folder))
            return "";
        var specs = Directory.EnumerateFiles(folder, "*.y*ml*", new EnumerationOptions())
            .Select(path => Path.GetFileName(path)).Order()
            .ToList();
        return specs.Find(other => Path.GetFileNameWithoutExtension(other) == name) is { } longer
            ? $"; did you mean '{longer}'?"
            : Wording.DidYouMean(name, specs);
    }
}
