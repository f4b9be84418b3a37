using System.Runtime.InteropServices;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Publishing;

/// <summary>
/// Makes many renames in a folder look like one. A copy made of hard links stands under the folder's name while the
/// folder itself is changed out of sight, and then the two are swapped back. The folder keeps its identity, so a shell
/// that is inside it stays there.
/// </summary>
internal static partial class StandIn
{
    private const int CurrentFolder = -100;
    private const uint Exchange = 2;

    /// <summary>
    /// Calls <paramref name="change"/> with the folder's path, which is its usual one where the system cannot swap
    /// folders.
    /// </summary>
    /// <param name="folder">A real path.</param>
    /// <param name="names">Every file that is to be seen meanwhile.</param>
    /// <param name="change">Changes the folder.</param>
    public static void While(string folder, string[] names, Action<string> change)
    {
        var hidden = HiddenPath(folder);
        if (!OperatingSystem.IsLinux() || Path.Exists(hidden))
        {
            change(folder);
            return;
        }

        var swapped = Disk.Attempt(() => LinkAll(folder, hidden, names)) && Swap(folder, hidden);
        try
        {
            change(swapped ? hidden : folder);
        }
        finally
        {
            if (swapped && !Swap(folder, hidden))
                ThrowLastError();
            Disk.Attempt(() => Discard(hidden, names.Contains));
        }
    }

    /// <summary>
    /// Removes what a killed run left beside the folder: files of ours, and second names of files that the folder has.
    /// </summary>
    public static void Recover(string folder, Manifest manifest, string staging)
    {
        var hidden = HiddenPath(folder);
        Disk.Attempt(() => Discard(hidden, name =>
        {
            if (name == Manifest.FileName || name.StartsWith(staging + "/", StringComparison.Ordinal))
                return true;
            var (hash, twin) = (Hashes.OfFile(Path.Combine(hidden, name)), Path.Combine(folder, name));
            return manifest.Lists(name, hash) || (File.Exists(twin) && Hashes.OfFile(twin) == hash);
        }));
    }

    private static string HiddenPath(string folder) =>
        Path.Combine(Path.GetDirectoryName(folder) ?? folder, $".{Path.GetFileName(folder)}.mtlsi-swap");

    private static void LinkAll(string folder, string hidden, string[] names)
    {
        Disk.CreatePrivateFolder(hidden);
        foreach (var name in names)
        {
            var link = Path.Combine(hidden, name);
            Directory.CreateDirectory(Path.GetDirectoryName(link)!);
            if (Link(Path.Combine(folder, name), link) != 0)
                ThrowLastError();
        }

        if (OperatingSystem.IsLinux())
            File.SetUnixFileMode(hidden, File.GetUnixFileMode(folder));
    }

    private static void Discard(string hidden, Func<string, bool> isSpare)
    {
        if (!Directory.Exists(hidden))
            return;
        var everything =
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        var hiddenFiles = Directory.GetFiles(hidden, "*", everything);
        foreach (var file in hiddenFiles.Where(file => isSpare(Path.GetRelativePath(hidden, file))))
            File.Delete(file);
        var hiddenFolders = Directory.GetDirectories(hidden, "*", everything).Append(hidden);
        foreach (var empty in hiddenFolders.OrderByDescending(path => path.Length))
            Directory.Delete(empty);
    }

    private static bool Swap(string a, string b)
    {
        try
        {
            return Rename(CurrentFolder, a, CurrentFolder, b, Exchange) == 0;
        }
        catch (EntryPointNotFoundException)
        {
            return false;
        }
    }

    private static void ThrowLastError() => throw new IOException(Marshal.GetLastPInvokeErrorMessage());

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Link(string existing, string name);

    [LibraryImport("libc", EntryPoint = "renameat2", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Rename(int fromFolder, string from, int toFolder, string to, uint flags);
}
