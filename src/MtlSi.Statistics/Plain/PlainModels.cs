namespace MtlSi.Statistics.Plain;

/// <summary>Each task's selected model, and the one that the targets are about, fitted when first needed.</summary>
internal sealed class PlainModels
{
    private const int BatchSize = 64;

    // A standard error under this share of the sum of its terms' is rounding error: the terms cancel.
    private const double VanishingError = 1e-6;

    private readonly int[][] supports;
    private readonly Lazy<int[]>[] kept;
    private readonly Lazy<PlainFit>[] selected;
    private readonly Lazy<PlainFit>[] targeted;

    public PlainModels(Problem problem, RowData rows, int[][] supports, TargetKind kind, bool isCorrected = true)
    {
        Problem = problem;
        Rows = rows;
        this.supports = supports;
        kept = Array.ConvertAll(rows.Tasks, task => new Lazy<int[]>(() => PlainFit.EstimableKept(task)));
        Lazy<PlainFit>[] FitsOn(Func<int, int[]> predictorsOf) =>
            [.. rows.Tasks.Select((task, k) => new Lazy<PlainFit>(() => new(task, predictorsOf(k), isCorrected)))];
        selected = FitsOn(k => supports[k]);
        targeted = kind switch
        {
            TargetKind.Selected => selected,
            TargetKind.Full => FitsOn(AllPredictors),
        };
    }

    /// <summary>Gives the interval of one target of a batch.</summary>
    /// <param name="batch">The batch.</param>
    /// <param name="position">The target's place in it.</param>
    /// <param name="errorOfTerms">The sum of the standard errors that its terms have alone.</param>
    public delegate Interval IntervalOf(PlainBatch batch, int position, double errorOfTerms);

    public Problem Problem { get; }

    public RowData Rows { get; }

    public PlainFit Selected(int task) => selected[task].Value;

    public PlainFit Targeted(int task) => targeted[task].Value;

    /// <summary>theta.</summary>
    public double Estimate(Target target)
    {
        double OfTask(IGrouping<int, TargetTerm> terms) =>
            Vectors.Dot(Targeted(terms.Key).Combination(terms), Targeted(terms.Key).Coefficients);
        return target.Terms.GroupBy(term => term.Task).Sum(OfTask);
    }

    /// <summary>theta ± q s, as if nothing had been selected.</summary>
    public Interval?[] Intervals(Target[] targets, double level) =>
        InBatches(targets, (batch, i, _) => batch.Estimates[i].Interval(level));

    /// <summary>Infers the estimable targets, in batches that bound the memory. The others get null.</summary>
    public Interval?[] InBatches(Target[] targets, IntervalOf intervalOf)
    {
        var intervals = new Interval?[targets.Length];
        int[] estimable = [.. Arrays.Indices(targets.Length).Where(i => IsEstimable(targets[i]))];
        var byTask = estimable.GroupBy(i => targets[i].Terms[0].Task);
        int[][] batches = [.. byTask.SelectMany(ofTask => ofTask.Chunk(BatchSize))];
        var done = 0;
        Work.For(batches.Length, b =>
        {
            var batch = new PlainBatch(this, targets.At(batches[b]));
            Work.For(batches[b].Length, i =>
            {
                var error = batch.Estimates[i].StandardError;
                var isSum = batch.Targets[i] is { IsFixed: false, Terms.Length: > 1 };
                var errorOfTerms = isSum ? ErrorOfTerms(batch.Targets[i]) : error;
                if (error > VanishingError * errorOfTerms)
                    intervals[batches[b][i]] = intervalOf(batch, i, errorOfTerms);
                Work.Report(Interlocked.Increment(ref done) / (double)estimable.Length);
            });
        });
        return intervals;
    }

    private double ErrorOfTerms(Target target)
    {
        var alone = new PlainBatch(this, Array.ConvertAll(target.Terms, term => new Target([term])));
        return alone.Estimates.Sum(estimate => estimate.StandardError);
    }

    public bool IsEstimable(Target target)
    {
        bool IsInModel(TargetTerm term) => term.Predictor >= Problem.Predictors
            ? kept[term.Task].Value.Contains(term.Predictor)
            : target.IsFixed || Array.BinarySearch(supports[term.Task], term.Predictor) >= 0;
        return target.Terms.Length > 0 && target.Terms.All(IsInModel);
    }

    private int[] AllPredictors(int task)
    {
        var design = Problem.DesignOf(task);
        return design.TryInvert(design.Usable) is null
            ? throw FullModel.NotIdentified(design, Problem.Tasks[task].Name)
            : design.Usable;
    }
}
