namespace MtlSi.Benchmarks;

/// <summary>The installed tool, timed from its start to its exit.</summary>
internal static class WholeRuns
{
    public static void Large(Bench bench)
    {
        var (spec, edges) = StandIn(bench);
        string[] plain = ["--set", "compare=[mle]"];
        var peer = bench.GivenScript("peer_pca.py") is { } script ? bench.Python(script, edges, "gram") : bench.OwnPeer("pca", edges);
        var theirs = peer?.LastFigure;
        var cold = bench.RunSpec(spec, cold: true, plain);
        var profile = bench.Profile();
        var cached = Measured.Median(5, () => bench.RunSpec(spec, cold: false, plain).Seconds);
        var compared = bench.RunSpec(spec, cold: true);

        Bench.Heading("5,937 subjects x 87,153 edges", "MtlSi", "peer", "its time", "ratio", "must; aim");
        Bench.Compare("the whole analysis, cold cache", cold.Seconds, "numpy and scipy, PCA alone", theirs, "1x; 0.5x");
        Bench.Compare("with both splits and `grouped`", compared.Seconds, "the same", theirs, "");
        Bench.Compare("fully cached", cached, "", null, "2 s; 0.5 s");
        Console.WriteLine($"\nPeak memory: {Bench.Memory(cold)} (must 3.5; aim 1 beside the file). The peer's: {peer?.PeakMemory:F2} GiB.");
        Console.WriteLine($"Longest stages, in seconds: {profile}.");
    }

    public static void Accuracy(Bench bench)
    {
        var (spec, edges) = StandIn(bench);
        bench.RunSpec(spec, cold: false);
        var error = bench.OwnPeer("eigenvalue_error", edges, bench.In("results"))?.LastFigure;
        Console.WriteLine(
            $"\nLargest relative error of the 500 eigenvalues, against numpy in double precision: {error:0.0e0} (must 1e-5).");
    }

    public static void Small(Bench bench)
    {
        var seconds = Measured.Median(7, () => bench.RunSpec(Path.Combine(Bench.Repository, "specs", "meats.yaml"), cold: true).Seconds);
        Bench.Heading("spec", "cold cache", "must; aim");
        Bench.Row("specs/meats.yaml", Bench.Seconds(seconds), "1.5 s; 0.5 s");
    }

    public static void Study(Bench bench)
    {
        var run = bench.RunSpec(Path.Combine(Bench.Repository, "specs", "paper", "main.yaml"), cold: true);
        Bench.Heading("study", "cold cache", "must; aim");
        Bench.Row("specs/paper/main.yaml", Bench.Seconds(run.Seconds), "120 s; 30 s");
    }

    public static void Scaling(Bench bench)
    {
        const string Pca = "preprocess: { pca: 100 }";
        SeriesHeading();
        Series(bench, "", (5000, 200, 4), (50_000, 200, 4), (5000, 2000, 4), (5000, 200, 40));
        Series(bench, Pca, (1000, 5000, 4), (10_000, 5000, 4), (1000, 50_000, 4), (1000, 5000, 40));
    }

    public static void Shapes(Bench bench)
    {
        SeriesHeading();
        Series(bench, "", (100_000, 1000, 4));
        Series(bench, "", (500, 20_000, 4));
    }

    public static void BeyondMemory(Bench bench)
    {
        const int Rows = 5000, Round = 100_000;
        var columns = (int)Math.Ceiling(1.05 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / sizeof(float) / Rows / Round) * Round;
        SeriesHeading();
        Series(bench, "preprocess: { pca: 20 }", (Rows, columns, 1));
    }

    private static void SeriesHeading() =>
        Bench.Heading(
            "rows x predictors x tasks", "time", "growth", "coefficients", "memory beside the file", "longest stages, in seconds");

    private static void Series(Bench bench, string settings, params (int Rows, int Predictors, int Tasks)[] sizes)
    {
        double? first = null;
        foreach (var (rows, predictors, tasks) in sizes)
        {
            var name = $"{rows:N0} x {predictors:N0} x {tasks}{(settings.Length > 0 ? ", PCA" : "")}";
            var folder = bench.Data(
                string.Concat(name.Where(char.IsLetterOrDigit)), place => Synthetic.Regression(place, rows, predictors, tasks, settings));
            var run = bench.RunSpec(Path.Combine(folder, "spec.yaml"), cold: true);
            var coefficients = File.ReadLines(bench.In("results/coefficients.csv")).Count(line => line.Split(',')[0] == "exact");
            var growth = Bench.Ratio(run.Seconds / first);
            Bench.Row(name, Bench.Seconds(run.Seconds), growth, $"{coefficients:N0}", $"{run.PeakPrivateMemory:F2} GiB", bench.Profile());
            first ??= run.Seconds;
        }
    }

    private static (string Spec, string Edges) StandIn(Bench bench)
    {
        var folder = bench.Data("abcd", place =>
        {
            if (bench.GivenScript("abcd_shaped.py") is not { } script || bench.Python(script, place) is null)
                Synthetic.Connectomes(place);
        });
        Synthetic.RegionTable(folder, Synthetic.Regions);
        File.Copy(Path.Combine(Bench.Repository, "specs", "abcd.yaml"), bench.In("abcd.yaml"), overwrite: true);

        // Both sides then find the file in the system's cache.
        var edges = Path.Combine(folder, "edges.npy");
        using var file = File.OpenRead(edges);
        file.CopyTo(Stream.Null);
        return (bench.In("abcd.yaml"), edges);
    }
}
