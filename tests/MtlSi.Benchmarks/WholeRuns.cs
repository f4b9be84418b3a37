using System.Text.Json.Nodes;

namespace MtlSi.Benchmarks;

/// <summary>The installed tool, with its defaults and a cold cache.</summary>
internal static class WholeRuns
{
    private const int Replications = 200;

    public static void Connectome(Bench bench)
    {
        var data = new Connectomes(Subjects: 5937, Regions: 418, Tasks: 4, Components: 500);
        var folder = data.In(bench);
        var edges = Path.Combine(folder, "x.npy");
        var (ours, peer) = bench.RunBeside(folder, () => bench.Python("gram_pca", edges, $"{data.Components}"));
        Table.Row(data.Name, ours, $"numpy's PCA alone{Memory(peer)}", peer?.LastFigure);
        Table.Errors(bench.Python("eigenvalue_error", edges, bench.Results)?.LastFigure);
        Table.Row("the same, fully cached", bench.Cached("run", Path.Combine(folder, "spec.yaml")));
    }

    public static void Glmnet(Bench bench)
    {
        foreach (var data in (Regression[])[new(5000, 200, 40), new(500, 20_000, 4)])
        {
            var folder = data.In(bench);
            var (ours, peer) = bench.RunBeside(folder, () => Bench.Glmnet(folder));
            Table.Row(data.Name, ours, "cv.glmnet", peer?.LastFigure);
        }
    }

    public static void Scaling(Bench bench)
    {
        Tenfold(bench, new Regression(5000, 200, 4));
        Tenfold(bench, new Regression(1000, 5000, 4) { Components = 100 });
    }

    public static void Square(Bench bench)
    {
        var folder = bench.Data("square", KnownSpectrum.Write);
        var peer = bench.Python("randomized_pca", Path.Combine(folder, "x.npy"), $"{KnownSpectrum.Components}");
        var name = $"{KnownSpectrum.Size:N0} x {KnownSpectrum.Size:N0} x 4, {KnownSpectrum.Components} components";
        Table.Row(name, bench.Run(folder), $"scikit-learn's randomized PCA alone{Memory(peer)}", peer?.LastFigure);

        var ours = JsonNode.Parse(File.ReadAllText(Path.Combine(bench.Results, "results.json")))!["explained_variance"];
        var theirs = peer is null ? null : JsonNode.Parse(peer.Output.Split('\n')[0]);
        Table.Errors(LargestError(ours), "the same", LargestError(theirs));
    }

    public static void Factor(Bench bench)
    {
        var data = new Regression(9000, 200, 4) { Levels = 3000 };
        var folder = data.In(bench);
        var without = bench.Run(folder);
        var with = bench.Run(folder, "--set", "covariates=group");
        Table.Row($"{data.Name}, with a covariate of {data.Levels:N0} levels", with, "without it", without.Seconds);
    }

    /// <summary>With no specs, stand-ins with the shapes of ABIDE I and of the yeast cell-cycle data.</summary>
    public static void Calibrate(Bench bench, string[] specs)
    {
        void Time(string name, string spec) => Table.Row(
            $"`calibrate`, {Replications} replications: {name}",
            bench.Cold("calibrate", spec, "--set", $"calibrate.replications={Replications}"));

        foreach (var spec in specs)
            Time(spec, spec);
        if (specs.Length > 0)
            return;

        var brains = new Connectomes(Subjects: 663, Regions: 110, Tasks: 3, Components: 100) { Sites = 15 };
        Time(brains.Name, Path.Combine(brains.In(bench), "spec.yaml"));
        var genes = new Regression(542, 106, 4);
        Time(genes.Name, Path.Combine(genes.In(bench), "spec.yaml"));
    }

    public static void Study(Bench bench) =>
        Table.Row("specs/paper/main.yaml", bench.Cold("run", Path.Combine(Bench.Repository, "specs/paper/main.yaml")));

    public static void Tecator(Bench bench) =>
        Table.Row("specs/meats.yaml", bench.Cold("run", Path.Combine(Bench.Repository, "specs/meats.yaml")));

    public static void BeyondMemory(Bench bench)
    {
        const int Rows = 5000;
        const int RoundColumns = 100_000;
        var fitting = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / sizeof(float) / Rows;
        var columns = Counts.Padded((int)(1.05 * fitting), RoundColumns);
        var data = new Regression(Rows, columns, Tasks: 1) { Components = 20 };
        Table.Row(data.Name, bench.Run(data.In(bench)));
    }

    private static void Tenfold(Bench bench, Regression data)
    {
        var first = bench.Run(data.In(bench));
        Table.Row($"**{data.Name}**", first);

        void Compare(string what, Regression larger) =>
            Table.Row($"ten times the {what}", bench.Run(larger.In(bench)), "the row in bold", first.Seconds);
        Compare("rows", data with { Rows = 10 * data.Rows });
        Compare("predictors", data with { Predictors = 10 * data.Predictors });
        Compare("tasks", data with { Tasks = 10 * data.Tasks });
    }

    private static string Memory(Measured? peer) => peer is null ? "" : $", in {peer.PeakMemory:F1} GiB";

    private static double? LargestError(JsonNode? shares) =>
        shares?.AsArray().Zip(KnownSpectrum.Shares(), (found, exact) => Math.Abs(((double)found! / exact) - 1)).Max();
}
