using System.Collections.Concurrent;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Execution;

/// <summary>Whether a stage was computed in this run, and how long that took.</summary>
internal sealed record StageStatus(string Name, bool Ran, double Seconds);

/// <summary>Executes a plan, and plans again from what is finished when something outside spoils a plan.</summary>
internal sealed class GraphRun(Plan first, IRunObserver? observer = null) : IRunObserver
{
    private readonly ConcurrentDictionary<PlannedStage, double> finished = new();

    public StageStatus[] Statuses =>
    [
        .. first.Graph.Stages.Select(stage =>
            new StageStatus(stage.Name, finished.TryGetValue(stage, out var seconds), seconds)),
    ];

    /// <returns>The output of the last stage.</returns>
    public object? Execute(IExecutor executor)
    {
        var (graph, cache) = (first.Graph, first.Cache);
        var setbacks = new HashSet<string>();
        Plan Replan() => new(graph, cache, graph.Stages.Where(first.IsForced).Except(finished.Keys));
        for (var plan = first; ; plan = Replan())
        {
            observer?.Planned(plan);
            foreach (var stage in plan.ToRun.Where(plan.IsDamaged))
                Noticed(
                    Notice.Note(
                        "cache-damaged", $"The cache entry of {stage.Name} is damaged, so it is computed again."));

            // A cache that cannot be written is reported when the first stage is stored.
            Disk.Attempt(() => cache?.Remember(graph));
            try
            {
                return executor.Execute(plan, this);
            }
            catch (ReplanException setback)
            {
                if (!setbacks.Add(setback.Message))
                    throw new ComputationException($"{setback.Message}, for the second time{setback.Details}");
                Noticed(Notice.Note("retry", $"Trying once more, since {setback.Message}."));
            }
        }
    }

    public void Started(PlannedStage stage) => observer?.Started(stage);

    public void Progressed(PlannedStage stage, double share) => observer?.Progressed(stage, share);

    public void Finished(PlannedStage stage, double seconds)
    {
        finished[stage] = seconds;
        observer?.Finished(stage, seconds);
    }

    public void Noticed(Notice notice) => observer?.Noticed(notice);
}
