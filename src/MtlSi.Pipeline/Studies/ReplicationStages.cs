using MtlSi.Engine;
using MtlSi.Pipeline.Analysis;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Studies;

/// <summary>One method in one replication: its outcome at each penalty that was asked for, or why a solver gave up.</summary>
internal sealed record Attempt(Outcome?[] Outcomes, string? Failure = null);

/// <summary>One setting's results. The attempts are by replication, then method.</summary>
/// <param name="Paths">Along the grid, or at the replication's own penalty where <paramref name="Chosen"/> is null.</param>
/// <param name="Chosen">Each method's position on the grid.</param>
/// <param name="AtChosen">The exact intervals, which cost too much to compute along the whole grid; or nothing.</param>
internal sealed record SettingResults(Attempt[][] Paths, int[]? Chosen, Attempt[][] AtChosen);

/// <summary>The stages that run one setting's replications, in blocks that a cluster can take as a job array.</summary>
internal static class ReplicationStages
{
    /// <summary>No result depends on it. It grows past 25 only to keep a setting within 100 jobs.</summary>
    public static int BlockSize(int replications) => Math.Max(25, (replications + 99) / 100);

    public static Input<SettingResults> Define<TScenario, TData>(
        string setting, MethodPlan plan, int replications, int blockSize, Stage<TScenario> scenario, Input<TData> data)
        where TScenario : Scenario<TData>
    {
        Block[] blocks =
            [.. Enumerable.Range(1, replications).Chunk(blockSize).Select(numbers => new Block(plan, numbers[0], numbers.Length))];
        string Name(string stage, Block block) =>
            $"{stage}[{(setting == "" ? "" : setting + ",")}{block.First}-{block.First + block.Count - 1}]";
        var paths = Input.All(blocks.Select(block => Stage.Create(Name("replicate", block), 1, block, scenario, data,
            static (block, scenario, data, context) => Run(block, scenario, data, context, (replication, method, _) =>
                block.Plan.TunesEach
                    ? [replication.Tuned(method)]
                    : replication.Path(method, withIntervals: method.Intervals != IntervalMethod.Exact)))
            .InArray("replicate")));
        if (plan.TunesEach)
            return new Gathered(paths, null, Input.All<Attempt[][]>([]));

        var tune = Stage.Create(setting == "" ? "tune" : $"tune[{setting}]", 1, plan.Selection.Tune, paths,
            static (tune, attempts, _) => Choose([.. attempts.SelectMany(block => block)], tune.Metric.Metric()));
        var hasExact = plan.Methods.Any(method => method.Intervals(plan.Inference) == IntervalMethod.Exact);
        var exact = Input.All((hasExact ? blocks : []).Select(block => Stage.Create(Name("infer", block), 1, block, scenario, data, tune,
            static (block, scenario, data, chosen, context) => Run(block, scenario, data, context, (replication, method, m) =>
                method.Intervals == IntervalMethod.Exact && chosen[m] >= 0 ? [replication.At(method, chosen[m])] : []))
            .InArray("infer")));
        return new Gathered(paths, tune, exact);
    }

    private static Attempt[][] Run<TData>(
        Block block, Scenario<TData> scenario, TData data, StageContext context, Func<Replication, Contender, int, Outcome?[]> measure)
    {
        var experiment = scenario.Open(data, context.SpecFolder);
        var (tasks, predictors) = (experiment.Whole.Set.Sample.Tasks, scenario.Predictors);
        var (rules, methods) = (block.Plan.Rules(experiment, context), block.Plan.Contenders(tasks, context));
        return Work.MapWithProgress(block.Count, i =>
        {
            var number = block.First + i;
            var draws = Draws.Keyed(scenario.DrawSeed(number), tasks, predictors);
            var replication = new Replication(experiment, rules, scenario.Responses(experiment, number), draws);
            return methods.Select((method, m) =>
            {
                try
                {
                    return context.At(block.Plan.Key, () => new Attempt(measure(replication, method, m)),
                        $"in the simulation of {block.Plan.Methods[m].Label()}, ");
                }
                catch (ComputationException error)
                {
                    return new Attempt([], error.Message);
                }
            }).ToArray();
        });
    }

    // Means are comparable only over the same replications, so just the penalties that are admissible most often compete.
    private static int[] Choose(Attempt[][] attempts, TuningMetric metric) => [.. Arrays.Indices(attempts[0].Length).Select(m =>
    {
        Outcome[][] byPenalty = [.. Arrays.Indices(attempts.Max(methods => methods[m].Outcomes.Length))
            .Select(i => attempts.Select(methods => methods[m].Outcomes.ElementAtOrDefault(i)).OfType<Outcome>().ToArray())];
        var most = byPenalty.Select(outcomes => outcomes.Length).DefaultIfEmpty().Max();
        Score Mean(Outcome[] outcomes) => Score.Mean(outcomes.Length == most ? outcomes.Select(outcome => outcome.Validation) : []);
        return most == 0 ? -1 : Tuning.Best([.. byPenalty.Select(Mean)], metric);
    })];

    private sealed record Block(MethodPlan Plan, int First, int Count);

    private sealed class Gathered(Input<Attempt[][][]> paths, Stage<int[]>? tune, Input<Attempt[][][]> exact) : Input<SettingResults>
    {
        public override IEnumerable<IStage> Stages => [.. paths.Stages, .. tune?.Stages ?? [], .. exact.Stages];

        public override SettingResults Resolve(Func<IStage, object?> valueOf) => new(
            [.. paths.Resolve(valueOf).SelectMany(block => block)], tune?.Resolve(valueOf),
            [.. exact.Resolve(valueOf).SelectMany(block => block)]);
    }
}
