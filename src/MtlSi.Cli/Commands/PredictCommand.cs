using System.CommandLine;
using MtlSi.Cli.Display;
using MtlSi.Data;
using MtlSi.Pipeline.Prediction;
using MtlSi.Spec;

namespace MtlSi.Cli.Commands;

internal static class PredictCommand
{
    public static Command Create(Session session)
    {
        var common = new CommonOptions();
        var data = new Option<string[]>("--data")
        {
            Description = "The new subjects. For a spec with several sources, repeat it as --data SOURCE=FILE.",
            HelpName = "[SOURCE=]FILE",
            Required = true,
        };
        var ids = new Option<string[]>("--ids")
        {
            Description = "The file that lists the subjects of a new array.",
            HelpName = "[SOURCE=]FILE"
        };
        var times = new Option<string[]>("--times")
        {
            Description = "For a survival task, the times by which the risk of the event is wanted, such as 365,1825.",
            HelpName = "TIME,...",
        };
        var model = CommonOptions.Folder(
            "--model",
            $"A {ModelFile.Name}, or its results folder. Default: the one in --out, or else the spec's own.");
        var output = CommonOptions.Folder(
            "--out", $"The folder for {PredictionsFile.Name}, or a name that ends in .csv. Default: beside the model.");
        model.HelpName = "PATH";
        var command = new Command("predict", "Scores new subjects with the model that 'run' fitted.")
        {
            common.Spec, data, ids, times, model, output, common.Set, common.Jobs,
        };
        command.SetAction(parsed => session.Guard(parsed.GetValue(common.Jobs), () =>
        {
            var spec = SpecReader.Load(parsed.GetRequiredValue(common.Spec), parsed.GetValue(common.Set));
            if (spec.Settings.Study is not null)
                throw new InputException(
                    $"{spec.Locate("study")}: a study fits no model to predict with; give the spec of an analysis");
            var modelFile = FindModel(parsed.GetValue(model), parsed.GetValue(output), spec);
            var predictor = new Predictor(spec, ModelFile.Read(modelFile), Environment.CurrentDirectory)
            {
                Times = [.. (parsed.GetValue(times) ?? []).SelectMany(list => list.Split(',')).Select(Time).Distinct()],
            };
            var predictions = predictor.Predict(parsed.GetRequiredValue(data), parsed.GetValue(ids) ?? []);
            var place = parsed.GetValue(output) ?? Path.GetDirectoryName(modelFile.Path)!;
            var path = place.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
                ? place
                : Path.Combine(place, PredictionsFile.Name);
            PredictionsFile.Write(path, predictions);
            session.Terminal.Tell(predictor.Notices);
            session.Terminal.Print(
                $"{Describe(predictions)}\nWrote {Terminal.ShortPath(Path.GetFullPath(path))}, from {modelFile.Name}.");
            return ExitCode.Done;
        }));
        return command;
    }

    private static double Time(string text) =>
        double.TryParse(text, out var time) && double.IsFinite(time)
            ? time
            : throw new InputException($"--times: '{text}' is not a number; give times as in --times 365,1825");

    private static DataFile FindModel(string? given, string? output, LoadedSpec spec)
    {
        var place = given ?? (output is not null && File.Exists(Path.Combine(output, ModelFile.Name)) ? output
            : Path.Combine(spec.Folder, "results", spec.Name));
        var path = Path.GetFullPath(
            given is null || Directory.Exists(place) ? Path.Combine(place, ModelFile.Name) : place);
        return new DataFile(path, Terminal.ShortPath(path));
    }

    private static string Describe(TaskPredictions[] predictions)
    {
        List<(string Title, Func<TaskPredictions, double> Of)> measures =
        [
            ("mse", task => task.Accuracy.Mse.Value),
            ("r", task => task.Scored > 1 ? task.Accuracy.R.Value : double.NaN),
            ("auc", task => task.IsRanked ? double.NaN : task.Accuracy.Auc.Value),
            ("concordance", task => task.IsRanked ? task.Accuracy.Auc.Value : double.NaN),
            ("deviance", task => task.Accuracy.Deviance.Value),
        ];
        measures.RemoveAll(measure => predictions.All(task => double.IsNaN(measure.Of(task))));
        static string Cell(double value) => double.IsNaN(value) ? "" : $"{value:G6}";

        var isScored = measures.Count > 0;
        string[] header = ["task", "predicted", "observed", .. measures.Select(measure => measure.Title)];
        var rows = predictions.Select<TaskPredictions, string[]>(task =>
        [
            task.Task,
            $"{task.Predicted.Count(value => !double.IsNaN(value))}",
            $"{task.Scored}",
            .. measures.Select(measure => Cell(measure.Of(task))),
        ]);
        var table = Columns.Align(rows.Prepend(header).Select(row => isScored ? row : row[..2]));
        const string Meaning =
            "As in performance.csv, mse and r are taken after the covariates, "
            + "and mse is relative to the training variance.";
        return isScored ? $"{table}\n{Meaning}" : table;
    }
}
