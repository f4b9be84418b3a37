using System.Collections.Concurrent;
using System.IO.MemoryMappedFiles;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MtlSi.Data;

/// <summary>A run of bytes that may be longer than an array: in memory, or a mapped file.</summary>
internal sealed unsafe class Bytes
{
    private const long SmallestMapped = 16 << 20;

    // A file is mapped once and for the life of the process, so that no span can outlive its pages.
    private static readonly
        ConcurrentDictionary<(string, long, DateTime, DateTime), Lazy<(IDisposable View, nint Start)>> Mapped = new();

    [ThreadStatic]
    private static byte[]? reused;

    private readonly Array? array;
    private readonly long start;

    private Bytes(Array? array, long start, long length) => (this.array, this.start, Length) = (array, start, length);

    public long Length { get; }

    /// <summary>The first byte. The caller keeps within <see cref="Length"/>.</summary>
    public ref byte First => ref array is null ? ref *(byte*)start
        : ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)start);

    public static Bytes Of<T>(T[] values)
        where T : unmanaged => new(values, 0, (long)values.Length * sizeof(T));

    public static Bytes Allocate(long length) =>
        new(Numerics.Kernels.LargePages.Allocate<long>((int)((length + 7) / 8), cleared: false), 0, length);

    /// <summary>
    /// The content of a file; a large one is mapped. That of <paramref name="oneOfMany"/> lasts until this thread reads
    /// the next.
    /// </summary>
    public static Bytes Read(DataFile file, bool oneOfMany = false)
    {
        try
        {
            var info = new FileInfo(file.Path);
            info = info.LinkTarget is null ? info : (FileInfo)info.ResolveLinkTarget(returnFinalTarget: true)!;
            if (!info.Exists)
                throw MissingFile.Error(file);
            if (info.Length == 0)
                throw file.Error("the file is empty; copy or export it again");
            if (oneOfMany && info.Length < 1 << 30)
                return ReadReusing(info);
            if (info.Length < SmallestMapped)
                return Of(File.ReadAllBytes(file.Path));
            var key = (info.FullName, info.Length, info.LastWriteTimeUtc, info.CreationTimeUtc);
            return new Bytes(null, Mapped.GetOrAdd(key, _ => new(() => Map(info))).Value.Start, info.Length);
        }
        catch (FileNotFoundException)
        {
            throw MissingFile.Error(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (Directory.Exists(file.Path) || !Directory.Exists(Path.GetDirectoryName(file.Path)))
                throw MissingFile.Error(file);
            var reason = error.Message.TrimEnd('.');
            throw file.Error($"cannot be opened ({reason}); check its permissions, and close it in other programs");
        }
    }

    public Bytes Slice(long offset) => Slice(offset, Length - offset);

    public Bytes Slice(long offset, long length) => offset >= 0 && length >= 0 && offset <= Length - length
        ? new Bytes(array, start + offset, length)
        : throw new ArgumentOutOfRangeException(nameof(length));

    /// <summary>The bytes from <paramref name="offset"/> on, up to <paramref name="most"/> of them.</summary>
    public Span<byte> Span(long offset = 0, long most = int.MaxValue) => (ulong)offset <= (ulong)Length
        ? MemoryMarshal.CreateSpan(
            ref Unsafe.Add(ref First, (nint)offset), (int)Math.Clamp(Length - offset, 0, Math.Min(most, int.MaxValue)))
        : throw new ArgumentOutOfRangeException(nameof(offset));

    public Stream AsStream(byte[]? followedBy = null) => new BytesStream(this, followedBy ?? []);

    private static Bytes ReadReusing(FileInfo file)
    {
        if (!(reused?.Length >= file.Length))
            reused = GC.AllocateUninitializedArray<byte>((int)(file.Length * 5 / 4));
        using var stream = new FileStream(file.FullName, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        stream.ReadExactly(reused, 0, (int)file.Length);
        return new Bytes(reused, 0, file.Length);
    }

    private static (IDisposable, nint) Map(FileInfo file)
    {
        using var stream = new FileStream(
            file.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var map = MemoryMappedFile.CreateFromFile(
            stream, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, true);
        var view = map.CreateViewAccessor(0, file.Length, MemoryMappedFileAccess.Read);
        byte* pointer = null;
        view.SafeMemoryMappedViewHandle.AcquirePointer(ref pointer);
        return (view, (nint)(pointer + view.PointerOffset));
    }
}
