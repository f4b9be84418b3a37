using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MtlSi.Data;

/// <summary>
/// For a mapped file too large to stay in memory, whose rows are read a strip of columns at a time. Left alone, Linux
/// answers each touch by reading megabytes around it, so that one strip can cost the whole file. This asks for a short
/// window of each row before it is needed.
/// </summary>
internal static unsafe partial class ReadAhead
{
    private const int WillNeed = 3;
    private const long Shortest = 64 << 10, Longest = 512 << 10;

    private static readonly long Memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>
    /// The bytes of a window, a power of two such that all rows' windows fit in memory; 0 where none is called for.
    /// </summary>
    public static long Window(long fileBytes, int rows, long rowBytes, long? memory = null)
    {
        var available = memory ?? Memory;
        var window = 1L << (int)long.Log2(Math.Clamp(available / 16 / Math.Max(1, rows), Shortest, Longest));
        return fileBytes > available / 2 && rowBytes > 2 * window ? window : 0;
    }

    /// <summary>
    /// Call it before reading a piece of a row. It asks ahead at the row's start, and whenever a piece enters a new
    /// window.
    /// </summary>
    public static void Expect(ReadOnlySpan<byte> piece, long bytesIntoRow, long window)
    {
        var start = (long)Unsafe.AsPointer(ref MemoryMarshal.GetReference(piece));
        var (page, lastWindow) = (start & -Environment.SystemPageSize, (start + piece.Length) & -window);

        // It is only advice: a range that is not mapped is refused, and nothing is written.
        if ((bytesIntoRow < Shortest || lastWindow > start) && OperatingSystem.IsLinux())
            _ = Madvise((nint)page, (nint)(lastWindow + (2 * window) - page), WillNeed);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint start, nint bytes, int advice);
}
