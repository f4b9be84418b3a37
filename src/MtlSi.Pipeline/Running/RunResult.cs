using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MtlSi.Engine.Execution;
using MtlSi.Engine.Publishing;

namespace MtlSi.Pipeline.Running;

/// <summary>A finished run, not yet written to its results folder.</summary>
internal sealed record RunResult(CompiledSpec Source, RunOutput Output, StageStatus[] Stages)
{
    private const int RunFileVersion = 1;

    /// <summary>The content of one of the result files.</summary>
    public string Text(string name) => Encoding.UTF8.GetString(Output.Files.Single(file => file.Name == name).Bytes);

    /// <returns>What the user must know of files that were kept.</returns>
    public Notice[] Publish(string folder) => ResultsFolder.Publish(
        folder,
        [
            .. Output.Files.Select(file => new PublishedFile(file.Name, file.Bytes)),
            new PublishedFile("run.json", RunFile(), Varies: true),
        ],
        [Source.Graph.Project.SpecPath, .. Source.Graph.Files.Select(file => file.FullPath)]);

    private byte[] RunFile()
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(
            bytes, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteNumber("version", RunFileVersion);
            json.WriteStartArray("stages");
            foreach (var stage in Stages)
            {
                json.WriteStartObject();
                json.WriteString("name", stage.Name);
                json.WriteString("status", stage.Ran ? "ran" : "cached");
                json.WriteNumber("seconds", Math.Round(stage.Seconds, 3));
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        bytes.WriteByte((byte)'\n');
        return bytes.ToArray();
    }
}
