using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MtlSi.Numerics.Kernels;

/// <summary>
/// Sums B B' over blocks B that are rounded to <see cref="IntegerPanels"/>. A vector holds twice as many of those terms
/// as floats. The runs are summed exactly and added in order, so no result depends on threads or the vector width.
/// </summary>
/// <param name="gram">What is added to. Elements under the diagonal may or may not be updated.</param>
/// <param name="path">Null for the widest.</param>
internal sealed unsafe class IntegerGram(Block<double> gram, SimdPath? path = null) : IDisposable
{
    private IntegerPanels? panels;

    /// <summary>No block may have more columns than the first.</summary>
    public void Add(Block<float> block)
    {
        switch (path ?? Product.Widest)
        {
            case SimdPath.Bits512:
                Add<Pairs512, Vector512<int>>(block);
                break;
            case SimdPath.Bits256:
                Add<Pairs256, Vector256<int>>(block);
                break;
            case SimdPath.Portable:
            default:
                Add<Pairs128, Vector128<int>>(block);
                break;
        }
    }

    public void Dispose() => panels?.Dispose();

    private void Add<TPairs, TVector>(Block<float> block)
        where TPairs : struct, IPairProducts<TVector>
        where TVector : unmanaged
    {
        panels ??= new IntegerPanels(block.Rows, block.Columns, Squares<TPairs, TVector>.Width);
        panels.Fill(block);

        // The strips on the right are the tallest, and go first so that the threads end together.
        var strips = Counts.Groups(panels.Count, Squares<TPairs, TVector>.PanelsInStrip);
        Work.For(strips, job => Squares<TPairs, TVector>.AddStrip(gram, panels, strips - 1 - job));
    }

    /// <summary>Two panels make a square of the result.</summary>
    private static class Squares<TPairs, TVector>
        where TPairs : struct, IPairProducts<TVector>
        where TVector : unmanaged
    {
        private const int TileRows = 4;

        // The panels of a strip stay in the second cache while all others pass.
        private const int StripColumns = 96;
        private const int DoublesInCacheLine = 8;

        public static int Width
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => 2 * Lanes;
        }

        public static int PanelsInStrip => StripColumns / Width;

        private static int Lanes
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => sizeof(TVector) / sizeof(int);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static void AddStrip(Block<double> gram, IntegerPanels panels, int strip)
        {
            var totals = stackalloc float[Width * Width];
            var left = strip * PanelsInStrip;
            var right = Math.Min(panels.Count, left + PanelsInStrip);
            for (var down = 0; down < right; down++)
            {
                var rows = gram.RowRange(down * Width, Math.Min(Width, gram.Rows - (down * Width)));
                for (var across = Math.Max(left, down); across < right; across++)
                {
                    var square = rows.ColumnRange(across * Width, Math.Min(Width, gram.Columns - (across * Width)));
                    AddSquare(square, panels[down], panels[across], panels[down + 1], panels.Runs, totals);
                }
            }
        }

        // The next panel is fetched from memory meanwhile. After the last there is none, which a prefetch ignores.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void AddSquare(Block<double> square, int* a, int* b, int* next, int runs, float* totals)
        {
            for (var i = 0; i < square.Rows && Sse.IsSupported; i++)
            {
                for (var j = 0; j <= Width; j += DoublesInCacheLine)
                    Sse.Prefetch1(square.At(i, j));
            }

            new Span<float>(totals, Width * Width).Clear();
            for (var run = 0; run < runs; run++)
            {
                var start = run * IntegerPanels.RunLength(Width);
                for (var row = 0; row < Width; row += TileRows)
                {
                    var soon = next + start + (row * IntegerPanels.PairsInRun);
                    AddTile(a + start + row, b + start, totals + (row * Width), soon);
                }
            }

            for (var i = 0; i < square.Rows; i++)
                Precision.AddWidened(square.Row(i), 1, new Span<float>(totals + (i * Width), square.Columns));
        }

        // One run of four rows by two vectors, whose sums stay in registers.
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void AddTile(int* a, int* b, float* totals, int* soon)
        {
            TVector c00 = default, c01 = default, c10 = default, c11 = default;
            TVector c20 = default, c21 = default, c30 = default, c31 = default;
            var end = b + (IntegerPanels.PairsInRun * Width);
            for (; b < end; a += Width, b += Width, soon += TileRows)
            {
                if (Sse.IsSupported)
                    Sse.Prefetch1(soon);

                var b0 = TPairs.Load(b);
                var b1 = TPairs.Load(b + Lanes);
                Step(a[0], b0, b1, ref c00, ref c01);
                Step(a[1], b0, b1, ref c10, ref c11);
                Step(a[2], b0, b1, ref c20, ref c21);
                Step(a[3], b0, b1, ref c30, ref c31);
            }

            var stepsOfA = (float*)a;
            var stepsOfB = (float*)b;
            Store(totals, stepsOfA[0], stepsOfB, c00, c01);
            Store(totals + Width, stepsOfA[1], stepsOfB, c10, c11);
            Store(totals + (2 * Width), stepsOfA[2], stepsOfB, c20, c21);
            Store(totals + (3 * Width), stepsOfA[3], stepsOfB, c30, c31);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Step(int pair, TVector b0, TVector b1, ref TVector c0, ref TVector c1)
        {
            var a = TPairs.Broadcast(pair);
            c0 = TPairs.AddProducts(c0, a, b0);
            c1 = TPairs.AddProducts(c1, a, b1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Store(float* row, float step, float* steps, TVector c0, TVector c1)
        {
            TPairs.AddScaled(row, c0, step, steps);
            TPairs.AddScaled(row + Lanes, c1, step, steps + Lanes);
        }
    }
}
