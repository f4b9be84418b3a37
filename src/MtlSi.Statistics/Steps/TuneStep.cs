namespace MtlSi.Statistics.Steps;

/// <summary>The validation scores along the grid, and the position of the best.</summary>
/// <param name="Scores">Means over tasks; none at an inadmissible penalty, or without validation rows.</param>
/// <param name="Chosen">A position on the grid.</param>
internal sealed record Tuning(Score[] Scores, int Chosen);

/// <summary>The fourth step: chooses the penalty on the validation rows.</summary>
internal static class TuneStep
{
    // Scores that differ by less than this share are a tie.
    private const double Rounding = 1e-12;

    public static Tuning Run(ScoredRows[] validation, Fit[] fits, TuneSettings settings)
    {
        var hasRows = validation.Any(rows => !rows.IsEmpty);
        RequireChoice(fits, hasRows);

        Score ScoreAt(int i) => hasRows && fits[i].Inadmissible is null
            ? Score.Mean(Scores(validation, fits[i].Predictors(settings.Predict)))
            : Score.None;
        var scores = Work.MapWithProgress(fits.Length, ScoreAt);
        return new(scores, fits.Length == 1 ? 0 : Best(scores, settings.Metric));
    }

    public static IEnumerable<Score> Scores(ScoredRows[] rows, TaskPredictor[] predictors) =>
        rows.Zip(predictors, (ofTask, predictor) => ofTask.ScoreOf(predictor));

    /// <summary>The position of the best score along ascending penalties. Ties go to the larger penalty.</summary>
    public static int Best(Score[] scores, TuningMetric metric)
    {
        var losses = Array.ConvertAll(scores, score => metric switch
        {
            TuningMetric.Mse => score.Mse,
            TuningMetric.R => -score.R,
        });
        var least = losses.Where(loss => !double.IsNaN(loss)).Min();
        return Array.FindLastIndex(losses, loss => loss <= least + (Rounding * Math.Abs(least)));
    }

    /// <param name="path">The fit at each penalty.</param>
    /// <param name="tuning">The choice among them.</param>
    /// <param name="method">What to call the selection.</param>
    public static IEnumerable<Notice> Notices(Fit[] path, Tuning tuning, string method)
    {
        var skipped = Array.FindAll(path, fit => fit.Inadmissible is not null);
        if (skipped is [.., var largest])
        {
            yield return Notice.Note("penalty-skipped",
                $"Tuning of {method} skipped {Wording.Count(skipped.Length, "penalty", "penalties")}, " +
                $"the largest being {largest.Penalty:G4}: {largest.Inadmissible}.");
        }

        var isFirst = tuning.Chosen == 0;
        var isLast = tuning.Chosen >= path.Length - 1;
        if (isFirst == isLast)
            yield break;
        var chosen = path[tuning.Chosen].Selection!;
        yield return Notice.Warning("penalty-at-end",
            $"The best penalty for {method}, {chosen.Penalty:G4}, is the {(isFirst ? "smallest" : "largest")} of " +
            $"the grid. {AdviceAtEnd(chosen, isFirst)}");
    }

    private static string AdviceAtEnd(Selection chosen, bool isSmallest)
    {
        if (isSmallest)
            return "A smaller one may predict better; extend selection.penalty downward.";
        if (chosen.Count == 0)
            return "It selects nothing: no model on the grid predicts the validation rows better than none.";
        return "A larger one may predict as well with fewer predictors; extend selection.penalty upward.";
    }

    private static void RequireChoice(Fit[] path, bool hasRows)
    {
        if (path.Length > 1 && !hasRows)
        {
            throw new InputException(
                $"a grid of {path.Length} penalties needs validation rows to choose among them, and there are none; " +
                "give split.validation a share, or set one selection.penalty");
        }

        if (path.Any(fit => fit.Inadmissible is null))
            return;
        var largest = path[^1].Selection!;
        var value = $"{largest.Penalty:G6}";
        var penalty = path.Length > 1 ? $"even the largest penalty, {value}," : $"penalty {value}";
        throw new InputException($"{penalty} is too small: {largest.Inadmissible}; raise selection.penalty");
    }
}
