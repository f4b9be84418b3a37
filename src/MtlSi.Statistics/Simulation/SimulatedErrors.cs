using MtlSi.Numerics;

namespace MtlSi.Statistics;

internal enum ErrorShape
{
    Gaussian,
    Laplace,
    Exponential,
}

internal static class SimulatedErrors
{
    /// <summary>
    /// Errors (tasks x rows) of mean 0 and variance 1. Correlation comes from a term that a row's tasks share, so correlated
    /// errors that are not Gaussian are a sum of two draws of their shape.
    /// </summary>
    public static double[][] Draw(int tasks, int rows, ErrorShape shape, double correlation, KeyedRandom random)
    {
        double[][] errors = [.. Enumerable.Range(0, tasks).Select(_ => Draw(rows, shape, random))];
        if (correlation == 0)
            return errors;
        var shared = Draw(rows, shape, random);
        foreach (var own in errors)
        {
            Vectors.Scale(own, Math.Sqrt(1 - correlation));
            Vectors.AddScaled(own, Math.Sqrt(correlation), shared);
        }

        return errors;
    }

    private static double[] Draw(int count, ErrorShape shape, KeyedRandom random)
    {
        var values = new double[count];
        if (shape == ErrorShape.Gaussian)
        {
            random.FillNormal(values);
            return values;
        }

        for (var i = 0; i < count; i++)
        {
            var exponential = -Numerics.Sampling.PortableMath.Log(random.NextUniform());
            values[i] = shape == ErrorShape.Exponential ? exponential - 1 : exponential * Math.Sqrt(0.5) * ((2 * random.NextInt(2)) - 1);
        }

        return values;
    }
}
