namespace MtlSi.Statistics;

/// <summary>What tuning optimizes on the validation rows, as a mean over tasks.</summary>
public enum TuningMetric
{
    /// <summary>The least mean squared error, relative to the mean square of each task's training response.</summary>
    Mse,

    /// <summary>The greatest correlation of prediction and response.</summary>
    R,
}

/// <summary>The validation scores along a grid, NaN at an inadmissible penalty, and the position of the best.</summary>
internal sealed record Tuning(Score[] Scores, int Chosen)
{
    public static Tuning Of(Procedure procedure, Selection[] path, HeldOutRows[] validation, TuningMetric metric, PredictionRule rule)
    {
        if (path.Length > 1 && validation.All(rows => rows.Response.Length == 0))
        {
            throw new InputException(
                $"a grid of {path.Length} penalties needs validation rows to choose among them, and there are none; " +
                "give split.validation a share, or set one selection.penalty");
        }

        if (path.All(selection => selection.Inadmissible is not null))
        {
            throw new InputException(
                $"{(path.Length > 1 ? "even the largest penalty, " : "penalty ")}{path[^1].Penalty:G6}{(path.Length > 1 ? "," : "")} " +
                $"is too small: {path[^1].Inadmissible}; raise selection.penalty");
        }

        var scores = Work.MapWithProgress(path.Length, i =>
        {
            if (path[i].Inadmissible is not null || validation.All(rows => rows.Response.Length == 0))
                return new Score(double.NaN, double.NaN);
            var coefficients = procedure.Predictors(path[i], rule);
            return Score.Mean(validation.Select((rows, k) => rows.Score(path[i].Supports[k], coefficients[k])));
        });
        return new(scores, path.Length == 1 ? 0 : Best(scores, metric));
    }

    /// <summary>The position of the best score along ascending penalties. Ties, to rounding, go to the larger penalty.</summary>
    public static int Best(Score[] scores, TuningMetric metric)
    {
        double[] losses = [.. scores.Select(score => metric == TuningMetric.Mse ? score.Mse : -score.R)];
        var least = losses.Where(loss => !double.IsNaN(loss)).Min();
        return Array.FindLastIndex(losses, loss => loss <= least + (1e-12 * Math.Abs(least)));
    }

    public IEnumerable<Notice> Notices(Selection[] path, string method)
    {
        var skipped = path.Where(selection => selection.Inadmissible is not null).ToArray();
        if (skipped.Length > 0)
        {
            yield return Notice.Note("penalty-skipped",
                $"Tuning of {method} skipped {Wording.Count(skipped.Length, "penalty", "penalties")}, the largest being " +
                $"{skipped[^1].Penalty:G4}: {skipped[^1].Inadmissible}.");
        }

        if (path.Length > 1 && (Chosen == 0 || Chosen == path.Length - 1))
        {
            var advice = Chosen == 0 ? "A smaller one may predict better; extend selection.penalty downward."
                : path[Chosen].Count == 0 ? "It selects nothing: no model on the grid predicts the validation rows better than none."
                : "A larger one may predict as well with fewer predictors; extend selection.penalty upward.";
            yield return Notice.Warning("penalty-at-end",
                $"The best penalty for {method}, {path[Chosen].Penalty:G4}, is the {(Chosen == 0 ? "smallest" : "largest")} of the " +
                $"grid. {advice}");
        }
    }
}
