namespace MtlSi.Engine.Storage;

/// <summary>Small helps with the file system.</summary>
internal static class Disk
{
    /// <summary>Whether the error comes from the file system: no space, no permission, no such file.</summary>
    public static bool Failed(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>For tidying, whose failure loses nothing.</summary>
    public static bool Attempt(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (Failed(error))
        {
            return false;
        }
    }

    /// <summary>The system's own words, without the name of a temporary file.</summary>
    public static string Reason(Exception error) =>
        error is UnauthorizedAccessException ? "Permission denied" : error.Message.Split(" : '")[0].TrimEnd('.');

    public static void CreatePrivateFolder(string path)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(path);
        else
            Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    /// <summary>The full path with every symbolic link followed, which is equal for two names of one file.</summary>
    public static string RealPath(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null
            ? entry.FullName
            : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
