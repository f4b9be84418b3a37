using MtlSi.Engine.Execution;

namespace MtlSi.Engine.Tests.Execution;

public sealed class LocalExecutorTests : IDisposable
{
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(1);
    private readonly Toy toy = new();

    public void Dispose() => toy.Dispose();

    [Fact]
    public void A_second_run_computes_only_what_changed()
    {
        Assert.Equal((50, "read scale[left] scale[right] sum"), toy.Run(Toy.Sum()));
        Assert.Equal((50, ""), toy.Run(Toy.Sum()));
        Assert.Equal((90, "scale[right] sum"), toy.Run(Toy.Sum(right: 7)));
        Assert.Equal((50, ""), toy.Run(Toy.Sum()));
    }

    [Fact]
    public void Independent_stages_run_at_once()
    {
        using var budget = Work.Begin(2, default);
        using var barrier = new Barrier(2);
        Assert.Equal(2, toy.Run(All(2, _ => barrier.SignalAndWait(Long) ? 1 : 0)).Output);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Stages_and_their_loops_share_one_budget(int jobs)
    {
        using var budget = Work.Begin(jobs, default);
        var busy = 0;
        int Crowd(int item)
        {
            var seen = Interlocked.Increment(ref busy);
            Thread.Sleep(2);
            Interlocked.Decrement(ref busy);
            return seen > jobs ? 1 : 0;
        }

        Assert.Equal(0, toy.Run(All(6, _ => Work.Map(8, Crowd).Sum())).Output);
    }

    [Fact]
    public void The_stage_that_is_left_gets_every_thread()
    {
        using var budget = Work.Begin(2, default);
        Assert.Equal(1, toy.Run(
            All(2, i => i == 1 && SpinWait.SpinUntil(() => Work.TryBorrowThread() is not null, Long) ? 1 : 0)).Output);
    }

    [Fact]
    public void A_failure_stops_the_other_stages_and_is_thrown_as_it_is()
    {
        using var budget = Work.Begin(2, default);
        var stopped = false;
        var error = Assert.Throws<InputException>(() => toy.Run(All(2, i =>
        {
            if (i == 1)
                throw new InputException("wrong");
            stopped = Work.Cancellation.WaitHandle.WaitOne(Long);
            throw new OperationCanceledException();
        })));
        Assert.Equal(("wrong", true), (error.Message, stopped));
    }

    [Fact]
    public void A_cancelled_run_keeps_what_it_finished()
    {
        using var cancellation = new CancellationTokenSource();
        using (Work.Begin(1, cancellation.Token))
        {
            Assert.ThrowsAny<OperationCanceledException>(() => toy.Run(All(3, i =>
            {
                if (i == 1)
                    cancellation.Cancel();
                return i;
            })));
        }

        Assert.Equal((3, "part[1] part[2] all"), toy.Run(All(3, i => i)));
    }

    [Fact]
    public void An_output_is_freed_after_its_last_reader()
    {
        WeakReference big = null;
        var first = Stage.Create(
            "big", 1, new Hook<double[]>(() => (double[])(big = new(new double[1000])).Target),
            static (hook, _) => hook.Call());
        var length = Stage.Create("length", 1, new NoSettings(), first, static (_, values, _) => values.Length);
        bool Freed() => SpinWait.SpinUntil(() =>
        {
            GC.Collect();
            return !big.IsAlive;
        }, Long);
        Assert.True(
            toy.Run(Stage.Create("last", 1, new Hook<bool>(Freed), length, static (hook, _, _) => hook.Call())).Output);
    }

    [Fact]
    public void An_entry_removed_after_planning_is_computed_again()
    {
        toy.Run(Toy.Sum());
        var run = new GraphRun(toy.Plan(Toy.Sum(left: 5)), toy);
        File.Delete(toy.EntryOf(Toy.Sum(), "read"));
        Assert.Equal(80, run.Execute(new LocalExecutor()));
        Assert.Equal("retry", Assert.Single(toy.Notices).Code);
    }

    [Fact]
    public void A_file_that_changes_during_the_run_never_enters_the_cache_under_its_old_key()
    {
        var run = new GraphRun(toy.Plan(Toy.Sum()));
        toy.Scratch.Write("number.txt", "1000");
        Assert.StartsWith(
            "number.txt: the file changed",
            Assert.Throws<ComputationException>(() => run.Execute(new LocalExecutor())).Message);
        toy.Scratch.Write("number.txt", "10");
        Assert.Equal(50, toy.Run(Toy.Sum()).Output);
    }

    [Fact]
    public void A_cache_that_cannot_be_written_costs_one_warning()
    {
        toy.Scratch.Write("cache/stages", "a file in the way");
        Assert.Equal(50, toy.Run(Toy.Sum()).Output);
        Assert.Equal("cache-unwritable", Assert.Single(toy.Notices).Code);
    }

    private static Stage<int> All(int count, Func<int, int> part) => Stage.Create(
        "all", 1, new NoSettings(),
        Input.All(Enumerable.Range(0, count)
            .Select(i => Stage.Create($"part[{i}]", 1, new Hook<int>(() => part(i)), static (hook, _) => hook.Call()))),
        static (_, parts, _) => parts.Sum());

    private sealed record Hook<T>([field: NonSerialized] Func<T> Call);
}
