using System.Runtime.CompilerServices;

namespace MtlSi.Numerics;

/// <summary>Arithmetic for cutting a length into groups of one size.</summary>
internal static class Counts
{
    /// <summary>How many groups hold the items, if the last may be short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Groups(int items, int groupSize) => (items + groupSize - 1) / groupSize;

    /// <summary>The items, with the last group filled up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Padded(int items, int groupSize) => Groups(items, groupSize) * groupSize;

    /// <summary>The least multiple of a power of two that is no smaller than a size or an address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nint Aligned(nint bytes, int powerOfTwo) => (bytes + powerOfTwo - 1) & -powerOfTwo;
}
