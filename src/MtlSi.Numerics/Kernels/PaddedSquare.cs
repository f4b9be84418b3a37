using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// Loops over a small symmetric matrix whose rows, and the vectors used with it, are padded to a multiple of
/// <see cref="Padding"/>. They have no scalar remainders, and give the same bits at every vector width.
/// </summary>
internal static unsafe class PaddedSquare
{
    public const int Padding = 8;

    /// <summary>result = H x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(double* matrix, int size, nint stride, double* x, double* result)
    {
        if (Avx512F.IsSupported)
            Loops<Simd512<double>, Vector512<double>>.Multiply(matrix, size, stride, x, result);
        else if (Avx2.IsSupported)
            Loops<Simd256<double>, Vector256<double>>.Multiply(matrix, size, stride, x, result);
        else
            Loops<Simd128<double>, Vector128<double>>.Multiply(matrix, size, stride, x, result);
    }

    /// <summary>H += scale x x', where x is padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuterProduct(double* matrix, int size, nint stride, double* x, double scale)
    {
        if (Avx512F.IsSupported)
            Loops<Simd512<double>, Vector512<double>>.AddOuterProduct(matrix, size, stride, x, scale);
        else if (Avx2.IsSupported)
            Loops<Simd256<double>, Vector256<double>>.AddOuterProduct(matrix, size, stride, x, scale);
        else
            Loops<Simd128<double>, Vector128<double>>.AddOuterProduct(matrix, size, stride, x, scale);
    }

    private static class Loops<TSimd, TVector>
        where TSimd : struct, ISimd<TVector, double>
        where TVector : unmanaged
    {
        private const int VectorsAtOnce = 8;

        // The tests of `count` go the same way for every row, so they cost next to nothing.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Multiply(double* matrix, int size, nint stride, double* x, double* result)
        {
            var lanes = sizeof(TVector) / sizeof(double);
            for (var first = 0; first < size; first += VectorsAtOnce * lanes)
            {
                var count = Counts.Groups(size - first, lanes);
                TVector s0 = default, s1 = default, s2 = default, s3 = default;
                TVector s4 = default, s5 = default, s6 = default, s7 = default;
                var row = (TVector*)(matrix + first);
                for (nint i = 0; i < size; i++, row = (TVector*)((double*)row + stride))
                {
                    var factor = TSimd.Broadcast(x[i]);
                    s0 = TSimd.MultiplyAdd(row[0], factor, s0);
                    if (count > 1)
                        s1 = TSimd.MultiplyAdd(row[1], factor, s1);
                    if (count > 2)
                        s2 = TSimd.MultiplyAdd(row[2], factor, s2);
                    if (count > 3)
                        s3 = TSimd.MultiplyAdd(row[3], factor, s3);
                    if (count > 4)
                        s4 = TSimd.MultiplyAdd(row[4], factor, s4);
                    if (count > 5)
                        s5 = TSimd.MultiplyAdd(row[5], factor, s5);
                    if (count > 6)
                        s6 = TSimd.MultiplyAdd(row[6], factor, s6);
                    if (count > 7)
                        s7 = TSimd.MultiplyAdd(row[7], factor, s7);
                }

                var to = (TVector*)(result + first);
                to[0] = s0;
                if (count > 1)
                    to[1] = s1;
                if (count > 2)
                    to[2] = s2;
                if (count > 3)
                    to[3] = s3;
                if (count > 4)
                    to[4] = s4;
                if (count > 5)
                    to[5] = s5;
                if (count > 6)
                    to[6] = s6;
                if (count > 7)
                    to[7] = s7;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void AddOuterProduct(double* matrix, int size, nint stride, double* x, double scale)
        {
            var lanes = sizeof(TVector) / sizeof(double);
            var count = Counts.Groups(size, lanes);
            for (nint i = 0; i < size; i++, matrix += stride)
            {
                var factor = TSimd.Broadcast(x[i] * scale);
                var row = (TVector*)matrix;
                for (nint j = 0; j < count; j++)
                    row[j] = TSimd.MultiplyAdd(((TVector*)x)[j], factor, row[j]);
            }
        }
    }
}
