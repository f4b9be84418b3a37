using System.Text;
using MtlSi.Engine;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Storage;

namespace MtlSi.Pipeline.Running.Locking;

/// <summary>Recognises files whose line ends were rewritten, as Git does on Windows.</summary>
internal static class LineEnds
{
    /// <summary>Files are rewritten in memory. One larger than this is not kept in Git.</summary>
    private const long LargestFile = 256 << 20;

    /// <summary>Whether the files, with all their line ends of the other kind, are the locked ones.</summary>
    public static bool AreAllThatDiffers(InputFile locked, HashedFile[] files)
    {
        var growth = files.Sum(file => file.Bytes) - locked.Bytes;
        if (growth == 0 || files.Any(file => file.Bytes > LargestFile))
            return false;
        var lockedEnd = growth > 0 ? "\n" : "\r\n";
        return HashedFile.Summarize(locked.Path, Array.ConvertAll(files, file => Rewrite(file, lockedEnd))) == locked;
    }

    private static HashedFile Rewrite(HashedFile file, string lineEnd)
    {
        // Latin-1 keeps every byte as it is, whatever the file's own encoding.
        var text = "";
        Disk.Attempt(() => text = Encoding.Latin1.GetString(File.ReadAllBytes(file.FullPath)));
        var bytes = Encoding.Latin1.GetBytes(text.Replace("\r\n", "\n").Replace("\n", lineEnd));
        return file with { Bytes = bytes.Length, Hash = Hashes.OfContent(bytes) };
    }
}
