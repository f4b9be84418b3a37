namespace MtlSi.Statistics.Evaluation;

/// <summary>What two tasks share.</summary>
/// <param name="First">The earlier task's position.</param>
/// <param name="Second">The later one's.</param>
/// <param name="Correlation">Of their predictable parts; none unless both of those are clear.</param>
/// <param name="OfOutcomes">That of the responses after the covariates, on the subjects that both have.</param>
internal sealed record SharedBasis(int First, int Second, Ranged Correlation, double OfOutcomes);

/// <summary>One ability or several: how alike the parts are that the predictors explain of each task.</summary>
/// <param name="Pairs">Every pair of tasks.</param>
/// <param name="Explained">By task, the share that the predictors explain of what the covariates leave.</param>
/// <param name="Components">How many leading components stood for the predictors; null if none had to.</param>
internal sealed record Sharing(SharedBasis[] Pairs, double[] Explained, int? Components)
{
    public const int MostTasks = 100;

    private const int RowsForColumn = 2;
    private const int FewestShared = 3;

    /// <summary>Null where even a few components cannot be fitted.</summary>
    /// <param name="layout">With the predictors, or any components of them.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="hasComponents">Whether the features are in order of their variance already.</param>
    public static Sharing? Of(Layout layout, double level, bool hasComponents)
    {
        var (sample, train) = (layout.Sample, layout.Split.Train);
        if (sample.Features.Columns < layout.SmallestTask && TryOn(layout.Whole, level) is { } whole)
            return whole;
        var leading = Pca.Components.Fit(sample, train, new(Count: null, Share: null, Scale: !hasComponents));
        return TryOn(new(leading.InPlaceOfColumns(sample), train), level) is { } found
            ? found with { Components = leading.Pca.Scores.Columns }
            : null;
    }

    private static Sharing? TryOn(TrainingSet set, double level)
    {
        if (CommonPredictors(set) is not [_, ..] predictors)
            return null;
        var tasks = Arrays.Indices(set.Sample.Tasks.Length);
        var adjusted = set.AdjustedResponses();
        var moments = new SignalMoments(set, predictors, adjusted);
        (int K, int M)[] pairs = [.. tasks.SelectMany(k => tasks[(k + 1)..], (k, m) => (k, m))];
        SharedBasis OfPair(int k, int m) =>
            new(k, m, new SignalPair(moments, k, m).Correlation(level), OfOutcomes(set, adjusted, k, m));
        return new(
            Work.Map(pairs.Length, i => OfPair(pairs[i].K, pairs[i].M)),
            Array.ConvertAll(tasks, moments.Explained),
            Components: null);
    }

    // Those that span all predictors in every design, if the rows can carry them.
    private static int[] CommonPredictors(TrainingSet set)
    {
        static int[] Independent(int[] offered, AdjustedDesign design) =>
            IndependentColumns.Among(design.Design, [.. offered.Intersect(design.Design.Usable)]).Columns;
        var predictors = set.Designs.Aggregate(Arrays.Indices(set.Sample.Features.Columns), Independent);
        bool Carries(AdjustedDesign design) =>
            design.Rows.Length >= RowsForColumn * (design.Basis.Columns + design.Design.Usable.Length)
            && design.Design.TryInvert(predictors) is not null;
        return set.Designs.All(Carries) ? predictors : [];
    }

    private static double OfOutcomes(TrainingSet set, double[][] adjusted, int k, int m)
    {
        if (set.DesignIndex(k) == set.DesignIndex(m))
            return Arrays.Cosine(adjusted[k], adjusted[m]);
        var shared = SharedRows.Of(set.DesignOf(k).Observations.Subjects, set.DesignOf(m).Observations.Subjects);
        return shared.Count < FewestShared ? double.NaN : Arrays.Cosine(
            [.. shared.Select(rows => adjusted[k][rows.First])], [.. shared.Select(rows => adjusted[m][rows.Second])]);
    }
}
