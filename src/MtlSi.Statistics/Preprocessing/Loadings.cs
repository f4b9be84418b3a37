using System.Runtime.CompilerServices;
using MtlSi.Numerics;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Statistics.Preprocessing;

/// <summary>One row for each component and one column for each input column, kept in the precision that they were computed in.</summary>
internal sealed record Loadings(int Components, int Columns, double[]? Doubles, float[]? Singles)
{
    /// <summary>target += factor times the component's loadings, from column <paramref name="first"/> on.</summary>
    public void AddTo(Span<double> target, double factor, int component, int first = 0)
    {
        var start = (component * Columns) + first;
        if (Singles is null)
            Vectors.AddScaled(target, factor, Doubles.AsSpan(start, target.Length));
        else
            Precision.AddWidened(target, factor, Singles.AsSpan(start, target.Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(int component, ReadOnlySpan<int> columns)
    {
        var (sum, start) = (0.0, component * Columns);
        foreach (var column in columns)
            sum += Singles is null ? Doubles![start + column] : Singles[start + column];
        return sum;
    }
}
