using System.Numerics;
using System.Runtime.CompilerServices;

namespace MtlSi.Numerics.Eigen;

/// <summary>
/// The eigenproblem of diag(poles) + z z', for increasing poles and nonzero z. A root is kept as an offset from its
/// nearer pole, and z is recomputed from the roots (Gu and Eisenstat), which makes the vectors orthogonal however close
/// the roots lie.
/// </summary>
internal sealed class SecularEquation
{
    // Four units of rounding.
    private const double Tolerance = 4 * 1.1102230246251565e-16;

    // Past the fitted steps, the bracket is only halved.
    private const int MostSteps = 300;
    private const int MostFittedSteps = MostSteps / 3;

    private readonly double[] poles;
    private readonly double[] squares;

    // Root j is origins[j] + offsets[j], and the weights are the z for which those roots are exact.
    private readonly double[] origins;
    private readonly double[] offsets;
    private readonly double[] weights;

    public SecularEquation(double[] poles, double[] z)
    {
        var size = poles.Length;
        this.poles = poles;
        squares = new double[size];
        origins = new double[size];
        offsets = new double[size];
        weights = new double[size];
        for (var i = 0; i < size; i++)
            squares[i] = z[i] * z[i];
        ForEachRoot(FindRoot);
        ForEachRoot(i => weights[i] = Math.CopySign(ExactWeight(i), z[i]));
    }

    public double Root(int j) => origins[j] + offsets[j];

    private void ForEachRoot(Action<int> body)
    {
        const int Batch = 128;
        Work.For(Counts.Groups(poles.Length, Batch), batch =>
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
        var origin = new Vector<double>(origins[j]);
        var offset = new Vector<double>(offsets[j]);
        for (; i + Vector<double>.Count <= poles.Length; i += Vector<double>.Count)
        {
            var distances = new Vector<double>(poles, i) - origin - offset;
            var entries = new Vector<double>(weights, i) / distances;
            entries.CopyTo(vector[i..]);
        }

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

    // Solves 1 + sum z_i^2 / (pole_i - x) = 0 above pole j. Each step fits one pole to each side's sum, and stays
    // inside a bracket.
    private void FindRoot(int j)
    {
        var isLast = j == poles.Length - 1;
        var gap = isLast ? 2 * squares.Sum() : poles[j + 1] - poles[j];

        // The guess x and the bracket are measured from the origin.
        var origin = poles[j];
        var x = gap / 2;
        double low = 0;
        var high = gap;
        for (var step = 0; step < MostSteps; step++)
        {
            var (below, belowSlope) = Sum(0, j + 1, origin, x);
            var (above, aboveSlope) = Sum(j + 1, poles.Length, origin, x);
            var value = 1 + below + above;
            if (step == 0 && value < 0 && !isLast)
            {
                // The root is nearer the pole above.
                origin = poles[j + 1];
                x = -x;
                high = 0;
            }

            origins[j] = origin;
            offsets[j] = x;
            if (value < 0)
                low = x;
            else
                high = x;
            if (Math.Abs(value) <= Tolerance * (1 + above - below) || high - low <= Tolerance * Math.Abs(x))
                return;

            var toLeftPole = poles[j] - origin - x;
            var toRightPole = isLast ? 0 : poles[j + 1] - origin - x;
            var constant = value - (belowSlope * toLeftPole) - (aboveSlope * toRightPole);
            var leftWeight = belowSlope * toLeftPole * toLeftPole;
            var rightWeight = aboveSlope * toRightPole * toRightPole;

            double next;
            if (isLast)
                next = leftWeight / constant;
            else if (x > 0)
                next = NearRoot(constant, leftWeight, rightWeight, gap);
            else
                next = -NearRoot(-constant, rightWeight, leftWeight, gap);
            if (Math.Abs(next - x) <= Tolerance * Math.Abs(x))
                return;

            var isUsable = next > low && next < high && step < MostFittedSteps;
            x = isUsable ? next : (low + high) / 2;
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

    // sum z_i^2 / (pole_i - x) over a range of poles, and its derivative, at x = origin + offset.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Value, double Slope) Sum(int first, int end, double origin, double offset)
    {
        Vector<double> values = default;
        Vector<double> slopes = default;
        for (; first + Vector<double>.Count <= end; first += Vector<double>.Count)
        {
            var distances = new Vector<double>(poles, first) - new Vector<double>(origin) - new Vector<double>(offset);
            var inverse = Vector<double>.One / distances;
            var term = new Vector<double>(squares, first) * inverse;
            values += term;
            slopes += term * inverse;
        }

        var value = Vector.Sum(values);
        var slope = Vector.Sum(slopes);
        for (; first < end; first++)
        {
            var inverse = 1 / (poles[first] - origin - offset);
            value += squares[first] * inverse;
            slope += squares[first] * inverse * inverse;
        }

        return (value, slope);
    }
}
