using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Benchmarks;

/// <summary>Text files from the system's cache to numbers in memory.</summary>
internal static class Loading
{
    public static void Run(Bench bench)
    {
        var table = bench.Data("table", folder => Synthetic.WideTable(folder, 5000, 20_000));
        var matrices = bench.Data("matrices", folder => Synthetic.MatrixFiles(folder, 5000, 100));
        Bench.Heading("input", "size", "MtlSi", "pandas", "ratio of times");
        Compare("a CSV file of 5,000 x 20,000", table, "wide.csv", () => bench.OwnPeer("read_table", Path.Combine(table, "wide.csv")));
        Compare("5,000 files of 100 x 100", matrices, "*.tsv", () => bench.OwnPeer("read_matrices", matrices));
    }

    private static void Compare(string input, string folder, string pattern, Func<Measured?> peer)
    {
        var megabytes = Directory.GetFiles(folder, pattern).Sum(path => new FileInfo(path).Length) / 1e6;
        var spec = SpecReader.Load(Path.Combine(folder, "spec.yaml"));
        var ours = Measured.Median(3, () => Loader.Load(LoadSettings.Of(spec)));
        var theirs = peer()?.LastFigure;
        string Speed(double? seconds) => seconds is null ? "-" : $"{megabytes / seconds:F0} MB/s";
        Bench.Row(input, $"{megabytes:F0} MB", Speed(ours), Speed(theirs), Bench.Ratio(ours / theirs));
    }
}
