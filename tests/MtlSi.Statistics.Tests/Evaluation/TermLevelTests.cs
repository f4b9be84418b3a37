namespace MtlSi.Statistics.Tests;

/// <summary>The figures under "Whole terms" in docs/method.md are this test's output.</summary>
public class TermLevelTests(ITestOutputHelper output)
{
    private static readonly Dictionary<string, TermScenario> Scenarios = new()
    {
        ["5 levels"] = new(Arrays.Filled(5, 40)),
        ["30 levels"] = new(Arrays.Filled(30, 8)),
        ["rare levels"] = new([100, 80, 3, 2, 2, 1]),
        ["unequal noise"] = new([60, 40, 30, 20, 15, 15, 10, 10]) { Noise = [1, 1, 1, 1.5, 2, 2, 3, 3] },
        ["rare, noisy levels"] = new([100, 80, 10, 5]) { Noise = [1, 1, 3, 3] },
        ["3 levels between clusters"] = Between([10, 10, 10]),
        ["10 levels between clusters"] = Between(Arrays.Filled(10, 3)),
        ["rare levels between clusters"] = Between([14, 10, 2, 2, 1, 1]),
        ["10 levels within clusters"] = new(Arrays.Filled(10, 30)) { ClusterSize = 10, Correlation = 0.3 },
        ["effects that vary by cluster"] = new([75, 75, 75, 75]) { ClusterSize = 10, Correlation = 0.3, Slopes = 0.7 },
        ["rare events"] = new(Arrays.Filled(5, 100)) { Family = ResponseFamily.Binomial, Mean = 0.03 },
        ["rare events and levels"] = new([300, 150, 20, 10, 10, 10]) { Family = ResponseFamily.Binomial, Mean = 0.03 },
        ["events in 20 levels"] = new(Arrays.Filled(20, 10)) { Family = ResponseFamily.Binomial, Mean = 0.4 },
        ["sparse counts"] = Counts(Arrays.Filled(5, 80), mean: 0.2, dispersion: 3),
        ["counts in 15 levels"] = Counts(Arrays.Filled(15, 20), mean: 3, dispersion: 1),
        ["counts in rare levels"] = Counts([200, 100, 10, 5, 5], mean: 2, dispersion: 1),
        ["times to event"] = new([60, 40, 20, 10, 10, 10]) { Family = ResponseFamily.Survival, Mean = 0.3 },
        ["ordered levels in clusters"] = Between(Arrays.Filled(5, 6)) with
        {
            Family = ResponseFamily.Ordinal,
            ClusterSize = 5,
        },
    };

    public static TheoryData<string> Names => [.. Scenarios.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Category", "Slow")]
    public void A_term_with_no_effect_is_rejected_no_more_often_than_the_level_allows(string name)
    {
        var replications = Scenarios[name].Family.IsLinear ? 2000 : 1000;
        var (robust, plain) = Scenarios[name].Rejections(replications, hasEffect: false);
        var power = Scenarios[name].Rejections(replications / 4, hasEffect: true);
        output.WriteLine($"{name}: level {robust:F3} ({plain:F3}), power {power.Robust:F2} ({power.Plain:F2})");

        var error = Math.Sqrt(0.05 * 0.95 / replications);
        Assert.InRange(robust, 0, 0.05 + (3 * error));

        // Power is comparable only where the plain test is valid. Rare levels cannot show that their noise is usual.
        var share = Scenarios[name].Counts.Min() >= 5 ? 0.85 : 0.7;
        Assert.InRange(power.Robust, plain <= 0.05 + (3 * error) ? share * power.Plain : 0.15, 1);
    }

    private static TermScenario Between(int[] clusters) =>
        new(clusters) { ClusterSize = 10, IsBetween = true, Correlation = 0.3 };

    private static TermScenario Counts(int[] rows, double mean, double dispersion) =>
        new(rows) { Family = ResponseFamily.Poisson, Mean = mean, Dispersion = dispersion };
}
