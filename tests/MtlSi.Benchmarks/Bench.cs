using System.ComponentModel;
using System.Text.Json.Nodes;

namespace MtlSi.Benchmarks;

/// <summary>What the benchmarks share: a folder for their data, the installed tool, the peers, and the table that they print.</summary>
internal sealed class Bench(string folder, string? tool, string python, string? peerFolder)
{
    public static string Repository { get; } = FindRepository();

    public string Tool => tool ??= Install();

    public static void Heading(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Compare(string work, double ours, string peer, double? theirs, string goals) =>
        Row(work, Seconds(ours), peer, Seconds(theirs), Ratio(ours / theirs), goals);

    public static string Seconds(double? seconds) => seconds is null ? "-" : $"{seconds:G3} s";

    public static string Ratio(double? ratio) => ratio is null ? "-" : ratio >= 10 ? $"{ratio:F0}x" : $"{ratio:G2}x";

    public static string Memory(Measured run) => $"{run.PeakMemory:F2} GiB, {run.PeakPrivateMemory:F2} beside mapped files";

    public string In(string name) => Path.Combine(Directory.CreateDirectory(folder).FullName, name);

    /// <summary>A folder of data that is written once, and kept for later runs.</summary>
    public string Data(string name, Action<string> write)
    {
        if (!Directory.Exists(In(name)))
        {
            Console.Error.WriteLine($"writing {In(name)}");
            write(Directory.CreateDirectory(In(name + ".partial")).FullName);
            Directory.Move(In(name + ".partial"), In(name));
        }

        return In(name);
    }

    /// <summary>Runs a spec with the installed tool, on the cache of the last run or on an empty one.</summary>
    public Measured RunSpec(string spec, bool cold, params string[] options)
    {
        if (cold && Directory.Exists(In("cache")))
            Directory.Delete(In("cache"), recursive: true);
        return Measured.Run(Tool, ["run", spec, "--cache", In("cache"), "--out", In("results"), .. options]);
    }

    /// <summary>The stages of the last run that took longest.</summary>
    public string Profile() => string.Join(", ", JsonNode.Parse(File.ReadAllText(In("results/run.json")))!["stages"]!.AsArray()
        .Select(stage => (Name: (string)stage!["name"]!, Seconds: (double)stage["seconds"]!))
        .OrderByDescending(stage => stage.Seconds).Take(5).Select(stage => $"{stage.Name} {stage.Seconds:F2}"));

    /// <summary>A script of the folder given with --peers, if it is there.</summary>
    public string? GivenScript(string name) =>
        peerFolder is not null && File.Exists(Path.Combine(peerFolder, name)) ? Path.Combine(peerFolder, name) : null;

    public Measured? Python(params string[] arguments) => Peer(python, arguments);

    public Measured? OwnPeer(params string[] arguments) => Python([Own("peers.py"), .. arguments]);

    public Measured? Glmnet() => Peer("Rscript", GivenScript("peer_glmnet.R") ?? Own("glmnet.R"));

    private static string Own(string script) => Path.Combine(Repository, "tests", "MtlSi.Benchmarks", script);

    private static Measured? Peer(string program, params string[] arguments)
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

    private string Install()
    {
        Console.Error.WriteLine("packing and installing the tool");
        if (Directory.Exists(In("tool")))
            Directory.Delete(In("tool"), recursive: true);
        Measured.Run(
            "dotnet", "pack", Path.Combine(Repository, "src", "MtlSi.Cli"), "--output", In("tool/package"), "--disable-build-servers");
        Measured.Run("dotnet", "tool", "install", "mtlsi", "--tool-path", In("tool"), "--source", In("tool/package"));
        return In("tool/mtlsi");
    }
}
