using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Planning;

/// <summary>Which stages must run. <c>plan</c> prints it and <c>run</c> follows it.</summary>
internal sealed class Plan
{
    public const string EveryStage = "all";

    private readonly HashSet<PlannedStage> running = [];
    private readonly HashSet<PlannedStage> damaged = [];
    private readonly HashSet<PlannedStage> forced;

    /// <param name="graph">The stages.</param>
    /// <param name="cache">Null to compute everything and store nothing.</param>
    /// <param name="forced">Stages that run even if they are cached.</param>
    public Plan(StageGraph graph, StageCache? cache, IEnumerable<PlannedStage> forced)
    {
        (Graph, Cache, this.forced) = (graph, cache, [.. forced]);

        // From the end, so that an entry is looked at only if a running stage reads it.
        var needed = new HashSet<PlannedStage>(this.forced) { graph.Last };
        foreach (var stage in Enumerable.Reverse(graph.Stages).Where(needed.Contains))
        {
            var state = cache is null || this.forced.Contains(stage) ? FileState.Missing : cache.Check(stage);
            if (state == FileState.Intact)
                continue;
            if (state == FileState.Damaged)
                damaged.Add(stage);
            running.Add(stage);
            needed.UnionWith(stage.Inputs);
        }

        ToRun = [.. graph.Stages.Where(running.Contains)];
    }

    public StageGraph Graph { get; }

    public StageCache? Cache { get; }

    /// <summary>Each comes after its inputs.</summary>
    public PlannedStage[] ToRun { get; }

    /// <summary>
    /// The stages of these names, where <c>infer</c> stands for every <c>infer[...]</c>, and all that follow from them.
    /// </summary>
    public static HashSet<PlannedStage> Force(StageGraph graph, string[] names)
    {
        var forced = new HashSet<PlannedStage>();
        foreach (var name in names)
        {
            var matches = graph.Stages.FindAll(stage =>
                name == EveryStage || name == stage.Name || name == Family(stage.Name));
            if (matches.Count == 0)
            {
                var families = graph.Stages.Select(stage => Family(stage.Name)).Distinct().ToList();
                var known = families.Concat(graph.Stages.Select(stage => stage.Name));
                var hint = Wording.DidYouMean(name, known, otherwise: $"; the stages are {Wording.List(families)}");
                throw new InputException($"--force: no stage is named '{name}'{hint}");
            }

            forced.UnionWith(matches);
        }

        foreach (var stage in graph.Stages.Where(stage => stage.Inputs.Any(forced.Contains)))
            forced.Add(stage);
        return forced;
    }

    /// <summary>A stage's name without its branch.</summary>
    public static string Family(string name) => name.Split('[')[0];

    public bool Runs(PlannedStage stage) => running.Contains(stage);

    public bool IsDamaged(PlannedStage stage) => damaged.Contains(stage);

    public bool IsForced(PlannedStage stage) => forced.Contains(stage);
}
