using System.Diagnostics;
using System.Text;

namespace MtlSi.Engine.Publishing;

/// <summary>
/// The list, in a results folder, of the files that the tool wrote there, with their hashes. Holding it open keeps
/// other runs out, and the system lets go of it when a process dies, so no lock can go stale.
/// </summary>
internal sealed class Manifest : IDisposable
{
    public const string FileName = ".mtlsi-files";

    /// <summary>In place of the hash of a file that differs at every run.</summary>
    public const string AnyContent = "*";

    private const string Heading =
        "# Files that mtlsi wrote here and may replace; it leaves all others alone. Format 1.\n";
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly FileStream file;

    public Manifest(string folder)
    {
        file = OpenAlone(Path.Combine(folder, FileName));
        using var reader = new StreamReader(file, leaveOpen: true);
        Hashes = reader.ReadToEnd().Split(['\r', '\n']).Select(line => line.Split(' ', 2))
            .Where(line => line is [not "#", var name] && IsInside(name)).ToLookup(line => line[1], line => line[0]);
    }

    /// <summary>
    /// The hashes that each name had when the list was opened. After an interrupted run a name may have two.
    /// </summary>
    public ILookup<string, string> Hashes { get; }

    public static bool IsInside(string name) =>
        !Path.IsPathRooted(name) && !name.Any(char.IsControl)
            && !name.Split('/', '\\').Any(part => part is "" or "." or "..");

    public bool Lists(string name, string hash) => Hashes[name].Any(listed => listed == hash || listed == AnyContent);

    /// <summary>
    /// Claims files before they are moved in, so that they are known as ours whenever the process dies.
    /// </summary>
    public void Add(IEnumerable<KeyValuePair<string, string>> hashes)
    {
        file.Seek(0, SeekOrigin.End);
        file.Write(Encoding.UTF8.GetBytes("\n" + Lines(hashes)));
    }

    public void Replace(IEnumerable<KeyValuePair<string, string>> hashes)
    {
        file.Position = 0;
        file.Write(Encoding.UTF8.GetBytes(Heading + Lines(hashes)));
        file.SetLength(file.Position);
    }

    public void Dispose() => file.Dispose();

    private static string Lines(IEnumerable<KeyValuePair<string, string>> hashes) =>
        string.Concat(
            hashes.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => $"{pair.Value} {pair.Key}\n"));

    private static FileStream OpenAlone(string path)
    {
        // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
        static bool IsInUse(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(10))
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            }
            catch (IOException error) when (IsInUse(error) && clock.Elapsed < Patience)
            {
                Work.ThrowIfCancelled();
            }
        }
    }
}
