using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// What <see cref="IntegerGram"/> needs of a vector of 32-bit lanes. A pair is two 16-bit integers in one such lane.
/// </summary>
internal unsafe interface IPairProducts<TVector>
    where TVector : unmanaged
{
    static abstract TVector Load(int* pairs);

    static abstract TVector Broadcast(int pair);

    /// <summary>Adds to each lane the dot product of two pairs, which were loaded or broadcast.</summary>
    static abstract TVector AddProducts(TVector sums, TVector a, TVector b);

    /// <summary>totals += sums step steps, rounding after each operation, as every processor can.</summary>
    static abstract void AddScaled(float* totals, TVector sums, float step, float* steps);
}

internal readonly unsafe struct Pairs512 : IPairProducts<Vector512<int>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Load(int* pairs) => Vector512.Load(pairs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Broadcast(int pair) => Vector512.Create(pair);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> AddProducts(Vector512<int> sums, Vector512<int> a, Vector512<int> b) =>
        Avx512BW.IsSupported
            ? sums + Avx512BW.MultiplyAddAdjacent(a.AsInt16(), b.AsInt16())
            : Vector512.Create(
                Pairs256.AddProducts(sums.GetLower(), a.GetLower(), b.GetLower()),
                Pairs256.AddProducts(sums.GetUpper(), a.GetUpper(), b.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(float* totals, Vector512<int> sums, float step, float* steps)
    {
        var terms = Vector512.ConvertToSingle(sums) * step * Vector512.Load(steps);
        (Vector512.Load(totals) + terms).Store(totals);
    }
}

internal readonly unsafe struct Pairs256 : IPairProducts<Vector256<int>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Load(int* pairs) => Vector256.Load(pairs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Broadcast(int pair) => Vector256.Create(pair);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> AddProducts(Vector256<int> sums, Vector256<int> a, Vector256<int> b)
    {
        if (Avx2.IsSupported)
            return sums + Avx2.MultiplyAddAdjacent(a.AsInt16(), b.AsInt16());

        var ofFirsts = (a << 16 >> 16) * (b << 16 >> 16);
        var ofSeconds = (a >> 16) * (b >> 16);
        return sums + ofFirsts + ofSeconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(float* totals, Vector256<int> sums, float step, float* steps)
    {
        var terms = Vector256.ConvertToSingle(sums) * step * Vector256.Load(steps);
        (Vector256.Load(totals) + terms).Store(totals);
    }
}

/// <summary>Holds the pairs' first integers in the lower half of a vector and their second in the upper.</summary>
internal readonly unsafe struct Pairs128 : IPairProducts<Vector128<int>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Load(int* pairs) => InHalves(Vector128.Load(pairs));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Broadcast(int pair) => InHalves(Vector128.Create(pair));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> AddProducts(Vector128<int> sums, Vector128<int> a, Vector128<int> b)
    {
        var x = a.AsInt16();
        var y = b.AsInt16();
        if (AdvSimd.IsSupported)
        {
            var withFirsts = AdvSimd.MultiplyWideningLowerAndAdd(sums, x.GetLower(), y.GetLower());
            return AdvSimd.MultiplyWideningUpperAndAdd(withFirsts, x, y);
        }

        var ofFirsts = Vector128.WidenLower(x) * Vector128.WidenLower(y);
        var ofSeconds = Vector128.WidenUpper(x) * Vector128.WidenUpper(y);
        return sums + ofFirsts + ofSeconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(float* totals, Vector128<int> sums, float step, float* steps)
    {
        var terms = Vector128.ConvertToSingle(sums) * step * Vector128.Load(steps);
        (Vector128.Load(totals) + terms).Store(totals);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> InHalves(Vector128<int> pairs) =>
        Vector128.Shuffle(pairs.AsInt16(), Vector128.Create(0, 2, 4, 6, 1, 3, 5, 7)).AsInt32();
}
