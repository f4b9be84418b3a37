using MtlSi.Engine;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The chosen selection, if there is one, what its fit predicts each task with, and its scores.</summary>
internal sealed record Tuned(
    Selection? Chosen, TaskPredictor[] Predictors, TuningPath Path, TestResult[] Test, Notice[] Notices);

/// <summary>Caches <see cref="TuneStep"/>, and only then scores the test rows, once.</summary>
internal static class TuneStage
{
    public static Stage<Tuned> Define(
        BranchName name, TuneSettings tune, Method method, Stage<Preprocessed> preprocess, Stage<Selected> select) =>
        Stage.Create("tune" + name.Brackets, 1, new Settings(tune, name, method), preprocess, select, Run);

    private static Tuned Run(Settings settings, Preprocessed preprocessed, Selected selected, StageContext context)
    {
        var data = preprocessed.Data;
        var step = selected.Path.Step;
        var branch = settings.Name.InWords;
        var fits = settings.Method.Fits(selected.Path, data);
        var tuning = InputException.Blaming(
            "selection.penalty",
            () => TuneStep.Run(data.Validation.At(step.Tasks), fits, settings.Tune),
            prefix: branch is null ? "" : $"for {branch}, ");

        var chosen = fits[tuning.Chosen];
        var predictors = PredictStep.Run(chosen, settings.Tune.Predict);
        var test = step.Tasks.Zip(predictors, (task, predictor) => ScoreTestRows(data, task, predictor));
        var path = new TuningPath(settings.Name.Group?.Name, chosen.Penalty, [.. fits.Zip(tuning.Scores, Point)]);
        var notices = TuneStep.Notices(fits, tuning, branch ?? "the main selection");
        return new(chosen.Selection, predictors, path, [.. test.OfType<TestResult>()], [.. notices]);
    }

    private static TestResult? ScoreTestRows(Prepared data, int task, TaskPredictor predictor)
    {
        var rows = data.Test[task];
        if (rows.IsEmpty)
            return null;
        var forecast = rows.ForecastOf(predictor);
        return new(data.Problem.Tasks[task].Name, Accuracy.OfOne(forecast), forecast.Observed, forecast.Predicted);
    }

    private static TuningPoint Point(Fit fit, Score score) => new(
        fit.Penalty,
        fit.Selection is { WasAbandoned: true } ? null : fit.Selection?.Count ?? fit.Count,
        score.Mse,
        score.R,
        IsAdmissible: fit.Inadmissible is null);

    private sealed record Settings(TuneSettings Tune, BranchName Name, Method Method);
}
