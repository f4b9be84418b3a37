using System.Runtime.InteropServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// Asks Linux to back large arrays with 2 MiB pages. On a virtual machine, the first touch of each small page can cost
/// more than all the arithmetic that is done on it.
/// </summary>
internal static unsafe partial class LargePages
{
    public const int Size = 2 << 20;

    private const int HugePageAdvice = 14;

    /// <summary>An array of zeros, or of anything at all where the caller will fill it.</summary>
    public static T[] Allocate<T>(int length, bool cleared = true)
        where T : unmanaged
    {
        if ((long)length * sizeof(T) < 2 * Size)
            return cleared ? new T[length] : GC.AllocateUninitializedArray<T>(length);
        var array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* start = array)
            Advise(start, (nint)length * sizeof(T));
        if (cleared)
            Array.Clear(array);
        return array;
    }

    /// <summary>The advice covers the whole pages within the range, and may be ignored.</summary>
    public static void Advise(void* start, nint bytes)
    {
        nint first = Counts.Aligned((nint)start, Size);
        nint end = ((nint)start + bytes) & -Size;
        if (end > first && OperatingSystem.IsLinux())
            _ = Madvise(first, end - first, HugePageAdvice);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint start, nint bytes, int advice);
}
