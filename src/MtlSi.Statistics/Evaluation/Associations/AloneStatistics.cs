using System.Runtime.CompilerServices;

namespace MtlSi.Statistics.Evaluation;

/// <summary>
/// Each column's slope on its own after the covariates, in one pass over strips of columns. For a family that is not
/// linear it is that of the score residuals, and so a score test.
/// </summary>
internal sealed class AloneStatistics
{
    // In columns, and a multiple of any machine's vector.
    private const int Lane = 8;
    private const int WidestStrip = 256;

    // In numbers: what a thread holds of the rows, and what all columns' own correlations may take.
    private const int StripRoom = 1 << 22;
    private const long CorrelationRoom = 1 << 26;
    private const int MostTasksBorrowing = 64;

    private readonly IMatrixSource source;
    private readonly bool[] isAsked;
    private readonly AloneDesign[] designs;
    private readonly (int Design, int[] Rows)[][] units;
    private readonly bool[] needsFloor;
    private readonly bool correlates;

    /// <param name="set">The rows and covariates. Its features play no part.</param>
    /// <param name="source">The columns, on all rows.</param>
    /// <param name="isAsked">Whether each column is to be fitted.</param>
    public AloneStatistics(TrainingSet set, IMatrixSource source, bool[] isAsked)
    {
        this.source = source;
        this.isAsked = isAsked;
        var tasks = Arrays.Indices(set.Sample.Tasks.Length);
        var adjusted = Work.Map(tasks.Length, k => Working(set, k));
        var byDesign = tasks.ToLookup(set.DesignIndex);
        designs =
            [.. set.Designs.Select((one, d) => new AloneDesign(one, [.. byDesign[d]], adjusted.At([.. byDesign[d]])))];
        units =
        [
            .. designs.SelectMany((design, d) => design.Clusters.Select(one => (Label: one.Key, Part: (d, one.Value))))
                .GroupBy(one => one.Label, (_, parts) => parts.Select(one => one.Part).ToArray()),
        ];
        needsFloor = Array.ConvertAll(tasks, k => NeedsFloor(set.DesignOf(k), set.Sample.Observed[k]));

        var sharesUnits = designs.Sum(design => (long)design.Tasks.Length * design.Clusters.Count) > units.Length;
        var keepsOwn = sharesUnits && set.Designs.Any(design => design.Clusters.NonSingletons is not []);
        var isNoisy = StatisticTable.AreNoisy(units.Length, tasks.Length);
        Borrows = tasks.Length <= MostTasksBorrowing
            && !(keepsOwn && (isNoisy || (long)source.Columns * tasks.Length * tasks.Length > CorrelationRoom));
        correlates = sharesUnits && Borrows;

        var width =
            Lane * Math.Clamp(StripRoom / designs.Sum(one => one.Design.Rows.Length) / Lane, 1, WidestStrip / Lane);
        var strips = Work.MapWithProgress(
            (source.Columns + width - 1) / width, i => Fit(i * width, width, keepsOwn && Borrows));
        PlainEstimate?[][] estimates = [.. strips.SelectMany(strip => strip.Estimates)];
        double[][] norms = [.. designs.Select((_, d) => strips.SelectMany(strip => strip.Norms[d]).ToArray())];
        Norms = Array.ConvertAll(tasks, k => norms[set.DesignIndex(k)]);
        Table = new(estimates, Correlation(estimates, strips, sharesUnits), isNoisy)
        {
            OwnCorrelations = keepsOwn && Borrows ? [.. strips.SelectMany(strip => strip.Correlations)] : null,
        };
    }

    public StatisticTable Table { get; }

    /// <summary>By task, those of the columns after its covariates.</summary>
    public double[][] Norms { get; }

    /// <summary>
    /// False where the tasks are too many, or the clusters too few, to learn how the statistics correlate.
    /// </summary>
    public bool Borrows { get; }

    private int Tasks => needsFloor.Length;

    private static double[] Working(TrainingSet set, int task)
    {
        var (design, response) = (set.DesignOf(task), set.Sample.Observed[task]);
        var alone = response.Family.IsLinear
            ? null
            : NullModel.Of(response.At(design.Rows), design.Basis, design.Observations, set.Sample.Tasks[task]);
        return design.Adjust(set.Working(task, response, alone)).Adjusted;
    }

    // A comparison within clusters is rightly more precise than the model says, unless most responses are one value.
    private static bool NeedsFloor(AdjustedDesign design, Response response) =>
        design.Clusters.NonSingletons is []
        || (response.Family.IsLinear && response.Family.ErrorFloor(response.At(design.Rows), design.Rows.Length) >= 1);

    // Where it is not known, tasks that share subjects are taken to move as one, which is cautious.
    private Matrix Correlation(PlainEstimate?[][] estimates, Strip[] strips, bool sharesUnits)
    {
        if (!correlates)
            return sharesUnits ? Matrix.Create(Tasks, Tasks, (_, _) => 1) : Matrix.Identity(Tasks);
        var sums = Matrix.Zeros(Tasks, Tasks);
        foreach (var correlations in strips.SelectMany(strip => strip.Correlations))
            Vectors.AddScaled(sums.Values, 1, correlations.Values);
        return StatisticTable.MeanCorrelation(estimates, sums, errorCorrelation: null);
    }

    private Strip Fit(int first, int width, bool keepsOwn)
    {
        var count = Math.Min(width, source.Columns - first);
        var window = new Window(source, first, count, Lane * ((count + Lane - 1) / Lane));
        var strips = Array.ConvertAll(designs, design => new AloneStrip(design, window));
        var products = SumOverClusters(strips, window.Columns);

        var estimates = Array.ConvertAll(new int[count], _ => new PlainEstimate?[Tasks]);
        foreach (var (design, strip) in designs.Zip(strips))
        {
            foreach (var (t, k) in design.Tasks.Index())
            {
                for (var j = 0; j < count; j++)
                    estimates[j][k] = isAsked[first + j] ? strip.Estimate(t, j, needsFloor[k]) : null;
            }
        }

        var cosines = Enumerable.Range(0, correlates ? count : 0).Select(j => Cosines(products, j, estimates[j]));
        Matrix Sum(Matrix sum, Matrix next) => sum with { Values = sum.Values.Plus(next.Values) };
        Matrix[] correlations = keepsOwn || !correlates ? [.. cosines] : [cosines.Aggregate(Sum)];
        return new(estimates, Array.ConvertAll(strips, strip => strip.Norms[..count]), correlations);
    }

    // Row k K + m has the sums of phi_k phi_m, for m up to k.
    private Matrix SumOverClusters(AloneStrip[] strips, int width)
    {
        var influences = Matrix.Zeros(Tasks, width);
        var products = Matrix.Zeros(correlates ? Tasks * Tasks : 0, width);
        foreach (var unit in units)
        {
            if (correlates && unit.Length < designs.Length)
                Array.Clear(influences.Values);
            foreach (var (design, rows) in unit)
                strips[design].Add(rows, influences);
            if (correlates)
                AddProducts(products, influences);
        }

        return products;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProducts(Matrix products, Matrix influences)
    {
        for (var k = 0; k < influences.Rows; k++)
        {
            var own = AloneStrip.Lanes(influences.Row(k));
            for (var m = 0; m <= k; m++)
            {
                var other = AloneStrip.Lanes(influences.Row(m));
                var sums = AloneStrip.Lanes(products.Row((k * influences.Rows) + m));
                for (var v = 0; v < sums.Length; v++)
                    sums[v] += own[v] * other[v];
            }
        }
    }

    private Matrix Cosines(Matrix products, int column, PlainEstimate?[] estimates)
    {
        double Product(int k, int m) => products[(Math.Max(k, m) * Tasks) + Math.Min(k, m), column];
        double Norm(int k) => estimates[k] is null ? 0 : Math.Sqrt(Product(k, k));
        return Matrix.Create(
            Tasks, Tasks, (k, m) => k == m ? 1 : Norm(k) * Norm(m) is > 0 and var both ? Product(k, m) / both : 0);
    }

    /// <param name="Estimates">By column and then by task.</param>
    /// <param name="Norms">By design and then by column.</param>
    /// <param name="Correlations">Each column's own, or else just their sum.</param>
    private sealed record Strip(PlainEstimate?[][] Estimates, double[][] Norms, Matrix[] Correlations);

    /// <summary>Some columns of a source, and then zeros.</summary>
    private sealed class Window(IMatrixSource source, int first, int count, int width) : IMatrixSource
    {
        public int Rows => source.Rows;

        public int Columns => width;

        public bool IsSinglePrecision => false;

        public void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(columnCount, width);
            source.Read(rows, first, count, destination[..(rows.Length * count)]);
            for (var i = rows.Length - 1; i >= 0 && count < width; i--)
            {
                destination.Slice(i * count, count).CopyTo(destination[(i * width)..]);
                destination.Slice((i * width) + count, width - count).Clear();
            }
        }
    }
}
