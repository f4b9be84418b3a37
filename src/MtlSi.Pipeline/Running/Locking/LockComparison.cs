using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Running.Locking;

/// <summary>Names each way in which a run differs from a lock, in one line.</summary>
internal static class LockComparison
{
    /// <summary>Room for another processor's or system's rounding, and far below what a reader of the results could see.</summary>
    public const double DefaultTolerance = 1e-6;

    /// <summary>
    /// A tail probability moves by about z squared times the share by which its estimate does, so it is compared by its logarithm.
    /// </summary>
    private static readonly string[] Probabilities = ["p_value", "p_adjusted"];

    private static readonly JsonSerializerOptions Plain = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static IEnumerable<string> OfSources(LockFile locked, LockFile now)
    {
        var (oldSettings, newSettings) =
            (Flatten("", WithTodaysDefaults(locked.Settings)).ToDictionary(), Flatten("", now.Settings).ToDictionary());
        foreach (var key in newSettings.Keys.Union(oldSettings.Keys))
        {
            var (was, current) = (oldSettings.GetValueOrDefault(key, "unset"), newSettings.GetValueOrDefault(key, "unset"));
            if (was != current)
                yield return $"setting {key}: locked {was}, now {current}";
        }

        foreach (var path in now.Inputs.Concat(locked.Inputs).Select(input => input.Path).Distinct())
        {
            var (was, current) =
                (Array.Find(locked.Inputs, input => input.Path == path), Array.Find(now.Inputs, input => input.Path == path));
            if (was?.Hash != current?.Hash)
            {
                yield return $"input {path}: " + (was is null ? "not in the lock"
                    : current is null ? "locked, but no longer read"
                    : $"its content changed (locked {was.Bytes} bytes, {was.Hash}; now {current.Bytes} bytes, {current.Hash})");
            }
        }
    }

    /// <summary>Tables and columns that only a later release has are passed over, so that an old lock still verifies.</summary>
    public static IEnumerable<string> OfResults(SummaryTable[] locked, SummaryTable[] now, double tolerance) => locked.SelectMany(table =>
        Array.Find(now, other => other.Name == table.Name) is not { } current ? [$"{table.Name}: locked, but no longer among the results"]
        : table.LabelColumns.Except(current.LabelColumns).Concat(table.NumberColumns.Except(current.NumberColumns)).ToList() is [_, ..] lost
            ? [$"{table.Name}: the results no longer have {Wording.Quoted(lost)}"]
        : OfRows(table, current.Rows.Select(row => new SummaryRow(
            Pick(row.Labels, current.LabelColumns, table.LabelColumns), Pick(row.Numbers, current.NumberColumns, table.NumberColumns))),
            tolerance));

    private static T[] Pick<T>(T[] cells, string[] columns, string[] wanted) =>
        Array.ConvertAll(wanted, name => cells[Array.IndexOf(columns, name)]);

    private static IEnumerable<string> OfRows(SummaryTable locked, IEnumerable<SummaryRow> now, double tolerance)
    {
        static string Key(SummaryRow row) => string.Join('\0', row.Labels);

        var (oldRows, newRows) = (locked.Rows.ToLookup(Key), now.ToLookup(Key));
        foreach (var key in oldRows.Concat(newRows).Select(rows => rows.Key).Distinct())
        {
            var place = $"{locked.Name} ({key.Replace("\0", ", ")})";
            var surplus = oldRows[key].Count() - newRows[key].Count();
            if (surplus != 0)
                yield return $"{place}: {(surplus > 0 ? "locked, but no longer among the results" : "not in the lock")}";
            foreach (var (was, current) in oldRows[key].Zip(newRows[key]))
            {
                var moved = was.Numbers.Zip(current.Numbers, locked.NumberColumns)
                    .Where(cell => !Agree(cell.First, cell.Second, cell.Third, Width(locked, was), tolerance))
                    .Select(cell => $"{cell.Third} locked {Show(cell.First)}, now {Show(cell.Second)}");
                if (string.Join("; ", moved) is { Length: > 0 } text)
                    yield return $"{place}: {text}";
            }
        }
    }

    private static double Width(SummaryTable table, SummaryRow row)
    {
        var (lower, upper) = (Array.IndexOf(table.NumberColumns, "lower"), Array.IndexOf(table.NumberColumns, "upper"));
        var width = lower < 0 || upper < 0 ? 0 : row.Numbers[upper] - row.Numbers[lower];
        return double.IsFinite(width) ? width : 0;
    }

    private static bool Agree(double locked, double now, string column, double width, double tolerance)
    {
        if (!double.IsFinite(locked) || !double.IsFinite(now))
            return locked.Equals(now);
        var size = Math.Max(Math.Abs(locked), Math.Abs(now));
        var scale = Probabilities.Contains(column) ? size * Math.Max(1, -2 * Math.Log(size + double.Epsilon))
            : column is "estimate" or "lower" or "upper" ? Math.Max(size, width)
            : size;
        return Show(locked) == Show(now) || Math.Abs(locked - now) <= tolerance * scale;
    }

    private static string Show(double value) => double.IsNaN(value) ? "none" : (value + 0.0).ToString("g10");

    /// <summary>Read as a spec, locked settings gain the defaults of keys that were added since.</summary>
    private static JsonObject WithTodaysDefaults(JsonObject settings)
    {
        try
        {
            return LockFile.SettingsOf(SpecReader.Parse(YamlWriter.Write(settings), "lock"));
        }
        catch (InputException)
        {
            return settings;
        }
    }

    private static IEnumerable<(string Key, string Value)> Flatten(string path, JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Flatten(path == "" ? member.Key : $"{path}.{member.Key}", member.Value)),
        _ => [(path, node?.ToJsonString(Plain) ?? "null")],
    };
}
