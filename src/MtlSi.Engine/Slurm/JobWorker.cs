using System.Diagnostics;
using MtlSi.Engine.Execution;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Slurm;

internal enum JobEnd
{
    Done,
    WrongInput,
    Failed,
    LostInput,
}

/// <summary>What a job leaves for the process that submitted it. A job that was killed leaves none.</summary>
internal sealed record JobOutcome(JobEnd End, double Seconds, string Message)
{
    /// <param name="cache">The shared cache.</param>
    /// <param name="job">The stage's key, a dot, and the name of the submission.</param>
    public static string PathOf(StageCache cache, string job) => Path.Combine(cache.Jobs, job + ".outcome");
}

/// <summary>The inside of a cluster job: runs one stage, from the cache and into the cache.</summary>
internal static class JobWorker
{
    /// <summary>Leaves an outcome, and throws again whatever the stage threw.</summary>
    public static void Run(Func<StageGraph> compile, StageCache cache, string job, TimeSpan lag)
    {
        var clock = Stopwatch.StartNew();
        void Leave(JobEnd end, string message) =>
            StoredFile.Write(
                JobOutcome.PathOf(cache, job), typeof(JobOutcome),
                new JobOutcome(end, clock.Elapsed.TotalSeconds, message));

        try
        {
            var graph = compile();
            var stage = graph.Stages.Find(stage => job.StartsWith(stage.Key + ".", StringComparison.Ordinal))
                ?? throw new ComputationException(
                    "the spec, its data or mtlsi is not what it was when the job was submitted; run again, " +
                    "and leave them alone meanwhile");
            var inputs = new Dictionary<PlannedStage, object?>();
            clock.Restart();
            var output = graph.Compute(
                stage,
                input => inputs.TryGetValue(input, out var held) ? held : inputs[input] = Await(cache, input, lag));
            cache.Store(stage, output);
            Leave(JobEnd.Done, "");
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var end = error switch
            {
                InputException => JobEnd.WrongInput,
                ReplanException => JobEnd.LostInput,
                _ => JobEnd.Failed,
            };
            Disk.Attempt(() => Leave(end, error.Message));
            throw;
        }
    }

    /// <summary>Loads an entry that another machine wrote, which a network file system may show late.</summary>
    public static object? Await(StageCache cache, PlannedStage stage, TimeSpan lag)
    {
        for (var clock = Stopwatch.StartNew(); ; Work.Cancellation.WaitHandle.WaitOne(250))
        {
            Work.ThrowIfCancelled();
            if (cache.TryLoad(stage, out var value))
                return value;
            if (clock.Elapsed > lag)
            {
                throw new ReplanException(
                    $"the cache entry of {stage.Name} did not appear",
                    $"\nCheck that every node sees {cache.Folder}, or give a longer --lag.");
            }

            Refresh(cache.Entries);
        }
    }

    /// <summary>NFS remembers that a name was missing, until its folder is opened again.</summary>
    public static void Refresh(string folder) => Disk.Attempt(() => _ = Directory.EnumerateFiles(folder).Any());
}
