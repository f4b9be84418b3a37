using System.Text.Json;
using System.Text.Json.Serialization;
using MtlSi.Data;

namespace MtlSi.Pipeline.Prediction;

/// <summary>The stored form of a fitted model.</summary>
internal static class ModelFile
{
    public const string Name = "model.json";

    public static byte[] Write(FittedModel model) => JsonSerializer.SerializeToUtf8Bytes(model, ModelJson.Default.FittedModel);

    public static FittedModel Read(DataFile file)
    {
        if (!File.Exists(file.Path))
            throw file.Error("there is no fitted model here; write one with 'mtlsi run', or say where it is with --model");
        var json = TextDecoder.ToUtf8(FileContent.Open(file)).Span().ToArray();
        try
        {
            using var document = JsonDocument.Parse(json);
            if (document.RootElement is { ValueKind: JsonValueKind.Object } root && root.TryGetProperty("version", out var version)
                && version.ValueKind == JsonValueKind.Number && version.GetDouble() > FittedModel.NewestVersion)
            {
                throw file.Error($"the model has version {version}, and this mtlsi reads version {FittedModel.NewestVersion}; update mtlsi");
            }

            return JsonSerializer.Deserialize(json, ModelJson.Default.FittedModel) is { } model && IsWhole(model) ? model : throw NotAModel("");
        }
        catch (JsonException error)
        {
            throw NotAModel($" (line {error.LineNumber + 1})");
        }

        InputException NotAModel(string place) => file.Error($"this is not a whole fitted model{place}; write it again with 'mtlsi run'");
    }

    private static bool IsWhole(FittedModel model) => model is { Version: > 0, Tasks.Length: > 0 } && !model.Columns.Contains(null)
        && model.Tasks.All(task => task?.Weights.Length == model.Columns.Length
            && task.TextPredictors.Concat(task.PredictorFit.Effects).Concat(task.ResponseFit.Effects).All(effect =>
                effect is { Slope: not null, Levels: null } || (effect is { Slope: null, Levels: { } levels } && !levels.Contains(null))));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(FittedModel))]
internal sealed partial class ModelJson : JsonSerializerContext;
