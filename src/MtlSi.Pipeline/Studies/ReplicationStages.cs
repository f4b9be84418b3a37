using MtlSi.Engine;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// One method in one replication: its outcome at each penalty that was asked for, or why it has none.
/// </summary>
internal sealed record Attempt(Outcome?[] Outcomes, Failure? Failure = null);

/// <summary>An error that would have stopped a run. It has a key of the spec if the input was to blame.</summary>
internal sealed record Failure(string Message, string? Key);

/// <summary>One setting's results. The attempts are by replication, then method.</summary>
/// <param name="Paths">Along the grid, or at each replication's own penalty if none is chosen for all.</param>
/// <param name="Chosen">Each method's position on the grid.</param>
/// <param name="AtChosen">The intervals of line searches, which cost too much along the whole grid; or nothing.</param>
internal sealed record SettingResults(Attempt[][] Paths, int[]? Chosen, Attempt[][] AtChosen);

/// <summary>The stages that run one setting's replications, in blocks that a cluster can take as a job array.</summary>
internal static class ReplicationStages
{
    private const int NoPenalty = -1;

    private delegate Outcome?[] Measure(Replication replication, Contender contender, int position);

    /// <summary>No result depends on it. It grows past 25 only to keep a setting within 100 jobs.</summary>
    public static int BlockSize(int replications) => Math.Max(25, (replications + 99) / 100);

    public static Input<SettingResults> Define<TScenario, TData>(
        string setting, MethodPlan plan, int replications, int blockSize, Stage<TScenario> scenario, Input<TData> data)
        where TScenario : Scenario<TData>
    {
        var numbers = Enumerable.Range(1, replications).Chunk(blockSize);
        Block[] blocks = [.. numbers.Select(own => new Block(plan, own[0], own.Length))];
        var prefix = setting == "" ? "" : setting + ",";
        string Name(string stage, Block block) => $"{stage}[{prefix}{block.First}-{block.First + block.Count - 1}]";

        Stage<Attempt[][]> Replicating(Block block) =>
            Stage.Create(Name("replicate", block), 1, block, scenario, data, Replicate).InArray("replicate");
        var paths = Input.All(blocks.Select(Replicating));
        if (plan.TunesEach)
            return new Gathered(paths, null, Input.All<Attempt[][]>([]));

        var tune = Stage.Create(setting == "" ? "tune" : $"tune[{setting}]", 1, plan.Fit.Selection.Tune, paths, Choose);
        Stage<Attempt[][]> Inferring(Block block) =>
            Stage.Create(Name("infer", block), 1, block, scenario, data, tune, InferAtChosen).InArray("infer");
        var searchesLine = plan.Methods.Any(method => method.SearchesLine);
        return new Gathered(paths, tune, Input.All(searchesLine ? blocks.Select(Inferring) : []));
    }

    private static Attempt[][] Replicate<TScenario, TData>(
        Block block, TScenario scenario, TData data, StageContext context)
        where TScenario : Scenario<TData>
    {
        Outcome?[] Measured(Replication replication, Contender contender, int position) => block.Plan.TunesEach
            ? [replication.Tuned(contender)]
            : replication.Path(contender, withIntervals: !contender.Method.SearchesLine);
        return Run(block, scenario, scenario.Open(data, context.SpecFolder), Measured);
    }

    private static Attempt[][] InferAtChosen<TScenario, TData>(
        Block block, TScenario scenario, TData data, int[] chosen, StageContext context)
        where TScenario : Scenario<TData>
    {
        Outcome?[] Measured(Replication replication, Contender contender, int position) =>
            contender.Method.SearchesLine && chosen[position] != NoPenalty
                ? [replication.At(contender, chosen[position])]
                : [];
        return Run(block, scenario, scenario.Open(data, context.SpecFolder), Measured);
    }

    private static Attempt[][] Run<TData>(Block block, Scenario<TData> scenario, Experiment experiment, Measure measure)
    {
        var contenders = block.Plan.Taking(scenario.Choice).Contenders(experiment.Layout.Sample.Tasks);
        Response[] Draw(int i) => scenario.Responses(experiment, block.First + i);
        var isBatched = !scenario.DrawsWeights && ResponseBatch.Suits(block.Count, experiment.Layout.Sample);
        var batch = isBatched ? new ResponseBatch(Work.Map(block.Count, Draw)) : null;

        Attempt[] RunOne(int i)
        {
            var seed = scenario.DrawSeed(block.First + i);
            var weighted = scenario.Weighted(experiment, block.First + i);
            var replication = new Replication(weighted, block.Plan.Fit, batch?[i] ?? Draw(i), seed) { Batch = batch };
            return [.. contenders.Select((contender, m) => Try(block.Plan, () => measure(replication, contender, m)))];
        }

        return Work.MapWithProgress(block.Count, RunOne);
    }

    // What would stop a run loses the replication, and the report says so.
    private static Attempt Try(MethodPlan plan, Func<Outcome?[]> measure)
    {
        try
        {
            return new(measure());
        }
        catch (ComputationException error)
        {
            return new([], new(error.Message, Key: null));
        }
        catch (InputException error)
        {
            return new([], new(error.Message, error.Key is null or "compare" or "tasks" ? plan.Key : error.Key));
        }
    }

    private static int[] Choose(TuneSettings tune, Attempt[][][] blocks, StageContext context)
    {
        Attempt[][] replications = [.. blocks.SelectMany(block => block)];
        Attempt[] OfMethod(int position) => Array.ConvertAll(replications, methods => methods[position]);
        return [.. Arrays.Indices(replications[0].Length).Select(m => BestOnAverage(OfMethod(m), tune.Metric))];
    }

    // Means are comparable only over the same replications, so just the penalties admissible most often compete.
    private static int BestOnAverage(Attempt[] attempts, TuningMetric metric)
    {
        Outcome[] AtPenalty(int i) =>
            [.. attempts.Select(attempt => attempt.Outcomes.ElementAtOrDefault(i)).OfType<Outcome>()];
        var byPenalty = Array.ConvertAll(Arrays.Indices(attempts.Max(attempt => attempt.Outcomes.Length)), AtPenalty);
        var most = byPenalty.Select(outcomes => outcomes.Length).DefaultIfEmpty().Max();
        Score Mean(Outcome[] outcomes) =>
            outcomes.Length == most ? Score.Mean(outcomes.Select(outcome => outcome.Validation)) : Score.None;
        return most == 0 ? NoPenalty : TuneStep.Best(Array.ConvertAll(byPenalty, Mean), metric);
    }

    private sealed record Block(MethodPlan Plan, int First, int Count);

    private sealed class Gathered(Input<Attempt[][][]> paths, Stage<int[]>? tune, Input<Attempt[][][]> atChosen)
        : Input<SettingResults>
    {
        public override IEnumerable<IStage> Stages => [.. paths.Stages, .. tune?.Stages ?? [], .. atChosen.Stages];

        public override SettingResults Resolve(Func<IStage, object?> valueOf) => new(
            [.. paths.Resolve(valueOf).SelectMany(block => block)],
            tune?.Resolve(valueOf),
            [.. atChosen.Resolve(valueOf).SelectMany(block => block)]);
    }
}
