using System.Text.Json.Nodes;

namespace MtlSi.Benchmarks;

/// <summary>The installed tool, with its defaults and a cold cache.</summary>
internal static class WholeRuns
{
    private const int Replications = 200;

    // glmnet has no more.
    private static readonly string[] OneCore = ["--jobs", "1"];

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
        ToolRun Beside(string name, Regression data, params string[] families)
        {
            var folder = data.In(bench);
            var (ours, peer) = bench.RunBeside(folder, () => Bench.Glmnet([folder, .. families]), OneCore);
            Table.Row($"{name}, one core", ours, "cv.glmnet", peer?.LastFigure);
            return ours;
        }

        var many = new Regression(5000, 200, 40) { Correlation = 0.8 };
        var whole = Beside($"{many.Name}, correlated at 0.8", many);
        var withGaps = bench.Run((many with { MissingShare = 0.05 }).In(bench), OneCore);
        Table.Row("the same with 5% of responses missing", withGaps, "the row above", whole.Seconds);
        var wide = new Regression(500, 20_000, 4) { Correlation = 0.8 };
        Beside($"{wide.Name}, correlated at 0.8", wide);
        var events = new Regression(5000, 200, 2) { Outcomes = Outcomes.SurvivalAndBinary };
        Beside("5,000 x 200, a survival and a binary task", events, "cox");
    }

    public static void Nested(Bench bench)
    {
        var data = new Connectomes(Subjects: 663, Regions: 110, Tasks: 4, Components: 100) { Sites = 15 };
        var folder = data.In(bench);
        var shared = bench.Run(folder, "--set", "evaluate.nested=false");
        Table.Row(data.Name, bench.Run(folder), "`evaluate.nested: false`", shared.Seconds);
    }

    public static void Tall(Bench bench)
    {
        var data = new Regression(100_000, 500, 20);
        var folder = data.In(bench);
        var (ours, peer) = bench.RunBeside(folder, () => bench.Python("least_squares", folder));
        Table.Row(data.Name, ours, $"numpy's least squares with HC3 errors{Memory(peer)}", peer?.LastFigure);
    }

    public static void Scaling(Bench bench)
    {
        var data = new Regression(5000, 200, 4);
        Tenfold(bench, data, ("rows", data with { Rows = 50_000 }), ("tasks", data with { Tasks = 40 }));
        var groups = new Regression(10_000, 6, 1) { Levels = 100, IsByLevel = true };
        Tenfold(bench, groups, ("groups", groups with { Rows = 100_000, Levels = 1000 }));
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
        Regression[] all =
        [
            new(9000, 200, 4) { Levels = 3000 },
            new(9000, 200, 1) { Levels = 300, Outcomes = Outcomes.Binary },
        ];
        foreach (var data in all)
        {
            var folder = data.In(bench);
            var without = bench.Run(folder);
            var with = bench.Run(folder, "--set", "covariates=group");
            var name = $"{data.Name}, {data.Outcomes}, with a covariate of {data.Levels:N0} levels";
            Table.Row(name, with, "without it", without.Seconds);
        }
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

    private static void Tenfold(Bench bench, Regression data, params (string What, Regression Data)[] larger)
    {
        var first = bench.Run(data.In(bench));
        Table.Row($"**{data.Name}**", first);
        foreach (var (what, other) in larger)
            Table.Row($"ten times the {what}", bench.Run(other.In(bench)), "the row in bold", first.Seconds);
    }

    private static string Memory(Measured? peer) => peer is null ? "" : $", in {peer.PeakMemory:F1} GiB";

    private static double? LargestError(JsonNode? shares) =>
        shares?.AsArray().Zip(KnownSpectrum.Shares(), (found, exact) => Math.Abs(((double)found! / exact) - 1)).Max();
}
