using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace MtlSi.Engine.Slurm;

/// <summary>What the executor asks of a cluster.</summary>
internal interface ICluster
{
    /// <summary>The most tasks in one job array; 0 where arrays are turned off.</summary>
    int LargestArray();

    /// <returns>The job's id.</returns>
    string Submit(string script, IEnumerable<string> arguments);

    /// <summary>
    /// The state of each job (<c>12</c>) or array task (<c>12_0</c>) that the controller still knows, or null if it did not answer.
    /// </summary>
    Dictionary<string, string>? States(IEnumerable<string> jobs);

    bool Cancel(IEnumerable<string> jobs);
}

/// <summary>Slurm through its own programs. They all ask the controller, so nothing depends on accounting.</summary>
/// <param name="environment">Variables for those programs, beside this process's own.</param>
internal sealed partial class SlurmCommands(IReadOnlyDictionary<string, string>? environment = null) : ICluster
{
    public int LargestArray()
    {
        var (succeeded, output, error) = Call("scontrol", ["show", "config"]);
        return succeeded
            ? ArrayLimit().Matches(output).Select(match => int.Parse(match.Groups[1].Value)).DefaultIfEmpty(0).Min()
            : throw new ComputationException($"Slurm does not answer: {error}");
    }

    public string Submit(string script, IEnumerable<string> arguments)
    {
        var (succeeded, output, error) = Call("sbatch", ["--parsable", .. arguments], script);
        return succeeded && JobId().Match(output) is { Success: true } id
            ? id.Groups[1].Value
            : throw new ComputationException(
                $"Slurm refused a job: {error}\nCheck the spec's slurm settings: partition, account, time, memory and cores.");
    }

    public Dictionary<string, string>? States(IEnumerable<string> jobs)
    {
        var (succeeded, output, error) = Call(
            "squeue", ["--noheader", "--array", "--states=all", "--format=%i %T", $"--jobs={string.Join(',', jobs)}"]);
        if (!succeeded)
            return error.Contains("Invalid job id", StringComparison.Ordinal) ? [] : null;
        var states = new Dictionary<string, string>();
        foreach (var words in output.Split('\n').Select(line => line.Trim().Split(' ')).Where(words => words.Length == 2))
            states[words[0]] = words[1];
        return states;
    }

    public bool Cancel(IEnumerable<string> jobs) => Call("scancel", ["--quiet", .. jobs]).Succeeded;

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^(\d+)(?:;.*)?$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    private (bool Succeeded, string Output, string Error) Call(string program, IEnumerable<string> arguments, string input = "")
    {
        // In a session of its own, Ctrl-C cannot end sbatch between its making a job and its telling us the id.
        var start = File.Exists("/usr/bin/setsid")
            ? new ProcessStartInfo("/usr/bin/setsid", ["--wait", program, .. arguments])
            : new(program, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // A user's own filters would hide our jobs from us.
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL").ToList())
            start.Environment.Remove(name);
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;

        var missing = $"--executor slurm needs Slurm's {program} on PATH; run this on the cluster's login node, or leave the option out";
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
