namespace MtlSi.Core.Tests;

public class WorkTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Nested_loops_do_each_turn_once_and_stay_within_the_budget(int jobs)
    {
        using var scope = Work.Begin(jobs, CancellationToken.None);
        var (turns, running, gate, most) = (new int[20, 20], 0, new Lock(), 0);
        Work.For(20, i => Work.For(20, j =>
        {
            lock (gate)
                most = Math.Max(most, ++running);
            Interlocked.Increment(ref turns[i, j]);
            Thread.Yield();
            lock (gate)
                running--;
        }));
        Assert.All(turns.Cast<int>(), count => Assert.Equal(1, count));
        Assert.InRange(most, 1, jobs);
    }

    [Fact]
    public void The_failure_of_the_lowest_turn_comes_out_unwrapped()
    {
        using var scope = Work.Begin(4, CancellationToken.None);
        var error = Assert.Throws<InputException>(() =>
            Work.Map(100, i => i < 7 ? i : throw new InputException($"turn {i}")));
        Assert.Equal("turn 7", error.Message);
    }

    [Fact]
    public void Cancellation_stops_a_loop_at_its_next_turn()
    {
        using var source = new CancellationTokenSource();
        using var scope = Work.Begin(1, source.Token);
        var turns = 0;
        Assert.Throws<OperationCanceledException>(() => Work.For(100, _ =>
        {
            if (++turns == 3)
                source.Cancel();
        }));
        Assert.Equal(3, turns);
    }

    [Fact]
    public void Progress_comes_from_the_outer_loop_alone()
    {
        List<double> shares = [];
        using var scope = Work.Begin(1, CancellationToken.None);
        using var watching = Work.Watch(shares.Add);
        Work.MapWithProgress(4, i => Work.MapWithProgress(3, j => i + j));
        Assert.Equal([0.25, 0.5, 0.75, 1], shares);
    }
}
