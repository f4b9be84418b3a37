using System.Text.Json;
using System.Text.Json.Serialization;

namespace MtlSi.Pipeline.Prediction;

/// <summary>The stored form of a fitted model.</summary>
internal static class ModelFile
{
    public const string Name = "model.json";

    public static byte[] Write(FittedModel model) => JsonSerializer.SerializeToUtf8Bytes(model, ModelJson.Default.FittedModel);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(FittedModel))]
internal sealed partial class ModelJson : JsonSerializerContext;
