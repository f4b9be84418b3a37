using System.Runtime.InteropServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// Uninitialized working space outside the managed heap, which goes back to the system as soon as it is disposed.
/// </summary>
internal sealed unsafe class NativeMatrix<T> : IDisposable
    where T : unmanaged
{
    private const int CacheLine = 64;

    public NativeMatrix(int rows, int columns)
    {
        var bytes = (nint)rows * columns * sizeof(T);
        var alignment = bytes < LargePages.Size / 2 ? CacheLine : LargePages.Size;
        bytes = Counts.Aligned(bytes, alignment);
        var start = (T*)NativeMemory.AlignedAlloc((nuint)bytes, (nuint)alignment);
        LargePages.Advise(start, bytes);
        Block = new Block<T>(start, rows, columns, rowStride: columns);
    }

    public Block<T> Block { get; private set; }

    public void Dispose()
    {
        NativeMemory.AlignedFree(Block.Start);
        Block = default;
    }
}
