using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// The rows of a block, rounded to 16-bit integers. Each run of a row has a step of its own, the finest with which no
/// dot product of two runs leaves 32 bits. A panel holds a few rows: for each run their pairs of terms, interleaved,
/// and then their steps.
/// </summary>
internal sealed unsafe class IntegerPanels : IDisposable
{
    public const int PairsInRun = Run / 2;

    /// <summary>The norm of the rounding errors, as a share of the block's, where no value stands far out.</summary>
    public const double Rounding = 1e-4;

    private const int Run = Product.Run;

    // Under the root of 2^31 by more than rounding can add.
    private const float LargestNorm = 46_300;

    private readonly NativeMatrix<int> space;
    private readonly int width;

    /// <param name="rows">Of every block.</param>
    /// <param name="mostColumns">Of the longest block.</param>
    /// <param name="width">The rows in a panel.</param>
    public IntegerPanels(int rows, int mostColumns, int width)
    {
        this.width = width;
        space = new(Counts.Groups(rows, width), Counts.Groups(mostColumns, Run) * RunLength(width));
    }

    public int Count => space.Block.Rows;

    /// <summary>Of the block at hand.</summary>
    public int Runs { get; private set; }

    public int* this[int panel] => space.Block.At(panel, 0);

    /// <summary>The 32-bit values of one run of a panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int RunLength(int width) => (PairsInRun + 1) * width;

    public void Fill(Block<float> block)
    {
        Runs = Counts.Groups(block.Columns, Run);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Runs * RunLength(width), space.Block.Columns);
        Work.For(Count, panel => FillPanel(block, panel));
    }

    public void Dispose() => space.Dispose();

    // The vectors have one width on every processor, so that all find the same.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float StepFor(float* values)
    {
        var lowSquares = Vector128<float>.Zero;
        var highSquares = Vector128<float>.Zero;
        var largest = Vector128<float>.Zero;
        for (var i = 0; i < Run; i += 8)
        {
            var low = Vector128.Load(values + i);
            var high = Vector128.Load(values + i + 4);
            lowSquares += low * low;
            highSquares += high * high;
            largest = Vector128.MaxNative(largest, Vector128.MaxNative(Vector128.Abs(low), Vector128.Abs(high)));
        }

        var squares = lowSquares + highSquares;
        var norm = MathF.Sqrt(squares[0] + squares[1] + squares[2] + squares[3]);
        var largestValue = MathF.Max(MathF.Max(largest[0], largest[1]), MathF.Max(largest[2], largest[3]));
        return MathF.Max(norm / LargestNorm, largestValue / short.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Round(float* values, float factor) =>
        Vector128.ConvertToInt32Native(Vector128.Round(Vector128.Load(values) * factor));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPanel(Block<float> block, int panel)
    {
        var padded = stackalloc float[Run];
        for (var lane = 0; lane < width; lane++)
        {
            var row = (panel * width) + lane;
            for (var run = 0; run < Runs; run++)
            {
                var values = block.At(row, run * Run);
                var count = row < block.Rows ? Math.Min(Run, block.Columns - (run * Run)) : 0;
                if (count < Run)
                {
                    var copy = new Span<float>(padded, Run);
                    copy.Clear();
                    new Span<float>(values, count).CopyTo(copy);
                    values = padded;
                }

                FillRun(values, this[panel] + (run * RunLength(width)) + lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRun(float* values, int* target)
    {
        nint stride = width;
        var step = StepFor(values);
        var factor = float.IsNormal(step) ? 1 / step : 0;
        for (var i = 0; i < Run; i += 8)
        {
            var pairs = Vector128.Narrow(Round(values + i, factor), Round(values + i + 4, factor)).AsInt32();
            target[0] = pairs[0];
            target[stride] = pairs[1];
            target[2 * stride] = pairs[2];
            target[3 * stride] = pairs[3];
            target += 4 * stride;
        }

        *(float*)target = step;
    }
}
