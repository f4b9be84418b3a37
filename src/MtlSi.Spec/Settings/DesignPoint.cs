namespace MtlSi.Spec;

internal enum SharingSetting
{
    Random,
    Pairs,
}

/// <summary>One setting of a study: a value for each key of <c>study.design</c>.</summary>
internal sealed record DesignPoint
{
    public int N { get; init; } = 6000;

    public int P { get; init; } = 500;

    public int Tasks { get; init; } = 4;

    public double Correlation { get; init; }

    /// <summary>Null where <see cref="Active"/> is given.</summary>
    public double? GlobalSparsity { get; init; } = 0.85;

    /// <summary>The number of predictors with a signal in each task.</summary>
    public int? Active { get; init; }

    public double TaskSparsity { get; init; } = 0.375;

    public SharingSetting Sharing { get; init; }

    public ErrorShape Errors { get; init; }

    public bool SameRows { get; init; }

    public double ErrorCorrelation { get; init; }

    // The keys below are null unless given, so that they key no random numbers of a study that does not use them.
    public CorrelationStructure? Structure { get; init; }

    public double? SignalSize { get; init; }

    public int? ClusterSize { get; init; }

    public double? ClusterCorrelation { get; init; }

    public ResponseFamily? Family { get; init; }

    public double? Mean { get; init; }

    public double? Dispersion { get; init; }

    public double? IndicatorShare { get; init; }

    public double? NonzeroShare { get; init; }

    public double? KeptCorrelation { get; init; }

    public double? ImputedShare { get; init; }

    /// <summary>The number of tasks, from the first on, that keep their signals.</summary>
    public int? SignalTasks { get; init; }

    public double? BetweenShare { get; init; }

    public double? ClusterErrorCorrelation { get; init; }

    public int? Confounders { get; init; }

    public double? ConfounderSize { get; init; }

    public int? FactorLevels { get; init; }

    public double? ReferenceShare { get; init; }

    public double? FactorEffect { get; init; }

    public double? Censoring { get; init; }

    public double? OffsetSd { get; init; }

    public double? WeightSd { get; init; }

    /// <summary>The mean response where there is no signal; for a time to event, the share of rows with one.</summary>
    public double? Typical() => Family is { HasTime: true } ? 1 - Censoring : Mean;

    /// <summary>The predictors that can draw a signal. Confounders follow them, and then a factor's levels.</summary>
    public int FreePredictors() => P - (Confounders ?? 0) - ((FactorLevels ?? 1) - 1);

    public SimulatedFactor? Factor() => FactorLevels is { } levels
        ? new(FirstColumn: P - (levels - 1), levels, ReferenceShare ?? (1.0 / levels), FactorEffect ?? 0)
        : null;

    public PredictorShape Predictors() => new(Correlation)
    {
        Structure = Structure ?? CorrelationStructure.Chain,
        ClusterSize = ClusterSize ?? 1,
        ClusterCorrelation = ClusterCorrelation ?? 0,
        IndicatorShare = IndicatorShare,
        BetweenShare = BetweenShare,
        Factor = Factor(),
    };

    /// <summary>How many matrices of predictors there are.</summary>
    public int Designs() => SameRows ? 1 : Tasks;

    /// <summary>The values as a spec writes them, under its keys.</summary>
    public IEnumerable<(string Key, string Value)> Values() =>
        SettingsMap.Write(this).Select(entry => (entry.Key, SettingsMap.TextOf(entry.Value!)));

    /// <summary>Under <c>pairs</c>, a task in no group shares with no other.</summary>
    public SignalPattern Pattern(GroupSpec[] groups)
    {
        static int[] Members(GroupSpec group) => [.. group.Tasks.Select(task => int.Parse(task) - 1).Order()];
        var all = Arrays.Indices(Tasks);
        int[][] named = [.. groups.Select(Members).OrderBy(group => group[0])];
        var alone = all.Except(named.SelectMany(group => group)).Select(task => new[] { task });
        int[][] sharing = Sharing switch
        {
            SharingSetting.Random => [all],
            SharingSetting.Pairs => [.. named, .. alone],
        };
        return new(FreePredictors(), Tasks, GlobalSparsity ?? 0, Active, TaskSparsity, sharing);
    }

    /// <summary>About how much memory its rows and Gram matrices take, given the number of data splits.</summary>
    public double Bytes(int splits)
    {
        var rows = (5.0 + splits) * N * P;
        var grams = Design.HoldsGram(N, P) ? (3.0 + (2 * splits)) * P * P : 0;
        var responses = 8.0 * Tasks * N;
        return sizeof(double) * Designs() * (rows + grams + responses);
    }
}
