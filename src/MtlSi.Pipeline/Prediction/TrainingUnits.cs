using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Prediction;

/// <summary>
/// R keeps durations in any unit. Its package converts new ones, and this guards the files that the command is given.
/// </summary>
internal static class TrainingUnits
{
    /// <summary>Refuses a duration whose unit is not the one that it has in the spec's own data frames.</summary>
    public static void Check(LoadedSpec spec, Source[] sources, string[] terms)
    {
        var settings = spec.Settings;
        var ofTasks = settings.Tasks.SelectMany(task => task.Expressions).Select(expression => expression.Text);
        string?[] used = [.. terms, settings.Where?.Text, .. ofTasks];
        var frames = settings.Data.Select(source => source.File).OfType<string>()
            .Select(path => DataFile.In(spec.Folder, path))
            .Where(file => file.Extension == ".frame" && File.Exists(file.Path));
        var trained = frames.SelectMany(file => FrameFile.Read(FileContent.Open(file)).Columns)
            .Where(column => column.Traits.Unit is not null)
            .Where(column => used.Any(text => text?.Contains(column.Name, StringComparison.OrdinalIgnoreCase) == true));
        foreach (var column in trained)
        {
            foreach (var source in sources)
                Check(column.Name, column.Traits.Unit!.Value, source.Table);
        }
    }

    private static void Check(string name, double trained, Table table)
    {
        if (table.Index.Find(name) is not [var column] || UnitOf(table, column) is not { } given || given == trained)
            return;
        throw table.File.Error(
            $"'{name}' is in {DurationText.UnitName(given)} here, but the model knows it in "
            + $"{DurationText.UnitName(trained)}; give it as a number of those");
    }

    private static double? UnitOf(Table table, int column) =>
        table.TextCells(column) > 0 ? DurationText.Day : table.Traits(column).Unit;
}
