using MtlSi.Engine.Storage;
using MtlSi.Reporting.Output;

namespace MtlSi.Pipeline.Prediction;

internal static class PredictionsFile
{
    public const string Name = "predictions.csv";

    private static ReadOnlySpan<byte> Header => "id,task,predicted,observed\n"u8;

    /// <summary>Replaces earlier predictions, and nothing else.</summary>
    public static void Write(string path, TaskPredictions[] predictions)
    {
        var csv = new CsvWriter();
        csv.Raw(Header);
        foreach (var task in predictions)
        {
            for (var row = 0; row < task.Subjects.Length; row++)
                csv.Row([task.Subjects[row], task.Task, task.Predicted[row], task.Observed[row]]);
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
        var start = new byte[Header.Length];
        return stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
            && Header.SequenceEqual(start);
    }
}
