using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using MtlSi.Cli.Display;

namespace MtlSi.Cli.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit {ExitCode}\n{Output}\n{Error}");
        return this;
    }

    /// <summary>Standard error, which must hold no stack trace.</summary>
    public string Failed(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"exit {ExitCode}\n{Output}\n{Error}");
        Assert.DoesNotContain("   at ", Error);
        Assert.DoesNotContain("a fault in mtlsi", Error);
        return Error;
    }
}

/// <summary>A user's folder with the meats data, a spec and a cache of its own.</summary>
internal sealed class Workspace : IDisposable
{
    public const string Analysis =
        "version: 1\ndata: meats.csv\ntasks: [water, fat, protein]\npreprocess: { pca: 10 }\n";

    public const string Study = """
        version: 1
        study:
          replications: 12
          methods: [mle, naive]
          design: { n: 100, p: 20, tasks: 2, global_sparsity: 0.8, task_sparsity: [0, 0.25, 0.5] }
        noise: { sd: 1 }
        selection:
          penalty: linspace(1.5, 3, 3)

        """;

    public Workspace(string spec = Analysis)
    {
        Scratch.Write("spec.yaml", spec);
        File.Copy(Places.InRepository("specs/meats/meats.csv"), Scratch["meats.csv"]);
    }

    public static string Executable { get; } = Path.Combine(
        AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "mtlsi.exe" : "mtlsi");

    public Scratch Scratch { get; } = new();

    public string Spec => Scratch["spec.yaml"];

    public string Cache => Scratch["cache"];

    public string Results => Scratch["results/spec"];

    /// <summary>Calls the command line in this process.</summary>
    public static Outcome Call(params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var exitCode = CommandLine.Run(new Session(arguments, new Terminal(output, error), CancellationToken.None));
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Each file of a results folder but run.json, by name, with a hash of its content.</summary>
    public static SortedDictionary<string, string> Snapshot(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(path => (Name: Path.GetRelativePath(folder, path), Path: path))
            .Where(file => file.Name != "run.json" && !file.Name.StartsWith(".mtlsi", StringComparison.Ordinal))
            .ToDictionary(file => file.Name, file =>
                Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file.Path)))),
        StringComparer.Ordinal);

    /// <summary>Calls a command on the spec, with the workspace's cache.</summary>
    public Outcome Do(string command, params string[] options) => Call([command, Spec, "--cache", Cache, .. options]);

    /// <summary>Runs the spec, and gives the names of the stages that ran.</summary>
    public string[] Run(params string[] options)
    {
        Do("run", options).Succeeded();
        return Ran();
    }

    public string[] Ran() => [.. JsonNode.Parse(File.ReadAllText(Path.Combine(Results, "run.json")))["stages"].AsArray()
        .Where(stage => (string)stage["status"] == "ran").Select(stage => (string)stage["name"])];

    /// <summary>Starts a program in the workspace, where mtlsi uses the workspace's cache.</summary>
    public Child Start(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Scratch.Folder };
        foreach (var (name, value) in environment.Prepend(("MTLSI_CACHE", Cache)))
            start.Environment[name] = value;
        return new Child(start);
    }

    public void Dispose() => Scratch.Dispose();
}
