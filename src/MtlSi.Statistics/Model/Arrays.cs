using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MtlSi.Statistics.Model;

/// <summary>Array operations that let formulas read as they are written.</summary>
internal static class Arrays
{
    public static double SumOfSquares(ReadOnlySpan<double> x) => Vectors.Dot(x, x);

    /// <summary>Of the angle between two vectors; 0 if either is zero.</summary>
    public static double Cosine(double[] x, double[] y) =>
        Vectors.Norm(x) * Vectors.Norm(y) is > 0 and var norms ? Vectors.Dot(x, y) / norms : 0;

    public static double[] Times(this double[] x, double factor)
    {
        double[] result = [.. x];
        Vectors.Scale(result, factor);
        return result;
    }

    public static Matrix Times(this Matrix x, double factor) => x with { Values = x.Values.Times(factor) };

    /// <summary>Entry by entry.</summary>
    public static double[] Times(this double[] x, double[] factors)
    {
        var result = x.AsSpan().ToArray();
        MultiplyBy(result, factors);
        return result;
    }

    /// <summary>Entry by entry.</summary>
    public static double[] Over(this double[] x, double[] divisors)
    {
        var result = new double[x.Length];
        for (var i = 0; i < result.Length; i++)
            result[i] = x[i] / divisors[i];
        return result;
    }

    /// <summary>How many of the ascending values are at most the given one.</summary>
    public static int CountUpTo<T>(T[] sorted, T value)
        where T : IComparable<T>
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sorted[middle].CompareTo(value) <= 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public static double[] Minus(this double[] x, ReadOnlySpan<double> y) => x.Plus(y, -1);

    public static double[] Plus(this double[] x, ReadOnlySpan<double> y, double times = 1)
    {
        double[] result = [.. x];
        Vectors.AddScaled(result, times, y);
        return result;
    }

    /// <summary>Less their mean, which is taken about the first, so that a constant becomes exactly zero.</summary>
    public static double[] Centred(double[] values)
    {
        var mean = values.Average(value => value - values[0]);
        return Array.ConvertAll(values, value => value - values[0] - mean);
    }

    public static T[] At<T>(this T[] values, ReadOnlySpan<int> positions)
    {
        var result = new T[positions.Length];
        for (var i = 0; i < result.Length; i++)
            result[i] = values[positions[i]];
        return result;
    }

    public static int[] Indices(int count) => [.. Enumerable.Range(0, count)];

    /// <summary>The numbers from 0 to count - 1 that are not among the given ones.</summary>
    public static int[] Others(int[] some, int count)
    {
        var isGiven = new bool[count];
        foreach (var one in some)
            isGiven[one] = true;
        return Array.FindAll(Indices(count), one => !isGiven[one]);
    }

    /// <summary>Where some values stand among all, which has them in the same order.</summary>
    public static int[] PositionsIn(int[] all, int[] some)
    {
        var positions = new int[some.Length];
        for (var (i, position) = (0, 0); i < some.Length; i++)
        {
            while (all[position] != some[i])
                position++;
            positions[i] = position;
        }

        return positions;
    }

    public static T[] Filled<T>(int count, T value)
    {
        var result = new T[count];
        Array.Fill(result, value);
        return result;
    }

    /// <summary>A rectangular array's values, row by row.</summary>
    public static ReadOnlySpan<double> Flat(double[,] values)
    {
        ref var first = ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(values));
        return MemoryMarshal.CreateReadOnlySpan(ref first, values.Length);
    }

    /// <summary>A vector of zeros but for the given values at the given positions.</summary>
    public static double[] Scatter(int[] positions, ReadOnlySpan<double> values, int length)
    {
        var result = new double[length];
        for (var i = 0; i < positions.Length; i++)
            result[positions[i]] = values[i];
        return result;
    }

    /// <summary>Numbers the distinct labels from 0, in order of appearance.</summary>
    public static int[] Number<T>(T[] labels)
        where T : notnull
    {
        var numbers = new Dictionary<T, int>();
        foreach (var label in labels)
            numbers.TryAdd(label, numbers.Count);
        return Array.ConvertAll(labels, label => numbers[label]);
    }

    /// <summary>target += factor x^2, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSquares(Span<double> target, double factor, ReadOnlySpan<double> x)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
        {
            var values = new Vector<double>(x[i..]);
            var sums = new Vector<double>(target[i..]) + (values * values * factor);
            sums.CopyTo(target[i..]);
        }

        for (; i < x.Length; i++)
            target[i] += x[i] * x[i] * factor;
    }

    /// <summary>The sum of (factor x^2)^2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SumOfFourthPowers(ReadOnlySpan<double> x, double factor)
    {
        var (i, sums) = (0, Vector<double>.Zero);
        for (; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
        {
            var values = new Vector<double>(x[i..]);
            var squares = values * values * factor;
            sums += squares * squares;
        }

        var sum = Vector.Sum(sums);
        foreach (var value in x[i..])
            sum += Math.Pow(value * value * factor, 2);
        return sum;
    }

    /// <summary>target *= factors, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyBy(Span<double> target, ReadOnlySpan<double> factors)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
        {
            var products = new Vector<double>(target[i..]) * new Vector<double>(factors[i..]);
            products.CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
            target[i] *= factors[i];
    }
}
