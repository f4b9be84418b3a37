using System.Diagnostics;
using MtlSi.Engine.Execution;
using MtlSi.Engine.Planning;

namespace MtlSi.Cli.Display;

/// <summary>A stage, or all the stages of an array, as it is shown.</summary>
/// <param name="Name">The stage's or the array's.</param>
/// <param name="Share">From 0 to 1; 0 for a stage that does not say how far it is.</param>
/// <param name="Seconds">Since it started.</param>
internal sealed record Activity(string Name, double Share, double Seconds);

/// <summary>Keeps track of what is running, for a display that looks now and then.</summary>
internal abstract class ProgressDisplay : IRunObserver, IDisposable
{
    private readonly Dictionary<string, Group> groups = [];

    public virtual void Planned(Plan plan)
    {
        lock (groups)
        {
            groups.Clear();
            foreach (var stages in plan.ToRun.GroupBy(NameOf))
                groups[stages.Key] = new Group(stages.Count());
        }
    }

    public void Started(PlannedStage stage) => Progressed(stage, 0);

    public void Progressed(PlannedStage stage, double share)
    {
        lock (groups)
        {
            var group = groups[NameOf(stage)];
            group.Clock.Start();
            group.Shares[stage] = Math.Max(group.Shares.GetValueOrDefault(stage), share > 0 ? Math.Min(share, 1) : 0);
        }
    }

    public void Finished(PlannedStage stage, double seconds)
    {
        Progressed(stage, 1);
        lock (groups)
        {
            var group = groups[NameOf(stage)];
            if (++group.Finished == group.Size)
                Ended(NameOf(stage), Math.Max(seconds, group.Size == 1 ? 0 : group.Clock.Elapsed.TotalSeconds));
        }
    }

    public abstract void Noticed(Notice notice);

    public abstract void Dispose();

    protected abstract void Ended(string name, double seconds);

    protected Activity[] Running()
    {
        lock (groups)
        {
            return [.. groups
                .Where(group => group.Value.Clock.IsRunning && group.Value.Finished < group.Value.Size)
                .Select(group =>
                new Activity(
                    group.Key,
                    group.Value.Shares.Values.Sum() / group.Value.Size,
                    group.Value.Clock.Elapsed.TotalSeconds))];
        }
    }

    private static string NameOf(PlannedStage stage) => stage.Definition.Array ?? stage.Name;

    private sealed record Group(int Size)
    {
        public Stopwatch Clock { get; } = new();

        public Dictionary<PlannedStage, double> Shares { get; } = [];

        public int Finished { get; set; }
    }
}
