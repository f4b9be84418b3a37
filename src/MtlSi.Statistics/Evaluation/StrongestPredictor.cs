namespace MtlSi.Statistics.Evaluation;

/// <summary>
/// Whether any one predictor, taken alone after the covariates, bears on a task. A sum over all predictors misses that
/// where the others are many or correlated.
/// </summary>
internal static class StrongestPredictor
{
    // Trying only the best few can only raise the p-value.
    private const int MostTried = 3;

    /// <summary>With Bonferroni's adjustment for the number of predictors.</summary>
    /// <param name="design">The task's rows.</param>
    /// <param name="adjusted">Its response, adjusted for the covariates.</param>
    /// <param name="scores">X' times that.</param>
    public static double PValue(AdjustedDesign design, double[] adjusted, double[] scores)
    {
        var usable = design.Design.Usable;
        var response = new Response(ResponseFamily.Gaussian, design.Observations.Unscaled(adjusted));
        var task = new TaskRows(Name: "", design.WithRows, response);
        var strongest = usable.OrderByDescending(j => Math.Abs(scores[j])).Take(MostTried);
        return strongest.Select(j => usable.Length * Alone(task, j, scores[j])).Append(1).Min();
    }

    // The jackknife is too small where a group has no events, and the model's error where a few rows have them all.
    private static double Alone(TaskRows task, int predictor, double score)
    {
        var design = task.Design.Design;
        var fit = new PlainFit(task, [predictor]);
        var jackknife = new Jackknife(task.Design.Clusters.Labels.Max() + 1);
        var l = task.Design.Observations.Scaled(design.Columns!.Column(predictor));
        jackknife.Add(l, fit);

        var residualFreedom = design.Freedom - 1;
        var modelError = Vectors.Norm(l) * Vectors.Norm(fit.Residuals) / Math.Sqrt(residualFreedom);
        var error = Math.Max(jackknife.Error, modelError);
        var student = new Student(Math.Min(jackknife.Freedom, residualFreedom));
        return error > 0 ? 2 * student.Tail(Math.Abs(score) / error) : 1;
    }
}
