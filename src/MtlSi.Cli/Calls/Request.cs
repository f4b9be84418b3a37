using System.Text.Json;

namespace MtlSi.Cli.Calls;

/// <summary>What a package asks for. A key that is absent or null is not given.</summary>
internal sealed class Request(string folder, JsonElement json)
{
    /// <summary>It changes whenever a package of one release could misread the program of another.</summary>
    private const int Protocol = 1;

    private const int MostJobs = Commands.CommonOptions.MostJobs;

    /// <summary>Holds the data that the caller had in memory, and is removed after the call.</summary>
    public string Folder => folder;

    public string Command => Text("command") ?? "";

    public JsonElement Spec => json.GetProperty("spec");

    public JsonElement? Data => this["data"];

    public string? Out => Text("out");

    public string? Cache => Text("cache");

    /// <summary>The <c>stamp</c> of the run that is to be saved, or whose own rows are to be predicted.</summary>
    public string? Stamp => Text("stamp");

    /// <summary>False in a document or a notebook, which would keep every line.</summary>
    public bool ShowsProgress => this["progress"]?.GetBoolean() ?? true;

    public int? Jobs => this["jobs"] switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } jobs when jobs.TryGetInt32(out var n) && n is >= 1 and <= MostJobs => n,
        var other => throw new InputException($"jobs needs a whole number from 1 to {MostJobs}, not {other}"),
    };

    /// <summary>Those by which risks are predicted.</summary>
    public double[] Times =>
        this["times"] is { } times ? [.. times.EnumerateArray().Select(time => time.GetDouble()).Distinct()] : [];

    private JsonElement? this[string key] =>
        json.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    public static Request Read(string folder)
    {
        var json = JsonElement.Parse(File.ReadAllBytes(Path.Combine(folder, "request.json")));
        return json.GetProperty("protocol").GetInt32() == Protocol ? new Request(folder, json)
            : throw new InputException(
                $"this package and the program {Environment.ProcessPath} are of different releases; update the older");
    }

    private string? Text(string key) => this[key] switch
    {
        null => null,
        { ValueKind: JsonValueKind.String } text when text.GetString() is { Length: > 0 } value => value,
        var other => throw new InputException($"{key} needs a path, not {other.Value.GetRawText()}"),
    };
}
