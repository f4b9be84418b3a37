using System.ComponentModel;
using System.Text.Json.Nodes;

namespace MtlSi.Benchmarks;

/// <summary>One run of the installed tool, from its start to its exit.</summary>
internal sealed record ToolRun(Measured Process, (string Name, double Seconds)[] Stages)
{
    public double Seconds => Process.Seconds;
}

/// <summary>What the benchmarks share: a folder for their data, the installed tool and the peers.</summary>
internal sealed class Bench(string folder, string? tool, string python, int turnsWithPeer)
{
    // A run that is shorter is repeated, and the median counts.
    private const double LongRunSeconds = 5;
    private const int Turns = 5;

    public static string Repository { get; } = FindRepository();

    public string Tool => tool ??= Install();

    /// <summary>The results folder of the last run.</summary>
    public string Results => In("results");

    /// <summary>A folder of data that is written once, and kept for later runs.</summary>
    public string Data(string name, Action<string> write)
    {
        if (!Directory.Exists(In(name)))
        {
            Console.Error.WriteLine($"writing {In(name)}");
            write(Directory.CreateDirectory(In(name + ".partial")).FullName);
            Directory.Move(In(name + ".partial"), In(name));
        }

        // Both sides then find the files in the system's cache.
        foreach (var path in Directory.GetFiles(In(name)))
        {
            using var file = File.OpenRead(path);
            file.CopyTo(Stream.Null);
        }

        return In(name);
    }

    /// <summary>Runs the spec.yaml of a folder with an empty cache.</summary>
    public ToolRun Run(string dataFolder, params string[] options) =>
        Cold(["run", Path.Combine(dataFolder, "spec.yaml"), .. options]);

    /// <summary>The same in turns with a peer, since a machine's speed drifts. Each gives its median.</summary>
    public (ToolRun Ours, Measured? Peer) RunBeside(string dataFolder, Func<Measured?> peer, params string[] options)
    {
        List<ToolRun> ours = [];
        List<Measured?> theirs = [];
        for (var turn = 0; turn < turnsWithPeer; turn++)
        {
            theirs.Add(peer());
            ours.Add(OnceCold(["run", Path.Combine(dataFolder, "spec.yaml"), .. options]));
            Console.Error.WriteLine($"turn {turn + 1}: {ours[^1].Seconds:F1} s beside {theirs[^1]?.LastFigure:F1} s");
        }

        return (Middle(ours, run => run.Seconds), Middle(theirs, run => run?.LastFigure ?? 0));
    }

    /// <summary>Runs a command with an empty cache.</summary>
    public ToolRun Cold(params string[] arguments) => Median(() => OnceCold(arguments));

    /// <summary>Runs a command on the cache of the last one.</summary>
    public ToolRun Cached(params string[] arguments) => Median(() => Once(arguments));

    /// <summary>A command of peers.py. Null, with a message, where it cannot run.</summary>
    public Measured? Python(params string[] arguments) => Peer(python, [Script("peers.py"), .. arguments]);

    public static Measured? Glmnet(params string[] arguments) => Peer("Rscript", [Script("glmnet.R"), .. arguments]);

    private static ToolRun Median(Func<ToolRun> run)
    {
        List<ToolRun> runs = [run()];
        while (runs[0].Seconds < LongRunSeconds && runs.Count < Turns)
            runs.Add(run());
        return Middle(runs, one => one.Seconds);
    }

    private static T Middle<T>(List<T> runs, Func<T, double> seconds) =>
        runs.OrderBy(seconds).ElementAt(runs.Count / 2);

    private static string Script(string name) => Path.Combine(Repository, "tests", "MtlSi.Benchmarks", name);

    private static Measured? Peer(string program, string[] arguments)
    {
        try
        {
            return Measured.Run(program, arguments);
        }
        catch (Exception error) when (error is Win32Exception or ComputationException)
        {
            Console.Error.WriteLine($"a peer was not measured: {error.Message}");
            return null;
        }
    }

    private static string FindRepository()
    {
        var place = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(place.FullName, "MtlSi.Pipeline.sln")))
            place = place.Parent ?? throw new InputException("the benchmarks must run inside the checkout");
        return place.FullName;
    }

    private string In(string name) => Path.Combine(Directory.CreateDirectory(folder).FullName, name);

    private ToolRun OnceCold(string[] arguments)
    {
        if (Directory.Exists(In("cache")))
            Directory.Delete(In("cache"), recursive: true);
        return Once(arguments);
    }

    private ToolRun Once(string[] arguments)
    {
        var process = Measured.Run(Tool, [.. arguments, "--cache", In("cache"), "--out", Results]);
        var stages = JsonNode.Parse(File.ReadAllText(Path.Combine(Results, "run.json")))!["stages"]!.AsArray();
        return new(process, [.. stages.Select(stage => ((string)stage!["name"]!, (double)stage["seconds"]!))]);
    }

    private string Install()
    {
        Console.Error.WriteLine("packing and installing the tool");
        if (Directory.Exists(In("tool")))
            Directory.Delete(In("tool"), recursive: true);

        var project = Path.Combine(Repository, "src", "MtlSi.Cli");
        Measured.Run("dotnet", "pack", project, "--output", In("tool/package"), "--disable-build-servers");
        Measured.Run("dotnet", "tool", "install", "mtlsi", "--tool-path", In("tool"), "--source", In("tool/package"));
        return In("tool/mtlsi");
    }
}
