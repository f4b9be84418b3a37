using System.Runtime.Intrinsics;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Numerics.Eigen;

/// <summary>A = Q T Q' with T tridiagonal. Q is kept as reflections in the place of A.</summary>
internal sealed unsafe class Reduction
{
    private const int LargestDirect = 400;
    private const int Width = BandReduction.Width;

    // A stored row of the band: its diagonals, room for the bulge on both sides, and some padding.
    private const int BandRowLength = (3 * Width) + 9;

    private readonly Block<double> a;
    private readonly SimdPath path;

    public Reduction(Block<double> a, SimdPath path)
    {
        this.a = a;
        this.path = path;
        Diagonal = new double[a.Rows];
        OffDiagonal = new double[a.Rows];
        if (a.Rows <= LargestDirect)
        {
            DirectReduction.Reduce(a, Diagonal, OffDiagonal);
            return;
        }

        // With rows one place shorter than they are stored, each starts one diagonal further on.
        using var space = new NativeMatrix<double>(a.Rows + Width, BandRowLength);
        space.Block.Clear();
        var band = new Block<double>(space.Block.Start + Width, a.Rows, a.Rows, rowStride: BandRowLength - 1);
        BandReduction.Reduce(a, band);
        if (path == SimdPath.Bits512)
            BulgeChase<Simd512<double>, Vector512<double>>.Reduce(band, a);
        else if (path == SimdPath.Bits256)
            BulgeChase<Simd256<double>, Vector256<double>>.Reduce(band, a);
        else
            BulgeChase<Simd128<double>, Vector128<double>>.Reduce(band, a);

        for (var i = 0; i < a.Rows; i++)
        {
            Diagonal[i] = band[i, i];
            OffDiagonal[i] = band[i, i + 1];
        }
    }

    public double[] Diagonal { get; }

    public double[] OffDiagonal { get; }

    /// <summary>Z becomes Q Z. It can be called once only.</summary>
    public void Apply(Block<double> z)
    {
        if (a.Rows <= LargestDirect)
        {
            Reflectors.ApplyStored(a, offset: 1, z);
            return;
        }

        if (path == SimdPath.Bits512)
            BulgeChase<Simd512<double>, Vector512<double>>.Apply(a, z);
        else if (path == SimdPath.Bits256)
            BulgeChase<Simd256<double>, Vector256<double>>.Apply(a, z);
        else
            BulgeChase<Simd128<double>, Vector128<double>>.Apply(a, z);
        Reflectors.ApplyStored(a, offset: Width, z);
    }
}
