using System.Diagnostics.CodeAnalysis;
using Microsoft.Win32.SafeHandles;

namespace MtlSi.Engine.Storage;

internal enum FileState
{
    Missing,
    Damaged,
    Intact,
}

/// <summary>
/// One value in a private file: a label, the value, and a hash of both. The label holds the file's own name and the
/// type's fingerprint, so that a file that is cut short, altered, renamed or written by another release is never read
/// as a value.
/// </summary>
internal static class StoredFile
{
    private const int HashBytes = 16;

    public static void Write(string path, Type type, object? value) => AtomicFile.Write(path, isPrivate: true, stream =>
    {
        var writer = new ValueWriter(stream);
        writer.WriteText(Label(path, type));
        writer.Write(Shape.Of(type), value);
        writer.Finish();
    });

    public static FileState Check(string path, Type type) => Open(path, type, _ => { });

    public static bool TryRead(string path, Type type, out object? value)
    {
        object? read = null;
        var state = Open(path, type, reader => read = reader.Read(Shape.Of(type)));
        value = read;
        return state == FileState.Intact;
    }

    public static bool TryRead<T>(string path, [NotNullWhen(true)] out T? value)
        where T : class
    {
        value = TryRead(path, typeof(T), out var read) ? (T?)read : null;
        return value is not null;
    }

    private static string Label(string path, Type type) =>
        $"mtlsi 1 {Path.GetFileName(path)} {Shape.Of(type).Fingerprint}";

    private static FileState Open(string path, Type type, Action<ValueReader> read)
    {
        if (!File.Exists(path))
            return FileState.Missing;
        try
        {
            using var file = Hashes.OpenShared(path);
            if (!EndsWithItsHash(file))
                return FileState.Damaged;

            // On Windows, reading the hash has moved the file's position.
            using var stream = new FileStream(file, FileAccess.Read, 1 << 16);
            stream.Position = 0;
            var reader = new ValueReader(stream);
            if (reader.ReadText() != Label(path, type))
                return FileState.Damaged;
            read(reader);
            return FileState.Intact;
        }
        catch (Exception error) when (error is InvalidDataException || Disk.Failed(error))
        {
            return FileState.Damaged;
        }
    }

    private static bool EndsWithItsHash(SafeFileHandle file)
    {
        var length = RandomAccess.GetLength(file) - HashBytes;
        Span<byte> stored = stackalloc byte[HashBytes];
        return length > 0 && RandomAccess.Read(file, stored, length) == HashBytes
            && stored.SequenceEqual(Hashes.OfRange(file, 0, length));
    }
}
