using MtlSi.Engine.Execution;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Slurm;

/// <summary>
/// Runs each stage as a Slurm job. The jobs meet in the cache, which must be on a file system that all nodes share.
/// </summary>
internal sealed class SlurmExecutor(SlurmSettings settings, ICluster cluster) : IExecutor
{
    public object? Execute(Plan plan, IRunObserver observer)
    {
        var cache = plan.Cache ?? throw new ArgumentException("jobs need a cache to meet in", nameof(plan));
        if (plan.ToRun.Length > 0)
            RunJobs(plan, cache, observer);
        return JobWorker.Await(cache, plan.Graph.Last, settings.Lag);
    }

    private void RunJobs(Plan plan, StageCache cache, IRunObserver observer)
    {
        try
        {
            cache.Prepare(cache.Jobs);
            cache.Prepare(cache.Entries);
        }
        catch (Exception error) when (Disk.Failed(error))
        {
            throw new ComputationException(
                $"{cache.Folder}: cannot write to the cache ({Disk.Reason(error)}); give --cache a shared folder",
                error);
        }

        var submission = new Submission(plan, cache, cluster, settings);
        try
        {
            submission.Send();
            var ids = submission.Jobs.Values.Select(job => job.Batch).Distinct();
            var stages = Wording.Count(plan.ToRun.Length, "stage");
            var place = cluster.Name is null ? "" : $" on the cluster {cluster.Name}";
            observer.Noticed(
                Notice.Note("slurm-submitted", $"Sent {stages} to Slurm: job {Wording.List(ids)}{place}."));
            new JobWatch(submission.Jobs.Values, cache, cluster, settings, observer).Wait();
        }
        catch
        {
            string[] ids = [.. submission.Jobs.Values.Select(job => job.Batch).Distinct()];
            if (ids.Length > 0 && !cluster.Cancel(ids))
            {
                var command = string.Join(' ', ["scancel", .. SlurmCommands.At(cluster.Name), .. ids]);
                observer.Noticed(Notice.Warning(
                    "slurm-cancel", $"Slurm did not confirm that the jobs are cancelled; try: {command}"));
            }

            throw;
        }
    }
}
