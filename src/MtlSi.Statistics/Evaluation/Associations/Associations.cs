namespace MtlSi.Statistics.Evaluation;

/// <summary>
/// Whether each column is related to each task on its own, after the covariates and kept terms. It selects and infers
/// as <c>borrow</c> does, with one model for each column.
/// </summary>
internal sealed class Associations
{
    // A family with a link fits every column up to this many. Beyond, it fits those whose score test comes this near
    // to their threshold.
    private const int MostFittedUnscreened = 100;
    private const double ScreeningMargin = 5;

    private readonly Sample sample;
    private readonly TrainingSet set;
    private readonly double[][] pValues;
    private readonly PlainEstimate?[][] estimates;
    private readonly HashSet<(int Column, int Task)> unfitted = [];
    private readonly List<(int Column, int Task)> failed = [];

    private Associations(Sample sample, TrainingSet set, StatisticTable table)
    {
        this.sample = sample;
        this.set = set;
        pValues = table.PValues();
        estimates = Array.ConvertAll(table.Estimates, row => row.ToArray());
        foreach (var k in Arrays.Indices(sample.Tasks.Length).Where(k => !sample.Observed[k].Family.IsLinear))
        {
            foreach (var j in Arrays.Indices(estimates.Length).Where(j => estimates[j][k] is not null))
            {
                unfitted.Add((j, k));
                estimates[j][k] = null;
            }
        }
    }

    public static EffectTable Of(Sample sample, int[] train, double level)
    {
        var set = new TrainingSet(sample.WithFeatures(Matrix.Zeros(sample.Features.Rows, 1), [""]), train);
        var alone = new AloneStatistics(set, sample.Features, StandAlone(sample));
        var table = alone.Table;
        var weights = alone.Borrows
            ? BorrowedWeights.Of(table)
            : Array.ConvertAll(table.Estimates, row => Array.ConvertAll(row, one => one is null ? 0.0 : 1));
        var associations = new Associations(sample, set, table);
        var thresholds = associations.Select(weights, table.Correlation, Math.Round(1 - level, 12));
        var effects = EffectTable.Of(sample.Names, thresholds, set, alone.Norms);
        return effects with { Notices = [.. associations.Notices()] };
    }

    // One level of many, a column of a spline or a product means nothing without the rest of its term.
    private static bool[] StandAlone(Sample sample)
    {
        var standAlone = Arrays.Filled(sample.Features.Columns, true);
        var parts = sample.Terms.Where(term => term.Columns.Length > 1 || term.Kind == TermForm.Interaction);
        foreach (var column in parts.SelectMany(term => term.Columns).Where(column => column < standAlone.Length))
            standAlone[column] = false;
        return standAlone;
    }

    private SelectionThresholds Select(double[][] weights, Matrix rho, double rate)
    {
        // Such statistics are too dependent for the number of nulls to be estimated.
        var nulls = Math.Max(1, weights.Sum(row => row.Count(weight => weight > 0)));
        while (true)
        {
            var chances = WeightedSelection.Chances(pValues, weights, rho, rate, nulls);
            bool IsDue((int Column, int Task) one) => estimates.Length <= MostFittedUnscreened
                || pValues[one.Column][one.Task] <= ScreeningMargin * chances[one.Column][one.Task];
            (int Column, int Task)[] due = [.. unfitted.Where(IsDue).Order()];
            if (due is [])
                return new(estimates, pValues, weights, chances, rate);

            foreach (var (one, exact) in due.Zip(Work.Map(due.Length, i => TryFit(due[i].Column, due[i].Task))))
            {
                estimates[one.Column][one.Task] = exact;
                pValues[one.Column][one.Task] = exact?.PValue ?? 1;
                unfitted.Remove(one);
                if (exact is null)
                    failed.Add(one);
            }
        }
    }

    private PlainEstimate? TryFit(int column, int task)
    {
        var values = Matrices.Read(sample.Features, Arrays.Indices(sample.Features.Rows), column, 1);
        var design = new AdjustedDesign(sample.ForTask(task).WithFeatures(values, [""]), set.DesignOf(task).Rows);
        var rows = new TaskRows(sample.Tasks[task], design.WithRows, sample.Observed[task].At(design.Rows));
        try
        {
            var plain = new FullTask(rows, [0], ErrorModel.Robust, sigma: 1).Coefficients([0])[0].Plain;
            return plain.StandardError > 0 ? plain : null;
        }
        catch (ComputationException)
        {
            return null;
        }
    }

    private IEnumerable<Notice> Notices()
    {
        var names = failed.Select(one => $"{new CoefficientName(sample.Tasks[one.Task], sample.Names[one.Column])}");
        if (failed.Count > 0)
        {
            yield return Notice.Warning("association-not-fitted",
                $"There is no association of {Wording.List(names)}: its own model could not be fitted, so it cannot " +
                "be a discovery.");
        }
    }
}
