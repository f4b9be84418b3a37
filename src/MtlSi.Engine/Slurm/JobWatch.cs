using System.Diagnostics;
using MtlSi.Engine.Execution;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Slurm;

/// <summary>
/// Follows submitted jobs. A job is done when it has left an outcome; Slurm's states tell of those that never will.
/// </summary>
internal sealed class JobWatch(
    IEnumerable<Job> jobs, StageCache cache, ICluster cluster, SlurmSettings settings, IRunObserver observer)
{
    private const int LogLines = 20;
    private const string Forgotten = "FORGOTTEN";
    private const double PauseShare = 1.0 / 30;
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(30);

    /// <summary>
    /// A failed job may have left its reason, but most often was killed, so the wait for it is short.
    /// </summary>
    private static readonly TimeSpan LagAfterFailure = TimeSpan.FromSeconds(2);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly BackOff backOff = new(settings.FirstPause);
    private readonly Dictionary<Job, TimeSpan> ended = [];
    private readonly HashSet<Job> started = [];
    private readonly List<Job> open = [.. jobs];

    /// <summary>
    /// Batches with a job that will never finish, so that those which wait for them will never start.
    /// </summary>
    private readonly HashSet<string> spoiled = [];
    private ReplanException? setback;
    private TimeSpan lastAnswer;

    /// <exception cref="ReplanException">A job was killed, and all that did not need it have finished.</exception>
    public void Wait()
    {
        while (true)
        {
            // Asked first, so that a job that ends between the two looks is not taken for one that left nothing.
            var states = backOff.TryAsk(clock.Elapsed) ? AskStates() : null;
            JobWorker.Refresh(cache.Jobs);
            open.RemoveAll(job => IsOver(job, states));
            if (open.Count == 0)
                break;

            // Outcomes are files, so looking for them costs the controller nothing.
            var pause = Math.Clamp((clock.Elapsed * PauseShare).Ticks, ShortestPause.Ticks, LongestPause.Ticks);
            Work.Cancellation.WaitHandle.WaitOne(TimeSpan.FromTicks(pause));
            Work.ThrowIfCancelled();
        }

        if (setback is not null)
            throw setback;
    }

    private static string LogOf(Job job)
    {
        string[] lines = [];
        Disk.Attempt(() => lines = [.. File.ReadLines(job.Log).TakeLast(LogLines)]);
        return lines.Length == 0
            ? $"\nIts log, {job.Log}, is empty or missing."
            : $"\nThe end of its log, {job.Log}:\n  {string.Join("\n  ", lines)}";
    }

    private Dictionary<string, string>? AskStates()
    {
        var states = cluster.States(open.Select(job => job.Batch).Distinct());
        if (states is not null)
            lastAnswer = clock.Elapsed;
        else if (clock.Elapsed - lastAnswer > LongestSilence)
        {
            throw new ComputationException(
                "Slurm has not answered for half an hour; run again to go on from the stages that are finished");
        }

        return states;
    }

    /// <param name="job">An open job.</param>
    /// <param name="states">Null if Slurm was not asked this time, or did not answer.</param>
    private bool IsOver(Job job, Dictionary<string, string>? states)
    {
        if (job.After.Exists(spoiled.Contains))
            return Spoil(job);
        if (StoredFile.TryRead(JobOutcome.PathOf(cache, job.Name), out JobOutcome? outcome))
        {
            ended.Remove(job);
            Accept(job, outcome);
            return true;
        }

        return states is not null && IsLost(job, states.GetValueOrDefault(job.Id, Forgotten));
    }

    private bool IsLost(Job job, string state)
    {
        if (state == "RUNNING" && started.Add(job))
            observer.Started(job.Stage);
        var (how, remedy) = state switch
        {
            "CANCELLED" => ("was cancelled", "Run again to go on from the stages that are finished."),
            "TIMEOUT" or "DEADLINE" => ("ran out of time", "Raise slurm.time and run again; finished stages are kept."),
            "OUT_OF_MEMORY" => ("ran out of memory", "Raise slurm.memory and run again; finished stages are kept."),
            "FAILED" or "NODE_FAIL" or "BOOT_FAIL" or "PREEMPTED" => ("was killed or could not start", null),
            "COMPLETED" or Forgotten => ("ended without a result", null),
            _ => (null, null),
        };
        if (how is null)
        {
            ended.Remove(job);
            return false;
        }

        // A failure is confirmed soon. A completed job's outcome is most often just late, and needs no more questions.
        var hasFailed = state is not ("COMPLETED" or Forgotten);
        if (ended.TryAdd(job, clock.Elapsed) && hasFailed)
            backOff.Restart();

        // Slurm cancels the jobs that wait for a failed one, and it is that one which is to be reported.
        if (ended.Keys.Any(other => job.After.Contains(other.Batch)))
            return false;
        if (remedy is not null)
        {
            throw new ComputationException(
                $"the Slurm job {job.Id} of stage {job.Stage.Name} {how} ({state}). {remedy}{LogOf(job)}");
        }

        var wait = hasFailed && LagAfterFailure < settings.Lag ? LagAfterFailure : settings.Lag;
        if (clock.Elapsed - ended[job] < wait)
            return false;
        setback ??= new ReplanException(
            $"the Slurm job of stage {job.Stage.Name} {how}",
            $" (job {job.Id}, {state}). Check slurm.memory, and that every node sees mtlsi, the data and the cache."
                + LogOf(job));
        return Spoil(job);
    }

    private bool Spoil(Job job)
    {
        spoiled.Add(job.Batch);
        return true;
    }

    private void Accept(Job job, JobOutcome outcome)
    {
        Disk.Attempt(() => File.Delete(JobOutcome.PathOf(cache, job.Name)));
        switch (outcome.End)
        {
            case JobEnd.Done:
                observer.Finished(job.Stage, outcome.Seconds);
                break;
            case JobEnd.LostInput:
                setback ??= new ReplanException(
                    outcome.Message, $". Check that every node sees {cache.Folder}, or give a longer --lag.");
                Spoil(job);
                break;
            case JobEnd.WrongInput:
                throw new InputException(outcome.Message);
            default:
                throw new ComputationException(
                    $"{outcome.Message}\nThat was stage {job.Stage.Name}, Slurm job {job.Id}; its log is {job.Log}");
        }
    }
}
