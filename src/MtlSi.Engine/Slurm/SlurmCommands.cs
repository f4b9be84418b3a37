using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace MtlSi.Engine.Slurm;

/// <summary>Slurm through its own programs. They all ask the controller, so nothing depends on accounting.</summary>
/// <param name="environment">Variables for those programs, beside this process's own.</param>
internal sealed partial class SlurmCommands(IReadOnlyDictionary<string, string>? environment = null) : ICluster
{
    private bool hasSubmitted;

    public string? Name { get; private set; }

    public int LargestArray()
    {
        var (succeeded, output, error) = Call("scontrol", [.. At(Name), "show", "config"]);
        return succeeded
            ? ArrayLimit().Matches(output).Select(match => int.Parse(match.Groups[1].Value)).DefaultIfEmpty(0).Min()
            : throw new ComputationException($"Slurm does not answer: {error}");
    }

    public string Submit(string script, IEnumerable<string> arguments)
    {
        // Given several clusters, sbatch picks one for each job, but a dependency is an id on the job's own cluster.
        // Of two values for an option it takes the last.
        var (succeeded, output, error) = Call("sbatch", ["--parsable", .. arguments, .. At(Name)], script);
        if (!succeeded || Receipt().Match(output) is not { Success: true } receipt)
        {
            throw new ComputationException(
                $"Slurm refused a job: {error}\n"
                + "Check the spec's slurm settings: partition, account, time, memory and cores.");
        }

        var id = receipt.Groups["id"].Value;
        var cluster = receipt.Groups["cluster"].Success ? receipt.Groups["cluster"].Value : null;
        if (hasSubmitted && cluster != Name)
            throw Stray(id, cluster);
        hasSubmitted = true;
        Name = cluster;
        return id;
    }

    public Dictionary<string, string>? States(IEnumerable<string> jobs)
    {
        // Asked for several jobs and no user, the controller sends the whole queue.
        string[] filters = [.. At(Name), $"--user={Environment.UserName}", $"--jobs={string.Join(',', jobs)}"];
        var (succeeded, output, error) =
            Call("squeue", ["--noheader", "--array", "--states=all", "--format=%i %T", .. filters]);
        if (!succeeded)
            return error.Contains("Invalid job id", StringComparison.Ordinal) ? [] : null;
        var states = new Dictionary<string, string>();
        foreach (Match line in JobState().Matches(output))
            states[line.Groups["id"].Value] = line.Groups["state"].Value;
        return states;
    }

    public bool Cancel(IEnumerable<string> jobs) => Cancel(jobs, Name);

    /// <summary>The option that sends one of Slurm's programs to a cluster.</summary>
    public static string[] At(string? cluster) => cluster is null ? [] : [$"--clusters={cluster}"];

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^(?<id>\d+)(?:;(?<cluster>\S+))?$", RegexOptions.Multiline)]
    private static partial Regex Receipt();

    [GeneratedRegex(@"^ *(?<id>[\d_]+) (?<state>\S+) *$", RegexOptions.Multiline)]
    private static partial Regex JobState();

    /// <summary>
    /// A user's own filters would hide our jobs from us, and a default cluster is for sbatch to weigh.
    /// </summary>
    private static bool WouldMislead(string program, string variable) =>
        variable.Split('_')[0] is "SQUEUE" or "SCANCEL" || (variable == "SLURM_CLUSTERS" && program != "sbatch");

    private bool Cancel(IEnumerable<string> jobs, string? cluster) =>
        Call("scancel", ["--quiet", .. At(cluster), .. jobs]).Succeeded;

    private ComputationException Stray(string id, string? cluster)
    {
        var fate = Cancel([id], cluster) ? "it is cancelled" : "cancel it there";
        return new ComputationException(
            $"Slurm sent job {id} to the cluster {cluster ?? "of this node"}, apart from the earlier jobs; {fate}. "
            + "Name one cluster with --sbatch=--clusters=NAME.");
    }

    private (bool Succeeded, string Output, string Error) Call(
        string program, IEnumerable<string> arguments, string input = "")
    {
        // In a session of its own, Ctrl-C cannot end sbatch between its making a job and its telling us the id.
        var start = File.Exists("/usr/bin/setsid")
            ? new ProcessStartInfo("/usr/bin/setsid", ["--wait", program, .. arguments])
            : new(program, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        foreach (var name in start.Environment.Keys.Where(name => WouldMislead(program, name)).ToList())
            start.Environment.Remove(name);

        var missing = $"--executor slurm needs Slurm's {program} on PATH; "
            + "run this on the cluster's login node, or leave the option out";
        try
        {
            using var process = Process.Start(start)!;
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            Storage.Disk.Attempt(() =>
            {
                process.StandardInput.Write(input);
                process.StandardInput.Close();
            });
            process.WaitForExit();
            return process.ExitCode == 127
                ? throw new InputException(missing)
                : (process.ExitCode == 0, output.Result, error.Result.Trim());
        }
        catch (Win32Exception error)
        {
            throw new InputException(missing, error);
        }
    }
}
