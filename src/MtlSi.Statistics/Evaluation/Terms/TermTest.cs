namespace MtlSi.Statistics.Evaluation;

/// <summary>Whether a whole term, or a set of correlated ones, matters in one task's full model.</summary>
/// <param name="Task">The task.</param>
/// <param name="Members">The term, or those of the set.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Freedom">The columns that it adds to the rest of the model.</param>
/// <param name="PValue">NaN where it cannot be tested.</param>
internal sealed record TermTest(string Task, string[] Members, TermForm Kind, int Freedom, double PValue)
{
    public string Term => string.Join(" + ", Members);

    public bool IsKept { get; init; }

    /// <summary>The interactions that hold it, and were tested with it.</summary>
    public string[] Interactions { get; init; } = [];

    /// <summary>NaN for a kept term, and where nothing is adjusted.</summary>
    public double PAdjusted { get; init; } = double.NaN;

    public bool Matters(double alpha) => (double.IsNaN(PAdjusted) ? PValue : PAdjusted) <= alpha;

    /// <summary>The terms form a family of their own, which is too small to estimate its share of nulls.</summary>
    public static TermTest[] Adjust(TermTest[] tests, Adjustment adjustment)
    {
        TermTest[] results = [.. tests];
        var families = Arrays.Indices(tests.Length)
            .Where(i => adjustment != Adjustment.None && !tests[i].IsKept && !double.IsNaN(tests[i].PValue))
            .GroupBy(i => adjustment == Adjustment.Fdr ? "" : tests[i].Task);
        foreach (var family in families)
        {
            double[] pValues = [.. family.Select(i => tests[i].PValue)];
            var adjusted = adjustment == Adjustment.Holm
                ? Multiplicity.Holm(pValues)
                : Multiplicity.BenjaminiHochberg(pValues);
            foreach (var (i, pAdjusted) in family.Zip(adjusted))
                results[i] = tests[i] with { PAdjusted = pAdjusted };
        }

        return results;
    }
}
