using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Benchmarks;

/// <summary>Parts of a run, timed inside this process.</summary>
internal static class InProcess
{
    public static void Product(Bench bench)
    {
        var x = Draws.Noise(6000, 500, "x");
        var ours = Measured.Warm(31, () => Products.Gram(x));
        Table.Row("X'X of 6,000 x 500, in double precision", ours, "numpy", bench.Python("gram")?.LastFigure);
    }

    /// <summary>From text in the system's cache to numbers in memory.</summary>
    public static void Loading(Bench bench)
    {
        var table = bench.Data("table", folder => TextFiles.WideTable(folder, 5000, 20_000));
        var peer = bench.Python("read_table", Path.Combine(table, "wide.csv"));
        Table.Row("reading a CSV file of 5,000 x 20,000", SecondsToLoad(table), "pandas", peer?.LastFigure);

        var matrices = bench.Data("matrices", folder => TextFiles.Matrices(folder, 5000, 100));
        peer = bench.Python("read_matrices", matrices);
        Table.Row("reading 5,000 text files of 100 x 100", SecondsToLoad(matrices), "pandas", peer?.LastFigure);
    }

    private static double SecondsToLoad(string folder)
    {
        var spec = SpecReader.Load(Path.Combine(folder, "spec.yaml"));
        return Measured.Median(3, () => Loader.Load(LoadSettings.Of(spec)));
    }
}
