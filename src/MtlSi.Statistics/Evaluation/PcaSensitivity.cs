namespace MtlSi.Statistics.Evaluation;

/// <summary>One task's results with some number of components.</summary>
/// <param name="Components">That number.</param>
/// <param name="Method">The label of the method that ran.</param>
/// <param name="Task">The task.</param>
/// <param name="Discoveries">Among the components.</param>
/// <param name="Accuracy">On held-out rows.</param>
internal sealed record PcaOutcome(int Components, string Method, string Task, int Discoveries, Accuracy Accuracy);

/// <summary>The analysis with half and with twice its components, to show what rests on their number.</summary>
internal sealed record PcaSensitivity(PcaOutcome[] Outcomes, Notice[] Notices)
{
    /// <param name="components">How many the analysis has.</param>
    /// <param name="analyse">Runs it with at most so many.</param>
    /// <param name="level">The confidence level.</param>
    public static PcaSensitivity Of(int components, Func<int, WholeAnalysis> analyse, double level)
    {
        List<PcaOutcome> outcomes = [];
        List<Notice> notices = [];
        foreach (var count in new[] { components / 2, 2 * components }.Where(count => count > 0))
        {
            try
            {
                if (analyse(count) is var analysis && analysis.Sample.Names.Length != components)
                    outcomes.AddRange(OutcomesOf(analysis, level));
            }
            catch (Exception error) when (error is InputException or ComputationException)
            {
                notices.Add(Notice.Note("pca-not-varied",
                    $"There are no results for {Wording.Count(count, "component")}: {error.Message.Split("; ")[0]}."));
            }
        }

        return new([.. outcomes], [.. notices]);
    }

    private static IEnumerable<PcaOutcome> OutcomesOf(WholeAnalysis analysis, double level)
    {
        var (sample, method) = (analysis.Sample, analysis.Method.Label);
        var found = analysis.Coefficients.Where(one => one.IsDiscovery(level)).ToLookup(one => one.Task);
        PcaOutcome OfTask(string task, Accuracy? accuracy) =>
            new(sample.Names.Length, method, task, found[task].Count(), accuracy ?? Accuracy.None);
        return sample.Tasks.Zip(analysis.Score().Tasks, OfTask);
    }
}
