using System.Runtime.CompilerServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// Each thread's space for the panels of the product that it is running. It is kept from one product to the next.
/// </summary>
internal static unsafe class PanelSpace
{
    private const int Small = 256 << 10;
    private const int CacheLine = 64;
    private const int RoomToGrow = 4 * LargePages.Size;

    [ThreadStatic]
    private static byte[]? space;

    /// <summary>Aligned memory, valid until this thread asks again.</summary>
    public static byte* Take(int bytes)
    {
        var isSmall = bytes <= Small;
        var alignment = isSmall ? CacheLine : LargePages.Size;
        var needed = Counts.Padded(bytes, alignment) + alignment;
        if (space is null || space.Length < needed)
        {
            var length = isSmall ? Small + CacheLine : needed + RoomToGrow;
            space = GC.AllocateUninitializedArray<byte>(length, pinned: true);
            LargePages.Advise(Unsafe.AsPointer(ref space[0]), length);
        }

        return (byte*)Counts.Aligned((nint)Unsafe.AsPointer(ref space[0]), alignment);
    }
}
