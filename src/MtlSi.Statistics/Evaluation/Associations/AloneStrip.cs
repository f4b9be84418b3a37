using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MtlSi.Statistics.Evaluation;

/// <summary>
/// Least squares on the covariates and one column, for a strip of columns at once. With z and t the column and the
/// response after <see cref="HatMatrix.Cr2Residuals"/>, leaving out cluster g moves the slope by
/// (z_g't_g - theta z_g'z_g) / (|x|^2 - z_g'z_g).
/// </summary>
internal sealed class AloneStrip
{
    private readonly AloneDesign design;
    private readonly Matrix z;
    private readonly double[] squares;
    private readonly Matrix slopes;

    // Over the clusters: the sums of m and of m^2, and how many have any m. Then those of phi^2 and phi^4, by task.
    private readonly Matrix ofWeights;
    private readonly Matrix robust;
    private readonly Matrix fourth;
    private readonly double[] inCluster;

    /// <param name="design">The rows.</param>
    /// <param name="columns">As many as fill whole vectors.</param>
    public AloneStrip(AloneDesign design, IMatrixSource columns)
    {
        this.design = design;
        (z, Norms) = design.Design.Adjust(columns);
        squares = Norms.Times(Norms);
        var reciprocals = Array.ConvertAll(squares, square => square > 0 ? 1 / square : 0);
        slopes = Matrices.ScaleColumns(Products.Multiply(design.Responses, z), reciprocals);
        inCluster = new double[z.Columns];
        ofWeights = Matrix.Zeros(3, z.Columns);
        robust = Matrix.Zeros(slopes.Rows, z.Columns);
        fourth = Matrix.Zeros(slopes.Rows, z.Columns);
        SumWeights();
        design.Hat.ToCr2Residuals(z);
    }

    /// <summary>Of the columns after the covariates.</summary>
    public double[] Norms { get; }

    /// <summary>Adds a cluster to the sums, and writes its influences into its tasks' rows of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int[] rows, Matrix influences)
    {
        Array.Clear(inCluster);
        foreach (var row in rows)
            Arrays.AddSquares(inCluster, 1, z.Row(row));
        var own = Lanes(inCluster);
        var all = Lanes(squares);
        for (var t = 0; t < design.Tasks.Length; t++)
        {
            var products = influences.Row(design.Tasks[t]);
            products.Clear();
            foreach (var row in rows)
                Vectors.AddScaled(products, design.Corrected[t][row], z.Row(row));

            var phi = Lanes(products);
            var theta = Lanes(slopes.Row(t));
            var second = Lanes(robust.Row(t));
            var higher = Lanes(fourth.Row(t));
            for (var v = 0; v < phi.Length; v++)
            {
                var rest = all[v] - own[v];
                var isLeft = Vector.GreaterThan(rest, all[v] * HatMatrix.SmallestEigenvalue);
                phi[v] = Vector.ConditionalSelect(isLeft, (phi[v] - (theta[v] * own[v])) / rest, Vector<double>.Zero);
                var square = phi[v] * phi[v];
                second[v] += square;
                higher[v] += square * square;
            }
        }
    }

    /// <summary>As <see cref="FullTask"/> gives it. Null where the column or the response has nothing left.</summary>
    /// <param name="task">Its place among the design's.</param>
    /// <param name="column">Its place in the strip.</param>
    /// <param name="needsFloor">Whether the model's error is a floor even with many clusters.</param>
    public PlainEstimate? Estimate(int task, int column, bool needsFloor)
    {
        var (theta, square, ofPhi) = (slopes[task, column], squares[column], robust[task, column]);
        var freeShare = design.Freedom / (double)z.Rows;
        var noise = Math.Max(0, design.SumsOfSquares[task] - (theta * theta * square)) / design.Freedom;
        var model = noise * ofWeights[0, column] / square / square;
        if (!(square > 0 && Math.Max(ofPhi, model) > 0))
            return null;

        var freedom = FullTask.Freedom(
            freeShare * Math.Pow(ofWeights[0, column], 2) / ofWeights[1, column],
            ofPhi > 0 ? ofPhi * ofPhi / fourth[task, column] : double.PositiveInfinity,
            ofWeights[2, column]);
        var floor = needsFloor || freedom < PlainBatch.FewFreedom ? model : 0;
        return new(theta, Math.Sqrt(Math.Max(freeShare * ofPhi, floor)), freedom, model);
    }

    public static Span<Vector<double>> Lanes(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumWeights()
    {
        var weights = design.Design.Observations.CaseWeights;
        var m = Lanes(inCluster);
        var least = Lanes(squares.Times(CoefficientWeights.NoShare));
        var sums = Lanes(ofWeights.Values);
        foreach (var rows in design.Clusters.Values)
        {
            m.Clear();
            foreach (var row in rows)
                Arrays.AddSquares(inCluster, weights[row], z.Row(row));
            for (var v = 0; v < m.Length; v++)
            {
                sums[v] += m[v];
                sums[m.Length + v] += m[v] * m[v];
                sums[(2 * m.Length) + v] += Vector<double>.One & Vector.GreaterThan<double>(m[v], least[v]);
            }
        }
    }
}
