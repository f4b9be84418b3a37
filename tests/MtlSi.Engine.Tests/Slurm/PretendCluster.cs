using System.Text.RegularExpressions;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Slurm;

namespace MtlSi.Engine.Tests.Slurm;

/// <summary>
/// Runs jobs in this process when it is asked for their states, and can give them the fates that a real cluster gives
/// seldom.
/// </summary>
internal sealed partial class PretendCluster(Toy toy, IStage last) : ICluster
{
    private readonly Dictionary<string, string> states = [];
    private readonly List<(string Id, string Job, string[] After, string Log)> queue = [];

    public int ArrayLimit { get; init; } = 1000;

    /// <summary>A state in which a stage's job ends without having run, or null to run it.</summary>
    public Func<string, string> Fate { get; init; } = _ => null;

    /// <summary>Changes what one call of <see cref="States"/> gives.</summary>
    public Func<Dictionary<string, string>, Dictionary<string, string>> Answer { get; init; } = states => states;

    public List<string[]> Submitted { get; } = [];

    public List<string> Cancelled { get; } = [];

    public string Name => null;

    public SlurmExecutor Executor(double lagSeconds = 0, double firstPauseSeconds = 0)
    {
        var settings = new SlurmSettings(job => ["worker", job])
        {
            Partition = "short",
            Cores = 2,
            Lag = TimeSpan.FromSeconds(lagSeconds),
            FirstPause = TimeSpan.FromSeconds(firstPauseSeconds),
        };
        return new(settings, this);
    }

    public int LargestArray() => ArrayLimit;

    public string Submit(string script, IEnumerable<string> arguments)
    {
        Submitted.Add([.. arguments]);
        string Value(string option) =>
            Array.Find(Submitted[^1], word => word.StartsWith(option, StringComparison.Ordinal))?[option.Length..];
        var (id, keys) = ($"{Submitted.Count}", Keys().Matches(script));
        for (var i = 0; i < keys.Count; i++)
        {
            var job = keys[i].Value + SubmissionName().Match(script).Value;
            var after = Value("--dependency=afterok:")?.Split(':') ?? [];
            queue.Add(
                (Value("--array=") is null ? id : $"{id}_{i}", job, after, Value("--output=").Replace("%a", $"{i}")));
        }

        return id;
    }

    public Dictionary<string, string> States(IEnumerable<string> jobs)
    {
        var graph = toy.Graph(last);
        foreach (var (id, job, after, log) in queue)
        {
            var stage = graph.Stages.Single(stage => job.StartsWith(stage.Key, StringComparison.Ordinal));
            File.WriteAllText(log, $"the log of {stage.Name}\n");
            states[id] = states.Any(other => after.Contains(other.Key.Split('_')[0]) && other.Value != "COMPLETED")
                ? "CANCELLED"
                : Fate(stage.Name) ?? Run(graph, job);
        }

        queue.Clear();
        return Answer(states);
    }

    public bool Cancel(IEnumerable<string> jobs)
    {
        Cancelled.AddRange(jobs);
        return true;
    }

    [GeneratedRegex("(?<=key=)[0-9a-f]+")]
    private static partial Regex Keys();

    [GeneratedRegex(@"(?<=\$key)\.[0-9a-f]+")]
    private static partial Regex SubmissionName();

    private string Run(StageGraph graph, string job) =>
        Record.Exception(() => JobWorker.Run(() => graph, toy.Cache, job, TimeSpan.Zero)) is null
            ? "COMPLETED"
            : "FAILED";
}
