using System.Numerics;
using System.Runtime.CompilerServices;

namespace MtlSi.Numerics.Eigen;

/// <summary>
/// The eigenproblem of diag(poles) + z z', for increasing poles and nonzero z. A root is kept as an offset from its nearer pole, and z is
/// recomputed from the roots (Gu and Eisenstat), which makes the vectors orthogonal however close the roots lie.
/// </summary>
internal sealed class SecularEquation
{
    private const double Epsilon = 1.1102230246251565e-16;
    private const int MostSteps = 300;

    private readonly double[] poles, squares, origins, offsets, weights;

    public SecularEquation(double[] poles, double[] z)
    {
        var size = poles.Length;
        (this.poles, squares, origins, offsets, weights) = (poles, new double[size], new double[size], new double[size], new double[size]);
        for (var i = 0; i < size; i++)
            squares[i] = z[i] * z[i];
        ForEachRoot(FindRoot);
        ForEachRoot(i => weights[i] = Math.CopySign(ExactWeight(i), z[i]));
    }

    public double Root(int j) => origins[j] + offsets[j];

    private void ForEachRoot(Action<int> body)
    {
        const int Batch = 128;
        Work.For((poles.Length + Batch - 1) / Batch, batch =>
        {
            for (var j = batch * Batch; j < Math.Min(poles.Length, (batch + 1) * Batch); j++)
                body(j);
        });
    }

    /// <summary>Writes the unit eigenvector of root j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteVector(int j, Span<double> vector)
    {
        var i = 0;
        Vector<double> origin = new(origins[j]), offset = new(offsets[j]);
        for (; i + Vector<double>.Count <= poles.Length; i += Vector<double>.Count)
            (new Vector<double>(weights, i) / (new Vector<double>(poles, i) - origin - offset)).CopyTo(vector[i..]);
        for (; i < poles.Length; i++)
            vector[i] = weights[i] / (poles[i] - origins[j] - offsets[j]);
        Vectors.Scale(vector, 1 / Vectors.Norm(vector));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ExactWeight(int i)
    {
        var product = origins[i] - poles[i] + offsets[i];
        for (var j = 0; j < poles.Length; j++)
        {
            if (j != i)
                product *= (origins[j] - poles[i] + offsets[j]) / (poles[j] - poles[i]);
        }

        return Math.Sqrt(product);
    }

    // Solves 1 + sum z_i^2 / (pole_i - x) = 0 above pole j. Each step fits one pole to each side's sum, and stays inside a bracket.
    private void FindRoot(int j)
    {
        var isLast = j == poles.Length - 1;
        var gap = isLast ? 2 * squares.Sum() : poles[j + 1] - poles[j];
        double origin = poles[j], low = 0, high = gap, x = gap / 2;
        for (var step = 0; step < MostSteps; step++)
        {
            var (below, belowSlope) = Sum(0, j + 1, origin, x);
            var (above, aboveSlope) = Sum(j + 1, poles.Length, origin, x);
            var value = 1 + below + above;
            if (step == 0 && value < 0 && !isLast)
                (origin, x, high) = (poles[j + 1], -x, 0);
            (origins[j], offsets[j]) = (origin, x);
            (low, high) = value < 0 ? (x, high) : (low, x);
            if (Math.Abs(value) <= 4 * Epsilon * (1 + above - below) || high - low <= 4 * Epsilon * Math.Abs(x))
                return;

            double left = poles[j] - origin - x, right = isLast ? 0 : poles[j + 1] - origin - x;
            double constant = value - (belowSlope * left) - (aboveSlope * right);
            double leftWeight = belowSlope * left * left, rightWeight = aboveSlope * right * right;
            var next = isLast ? leftWeight / constant
                : x > 0 ? NearRoot(constant, leftWeight, rightWeight, gap) : -NearRoot(-constant, rightWeight, leftWeight, gap);
            if (Math.Abs(next - x) <= 4 * Epsilon * Math.Abs(x))
                return;
            x = next > low && next < high && step < MostSteps / 3 ? next : (low + high) / 2;
        }

        throw new ComputationException($"eigenvalue {j + 1} of {poles.Length} did not converge in {MostSteps} steps");
    }

    // The root in (0, gap) of constant - near / x + far / (gap - x).
    private static double NearRoot(double constant, double near, double far, double gap)
    {
        var linear = (constant * gap) + near + far;
        var shifted = (constant * gap) - near + far;
        var radical = Math.Sqrt((shifted * shifted) + (4 * near * far));
        return linear > 0 ? 2 * near * gap / (linear + radical) : (linear - radical) / (2 * constant);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Value, double Slope) Sum(int first, int end, double origin, double offset)
    {
        Vector<double> values = default, slopes = default;
        for (; first + Vector<double>.Count <= end; first += Vector<double>.Count)
        {
            var inverse = Vector<double>.One / (new Vector<double>(poles, first) - new Vector<double>(origin) - new Vector<double>(offset));
            var term = new Vector<double>(squares, first) * inverse;
            values += term;
            slopes += term * inverse;
        }

        double value = Vector.Sum(values), slope = Vector.Sum(slopes);
        for (; first < end; first++)
        {
            var inverse = 1 / (poles[first] - origin - offset);
            value += squares[first] * inverse;
            slope += squares[first] * inverse * inverse;
        }

        return (value, slope);
    }
}
