using System.Runtime.InteropServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>Uninitialized working space outside the managed heap, which goes back to the system as soon as it is disposed.</summary>
internal sealed unsafe class NativeMatrix<T> : IDisposable
    where T : unmanaged
{
    private const int CacheLine = 64;

    public NativeMatrix(int rows, int columns)
    {
        var bytes = (nint)rows * columns * sizeof(T);
        var alignment = bytes < LargePages.Size / 2 ? CacheLine : LargePages.Size;
        bytes = (bytes + alignment - 1) & -alignment;
        Block = new((T*)NativeMemory.AlignedAlloc((nuint)bytes, (nuint)alignment), rows, columns, columns);
        LargePages.Advise(Block.Start, bytes);
    }

    public Block<T> Block { get; private set; }

    public void Dispose()
    {
        NativeMemory.AlignedFree(Block.Start);
        Block = default;
    }
}
