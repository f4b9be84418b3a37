using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Running.Locking;

namespace MtlSi.Pipeline.Tests;

public class LockAdditionTests
{
    private static readonly SummaryTable[] Locked = [new("old", ["method"], ["a"], [new(["mle"], [1])])];

    private static readonly SummaryTable[] Now =
    [
        new("old", ["kind", "method"], ["b", "a"], [new(["first", "mle"], [5, 1]), new(["second", "mle"], [6, 2])]),
        new("once empty", ["method"], ["a"], [new(["ols"], [1])]),
        new("new", ["method"], ["a"], [new(["mle"], [1])]),
    ];

    private static readonly LockAddition[] Later =
    [
        new(2, "new"),
        new(2, "old", "b"),
        new(2, "old", "kind"),
        new(2, "old", "kind", "second"),
        new(2, "once empty", "method", "ols"),
    ];

    [Fact]
    public void A_lock_is_excused_later_tables_columns_and_rows_and_nothing_else()
    {
        Assert.Empty(Differences(Later));
        Assert.All(Later, addition => Assert.Single(Differences([.. Later.Except([addition])])));
    }

    [Fact]
    public void A_lock_of_todays_format_is_excused_nothing() => Assert.Empty(LockAdditions.After(LockFormat.Version));

    private static IEnumerable<string> Differences(LockAddition[] later) =>
        new ResultComparison(new Tolerances("mle", share: null), later).Differences(Locked, Now);
}
