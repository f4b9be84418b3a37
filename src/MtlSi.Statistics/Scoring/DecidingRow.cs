namespace MtlSi.Statistics.Scoring;

/// <summary>A held-out row without which a task's scores would be far other.</summary>
/// <param name="Row">Its place in the sample.</param>
/// <param name="RWithout">The correlation without it.</param>
internal sealed record DecidingRow(int Row, double RWithout)
{
    // Among fewer rows, one often weighs this much by chance.
    private const int FewestRows = 20;
    private const double SmallestChangeOfR = 0.2;
    private const double StandardErrorsOfR = 2;
    private const double SmallestFactor = 2;

    public static DecidingRow? Of(Forecast[] folds)
    {
        var rows = folds.Sum(fold => fold.Observed.Length);
        if (rows < FewestRows)
            return null;

        int Largest(Func<Forecast, double[]> valuesOf) =>
            folds.SelectMany(valuesOf).Index().MaxBy(row => Math.Abs(row.Item)).Index;
        int[] suspects =
        [
            Largest(fold => fold.Errors),
            Largest(fold => fold.Added),
            Largest(fold => fold.Left),
        ];

        var r = Measures.R(folds).Value;
        var change = Math.Max(SmallestChangeOfR, StandardErrorsOfR / Math.Sqrt(rows));
        foreach (var position in suspects.Distinct())
        {
            var others = Without(folds, position);
            bool Moves(Func<Forecast[], Measure?> measureOf) =>
                measureOf(folds)?.Value / measureOf(others)?.Value is > SmallestFactor or < 1 / SmallestFactor;
            var rWithout = Measures.R(others).Value;
            if (Math.Abs(r - rWithout) > change || Moves(Measures.Mse) || Moves(Measures.Deviance))
                return new(folds.SelectMany(fold => fold.Rows.Positions).ElementAt(position), rWithout);
        }

        return null;
    }

    /// <summary>One warning for all tasks; none if no row decides.</summary>
    /// <param name="scores">Each task's.</param>
    /// <param name="subjects">The name of each row's subject.</param>
    public static IEnumerable<Notice> Notices(IEnumerable<(string Task, Accuracy Accuracy)> scores, string[] subjects)
    {
        var decided = scores.Where(score => score.Accuracy.DecidingRow is not null).ToList();
        if (decided is [])
            yield break;
        var tasks = Wording.Quoted(decided.Select(score => score.Task));
        var message = $"One row decides the held-out scores of {tasks}: " +
            "without it, r or the error is far from what is shown. Check that row's values before you report them.";
        var concerned = decided.Select(score => subjects[score.Accuracy.DecidingRow!.Row]);
        yield return Notice.Warning("one-row-score", message) with { Subjects = [.. concerned.Distinct()] };
    }

    private static Forecast[] Without(Forecast[] folds, int position)
    {
        Forecast[] others = [.. folds];
        var fold = 0;
        for (; position >= folds[fold].Observed.Length; fold++)
            position -= folds[fold].Observed.Length;
        others[fold] = folds[fold].OnRows([.. Arrays.Indices(folds[fold].Observed.Length).Except([position])]);
        return others;
    }
}
