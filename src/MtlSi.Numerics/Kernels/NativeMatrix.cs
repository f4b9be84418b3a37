using System.Runtime.InteropServices;

namespace MtlSi.Numerics.Kernels;

/// <summary>Uninitialized working space outside the managed heap, which goes back to the system as soon as it is disposed.</summary>
internal sealed unsafe class NativeMatrix<T> : IDisposable
    where T : unmanaged
{
    private const int CacheLine = 64;

    public NativeMatrix(int rows, int columns)
    {
        var bytes = (nuint)rows * (nuint)columns * (nuint)sizeof(T);
        Block = new((T*)NativeMemory.AlignedAlloc(bytes, CacheLine), rows, columns, columns);
    }

    public Block<T> Block { get; private set; }

    public void Dispose()
    {
        NativeMemory.AlignedFree(Block.Start);
        Block = default;
    }
}
