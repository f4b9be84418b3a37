namespace MtlSi.Engine.Storage;

/// <summary>
/// Writes a file aside and renames it, so that a reader, or a run after a crash, finds the whole of it or the old one.
/// </summary>
internal static class AtomicFile
{
    public const string Unfinished = ".part";

    public static void Write(string path, bool isPrivate, Action<Stream> write)
    {
        var aside = $"{path}.{Guid.NewGuid():N}{Unfinished}";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0 };
        if (isPrivate && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            using (var stream = new FileStream(aside, options))
                write(stream);
            File.Move(aside, path, overwrite: true);
        }
        catch
        {
            Disk.Attempt(() => File.Delete(aside));
            throw;
        }
    }
}
