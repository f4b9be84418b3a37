namespace MtlSi.Statistics.Evaluation;

/// <summary>The rows that a cross-validation holds out in turn.</summary>
/// <param name="Passes">By repeat and then by fold.</param>
/// <param name="Names">Each fold's, where a column gives them.</param>
internal sealed record Folds(int[][][] Passes, string[]? Names)
{
    /// <param name="units">What stays whole.</param>
    /// <param name="train">The training rows.</param>
    /// <param name="settings">How many folds, and the seed.</param>
    public static Folds Of(RowUnits units, int[] train, FitSettings settings)
    {
        if (units.Folds is { } labels)
        {
            var given = train.GroupBy(row => labels[row]).OrderBy(fold => fold.Key, StringComparer.Ordinal).ToList();
            return new([[.. given.Select(fold => fold.ToArray())]], [.. given.Select(fold => fold.Key)]);
        }

        var whole = units.Whole.At(train);
        var count = Math.Min(settings.Evaluate.Folds, whole.Distinct().Count());
        int[][] Pass(int repeat)
        {
            var shares = Arrays.Filled(count, 1.0 / count);
            var foldOf = SubjectSplit.Assign(whole, shares, settings.Seed, $"folds {repeat}");
            return [.. Arrays.Indices(count).Select(fold => train.Where((_, i) => foldOf[i] == fold).ToArray())];
        }

        return new([.. Enumerable.Range(1, settings.Evaluate.Repeats).Select(Pass)], Names: null);
    }

    /// <summary>
    /// The <see cref="Forecast.Groups"/> of a task's held-out rows: their levels of any covariate that its training
    /// rows lack. Null if there is none.
    /// </summary>
    public static int[]? NewLevels(Sample sample, int task, int[] train, int[] rows)
    {
        var keys = Arrays.Filled(rows.Length, "");
        var covariates = sample.ForTask(task).Covariates.Where(covariate => covariate.Tasks is null);
        foreach (var levels in covariates.Select(covariate => covariate.Levels).OfType<string[]>())
        {
            var seen = levels.At(sample.RowsOf(task, train)).ToHashSet();
            for (var i = 0; i < rows.Length; i++)
                keys[i] += seen.Contains(levels[rows[i]]) ? "\n" : $"={levels[rows[i]]}\n";
        }

        int[] groups = [.. Arrays.Number(keys).Select((group, i) => keys[i].Trim('\n') is "" ? -1 : group)];
        return groups.Any(group => group >= 0) ? groups : null;
    }
}
