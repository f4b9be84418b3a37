using System.Diagnostics;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Execution;

/// <summary>
/// Runs independent stages at once in this process, within the thread budget that their own loops also draw on.
/// </summary>
internal sealed class LocalExecutor : IExecutor
{
    /// <summary>How often to ask whether a stage's own loop has given a thread back.</summary>
    private const int PollMilliseconds = 10;

    private int warnedOfCache;

    public object? Execute(Plan plan, IRunObserver observer)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Work.Cancellation);
        using var budget = Work.Begin(Work.Jobs, stop.Token);
        var values = new StageValues(plan);
        var waiting = new ReadyQueue(plan.ToRun);
        var (running, failed) = (new Dictionary<Task, PlannedStage>(), new Dictionary<PlannedStage, Task>());

        // This thread only waits, so the first stage works in its place and each further one borrows a thread.
        var borrowed = new Stack<IDisposable>();
        bool HasThread()
        {
            if (running.Count > borrowed.Count && Work.TryBorrowThread() is { } thread)
                borrowed.Push(thread);
            return running.Count <= borrowed.Count;
        }

        while (true)
        {
            while (!stop.IsCancellationRequested && waiting.AnyReady && HasThread())
            {
                var stage = waiting.Take();
                var task = Task.Factory.StartNew(
                    () => Run(plan, stage, values, observer),
                    CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                running.Add(task, stage);
            }

            while (borrowed.Count > Math.Max(0, running.Count - 1))
                borrowed.Pop().Dispose();
            if (running.Count == 0)
                break;

            Task[] tasks = [.. running.Keys];
            var index = Task.WaitAny(
                tasks, waiting.AnyReady ? PollMilliseconds : Timeout.Infinite, CancellationToken.None);
            if (index < 0 || !running.Remove(tasks[index], out var ended))
                continue;
            if (tasks[index].IsCompletedSuccessfully)
                waiting.Finish(ended);
            else if (tasks[index].Exception?.InnerException is not OperationCanceledException
                || !stop.IsCancellationRequested)
            {
                failed.Add(ended, tasks[index]);
                stop.Cancel();
            }
        }

        if (plan.ToRun.FirstOrDefault(failed.ContainsKey) is { } first)
            failed[first].GetAwaiter().GetResult();
        Work.ThrowIfCancelled();
        return values.Get(plan.Graph.Last);
    }

    private void Run(Plan plan, PlannedStage stage, StageValues values, IRunObserver observer)
    {
        var clock = Stopwatch.StartNew();
        observer.Started(stage);
        using var watching = Work.Watch(share => observer.Progressed(stage, share));
        var output = plan.Graph.Compute(stage, values.Get);
        try
        {
            plan.Cache?.Store(stage, output);
        }
        catch (Exception error) when (Disk.Failed(error))
        {
            if (Interlocked.Exchange(ref warnedOfCache, 1) == 0)
            {
                observer.Noticed(Notice.Warning(
                    "cache-unwritable",
                    $"Cannot write to the cache in {plan.Cache!.Folder} ({Disk.Reason(error)}). The run goes on " +
                    "without it; free space with 'mtlsi clean', or choose another folder with --cache."));
            }
        }

        values.Finish(stage, output);
        observer.Finished(stage, clock.Elapsed.TotalSeconds);
    }

    /// <summary>
    /// Gives the earliest stage whose inputs are finished, which ends a branch, and frees its memory, before the next
    /// begins.
    /// </summary>
    private sealed class ReadyQueue
    {
        private readonly PriorityQueue<PlannedStage, int> ready = new();
        private readonly Dictionary<PlannedStage, int> places = [];
        private readonly ILookup<PlannedStage, PlannedStage> readers;
        private readonly int[] unfinishedInputs;

        public ReadyQueue(PlannedStage[] stages)
        {
            unfinishedInputs = new int[stages.Length];
            readers = stages.SelectMany(stage => stage.Inputs, Tuple.Create)
                .ToLookup(edge => edge.Item2, edge => edge.Item1);
            for (var i = 0; i < stages.Length; i++)
            {
                places[stages[i]] = i;
                unfinishedInputs[i] = stages[i].Inputs.Count(places.ContainsKey);
                if (unfinishedInputs[i] == 0)
                    ready.Enqueue(stages[i], i);
            }
        }

        public bool AnyReady => ready.Count > 0;

        public PlannedStage Take() => ready.Dequeue();

        public void Finish(PlannedStage stage)
        {
            foreach (var reader in readers[stage])
            {
                if (--unfinishedInputs[places[reader]] == 0)
                    ready.Enqueue(reader, places[reader]);
            }
        }
    }
}
