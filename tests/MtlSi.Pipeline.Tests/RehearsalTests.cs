using MtlSi.Pipeline.Running;

namespace MtlSi.Pipeline.Tests;

public class RehearsalTests
{
    // A run would never hear of a rehearsal that failed, or that stopped short of the intervals.
    [Fact]
    public void The_toy_gets_as_far_as_intervals() => Assert.NotEmpty(Rehearsal.Perform().Coefficients);
}
