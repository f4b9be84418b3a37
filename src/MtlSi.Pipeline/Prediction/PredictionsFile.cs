using MtlSi.Engine.Storage;
using MtlSi.Reporting.Output;

namespace MtlSi.Pipeline.Prediction;

internal static class PredictionsFile
{
    public const string Name = "predictions.csv";

    private static ReadOnlySpan<byte> Header => "id,task,predicted,observed"u8;

    /// <summary>Replaces earlier predictions, and nothing else.</summary>
    public static void Write(string path, TaskPredictions[] predictions)
    {
        var csv = new CsvWriter();
        string[] further = [.. predictions.SelectMany(task => task.Chances).Select(column => column.Name).Distinct()];
        csv.Row(["id", "task", "predicted", "observed", .. further]);
        foreach (var task in predictions)
        {
            var own = Array.ConvertAll(further, name => Array.Find(task.Chances, column => column.Name == name));
            for (var row = 0; row < task.Subjects.Length; row++)
            {
                var chances = own.Select(column => (object)(column?.Values[row] ?? double.NaN));
                csv.Row([task.Subjects[row], task.Task, task.Predicted[row], task.Observed[row], .. chances]);
            }
        }

        try
        {
            if (File.Exists(path) && !HoldsPredictions(path))
            {
                throw new InputException(
                    $"{path}: this file does not hold predictions, so it is not replaced; " +
                    "choose another place with --out");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            AtomicFile.Write(path, isPrivate: false, stream => stream.Write(csv.Written));
        }
        catch (Exception error) when (Disk.Failed(error))
        {
            throw new ComputationException(
                $"{path}: cannot write the predictions ({Disk.Reason(error)}); choose another place with --out", error);
        }
    }

    private static bool HoldsPredictions(string path)
    {
        using var stream = File.OpenRead(path);
        var start = new byte[Header.Length + ",chance_".Length];
        var read = start.AsSpan(0, stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        return read.StartsWith(Header) && read[Header.Length..] is var rest
            && (rest.StartsWith("\n"u8) || rest.StartsWith(",chance_"u8) || rest.StartsWith(",risk_"u8));
    }
}
