namespace MtlSi.Statistics.Evaluation;

/// <summary><c>borrow</c> on a few columns that are not the analysis's own, with robust errors.</summary>
internal static class JointEffects
{
    /// <summary>The table, or else why some task cannot fit them all.</summary>
    /// <param name="sample">With those columns.</param>
    /// <param name="train">The training rows.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="noun">What one column is.</param>
    public static (EffectTable? Table, string? Obstacle) Of(Sample sample, int[] train, double level, string noun)
    {
        var set = new TrainingSet(sample, train);
        TaskRows RowsOf(string name, int k) =>
            new(name, set.DesignOf(k).WithRows, sample.Observed[k].At(set.DesignOf(k).Rows));
        TaskRows[] tasks = [.. sample.Tasks.Select(RowsOf)];
        if (tasks.Select(task => AutoMethod.Shortage(task, noun)).OfType<string>().FirstOrDefault() is { } shortage)
            return (null, shortage);
        bool IsIdentified(Design design) =>
            design.Usable.Length == design.Predictors && design.TryInvert(design.Usable) is not null;
        if (!set.Designs.All(design => IsIdentified(design.Design)))
            return (null, $"some {noun}s are constant, or follow from the others");

        try
        {
            var all = Arrays.Indices(sample.Features.Columns);
            var fits = Work.Map(tasks.Length, k => new FullTask(tasks[k], all, ErrorModel.Robust, sigma: 1));
            var thresholds = SelectionThresholds.Of(new FullStatistics(fits, errorCorrelation: null).Table, level);
            var norms = Array.ConvertAll(tasks, task => task.Design.Design.Norms);
            return (EffectTable.Of(sample.Names, thresholds, set, norms), null);
        }
        catch (ComputationException error)
        {
            return (null, error.Message.Split("; ")[0]);
        }
    }
}
