using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MtlSi.Numerics.Kernels;

/// <summary>The vector widths that the matrix product can run on.</summary>
internal enum SimdPath
{
    Portable,
    Bits256,
    Bits512,
}

/// <summary>
/// What the kernels need of a vector type. The runtime compiles one copy of a kernel for each implementation.
/// </summary>
internal interface ISimd<TVector, T>
    where TVector : unmanaged
    where T : unmanaged
{
    static abstract TVector Broadcast(T value);

    /// <summary>a b + c, rounded once wherever the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    static abstract TVector NegatedSum(TVector a, TVector b);

    /// <summary>The sum of all lanes of three vectors.</summary>
    static abstract T Total(TVector a, TVector b, TVector c);
}

internal readonly struct Simd512<T> : ISimd<Vector512<T>, T>
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Broadcast(T value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> MultiplyAdd(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        typeof(T) == typeof(float)
            ? Vector512.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
            : Vector512.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> NegatedSum(Vector512<T> a, Vector512<T> b) => -(a + b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Total(Vector512<T> a, Vector512<T> b, Vector512<T> c) => Vector512.Sum(a + b + c);
}

internal readonly struct Simd256<T> : ISimd<Vector256<T>, T>
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Broadcast(T value) => Vector256.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> MultiplyAdd(Vector256<T> a, Vector256<T> b, Vector256<T> c) =>
        typeof(T) == typeof(float)
            ? Vector256.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
            : Vector256.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> NegatedSum(Vector256<T> a, Vector256<T> b) => -(a + b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Total(Vector256<T> a, Vector256<T> b, Vector256<T> c) => Vector256.Sum(a + b + c);
}

internal readonly struct Simd128<T> : ISimd<Vector128<T>, T>
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> Broadcast(T value) => Vector128.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> MultiplyAdd(Vector128<T> a, Vector128<T> b, Vector128<T> c) =>
        typeof(T) == typeof(float)
            ? Vector128.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
            : Vector128.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> NegatedSum(Vector128<T> a, Vector128<T> b) => -(a + b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Total(Vector128<T> a, Vector128<T> b, Vector128<T> c) => Vector128.Sum(a + b + c);
}
