using MtlSi.Engine;
using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The chosen selection, the coefficients with which it predicts (in the user's units), and its scores.</summary>
internal sealed record Tuned(Selection Chosen, double[][] Predictors, TuningPath Path, TestResult[] Test, Notice[] Notices);

/// <summary>Chooses the penalty on the validation rows, and only then scores the test rows, once.</summary>
internal static class TuneStage
{
    /// <param name="branch">The name's brackets.</param>
    /// <param name="tune">The metric and the prediction rule.</param>
    /// <param name="method">What messages call the branch; null for the main one.</param>
    /// <param name="group">The group, under <c>grouped</c>.</param>
    /// <param name="input">The data and the selections.</param>
    public static Stage<Tuned> Define(string branch, TuneSpec tune, string? method, string? group,
        Input<(Prepared, SelectionPath)> input) =>
        Stage.Create("tune" + branch, 1, new Settings(tune, method, group), input, Run);

    private static Tuned Run(Settings settings, (Prepared Data, SelectionPath Selections) input, StageContext context)
    {
        var (data, selections) = input;
        var (procedure, path, rule) = (selections.On(data), selections.Path, settings.Tune.Predict.Rule());
        var method = settings.Group is null ? settings.Method : $"{settings.Method} in group '{settings.Group}'";
        var tuning = context.At("selection.penalty",
            () => Tuning.Of(procedure, path, data.Validation.At(selections.Tasks), settings.Tune.Metric.Metric(), rule),
            method is null ? "" : $"for {method}, ");
        var chosen = path[tuning.Chosen];
        var predictors = procedure.Predictors(chosen, rule);

        List<TestResult> test = [];
        foreach (var (k, rows) in data.Test.At(selections.Tasks).Index().Where(task => task.Item.Response.Length > 0))
        {
            var predicted = rows.Predict(chosen.Supports[k], predictors[k]);
            var score = Score.Of(predicted, rows.Response, rows.TrainingMeanSquare);
            test.Add(new(procedure.Inferred.Tasks[k].Name, score.Mse, score.R, rows.Response, predicted));
        }

        TuningPoint[] points = [.. path.Zip(tuning.Scores, (one, score) =>
            new TuningPoint(one.Penalty, one.WasAbandoned ? null : one.Count, score.Mse, score.R, one.Inadmissible is null))];
        return new(chosen, predictors, new(settings.Group, chosen.Penalty, points), [.. test],
            [.. tuning.Notices(path, method ?? "the main selection")]);
    }

    private sealed record Settings(TuneSpec Tune, string? Method, string? Group);
}
