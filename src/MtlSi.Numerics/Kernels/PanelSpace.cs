using System.Runtime.CompilerServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>Each thread's space for the panels of the product that it is running. It is kept from one product to the next.</summary>
internal static unsafe class PanelSpace
{
    private const int Small = 256 << 10, CacheLine = 64;

    [ThreadStatic]
    private static byte[]? space;

    /// <summary>Aligned memory, valid until this thread asks again.</summary>
    public static byte* Take(int bytes)
    {
        var alignment = bytes <= Small ? CacheLine : LargePages.Size;
        var needed = ((bytes + alignment - 1) & -alignment) + alignment;
        if (space is null || space.Length < needed)
        {
            space = GC.AllocateUninitializedArray<byte>(bytes <= Small ? Small + CacheLine : needed + (4 * LargePages.Size), pinned: true);
            LargePages.Advise(Unsafe.AsPointer(ref space[0]), space.Length);
        }

        return (byte*)(((nint)Unsafe.AsPointer(ref space[0]) + alignment - 1) & -alignment);
    }
}
