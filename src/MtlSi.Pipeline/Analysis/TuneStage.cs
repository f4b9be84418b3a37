using MtlSi.Engine;
using MtlSi.Reporting.Results;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The chosen selection, what it predicts each task with, and its scores.</summary>
internal sealed record Tuned(
    Selection Chosen, TaskPredictor[] Predictors, TuningPath Path, TestResult[] Test, Notice[] Notices);

/// <summary>Caches <see cref="TuneStep"/>, and only then scores the test rows, once.</summary>
internal static class TuneStage
{
    public static Stage<Tuned> Define(
        BranchName name, TuneSettings tune, Stage<Preprocessed> preprocess, Stage<Selected> select) =>
        Stage.Create("tune" + name.Brackets, 1, new Settings(tune, name), preprocess, select, Run);

    private static Tuned Run(Settings settings, Preprocessed preprocessed, Selected selected, StageContext context)
    {
        var data = preprocessed.Data;
        var (step, selections) = selected.Path;
        var branch = settings.Name.InWords;
        var tuning = InputException.Blaming(
            "selection.penalty",
            () => TuneStep.Run(data, selected.Path, settings.Tune),
            prefix: branch is null ? "" : $"for {branch}, ");

        var chosen = selections[tuning.Chosen];
        var predictors = step.On(data).FinalPredictors(chosen, settings.Tune.Predict);
        var test = step.Tasks.Zip(predictors, (task, predictor) => ScoreTestRows(data, task, predictor));
        var path = new TuningPath(settings.Name.Group?.Name, chosen.Penalty, [.. selections.Zip(tuning.Scores, Point)]);
        var notices = TuneStep.Notices(selections, tuning, branch ?? "the main selection");
        return new(chosen, predictors, path, [.. test.OfType<TestResult>()], [.. notices]);
    }

    private static TestResult? ScoreTestRows(Prepared data, int task, TaskPredictor predictor)
    {
        var rows = data.Test[task];
        if (rows.IsEmpty)
            return null;
        var forecast = rows.Forecast(predictor);
        return new(data.Problem.Tasks[task].Name, Accuracy.OfOne(forecast), forecast.Observed, forecast.Predicted);
    }

    private static TuningPoint Point(Selection selection, Score score) => new(
        selection.Penalty,
        selection.WasAbandoned ? null : selection.Count,
        score.Mse,
        score.R,
        IsAdmissible: selection.Inadmissible is null);

    private sealed record Settings(TuneSettings Tune, BranchName Name);
}
