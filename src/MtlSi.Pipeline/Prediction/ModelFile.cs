using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MtlSi.Data;
using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Prediction;

/// <summary>The stored form of a fitted model.</summary>
internal static class ModelFile
{
    public const string Name = "model.json";

    /// <summary>Written by hand, since every run does it and the serializer is slow to start.</summary>
    public static byte[] Write(FittedModel model)
    {
        using var bytes = new MemoryStream();
        using var json = new Utf8JsonWriter(bytes);
        json.WriteStartObject();
        json.WriteNumber("version", model.Version);
        WriteList(json, "columns", model.Columns, json.WriteStringValue);
        WriteList(json, "fisher_z", model.FisherZ, json.WriteStringValue);
        WriteList(json, "tasks", model.Tasks, task =>
        {
            json.WriteStartObject();
            json.WriteString("name", task.Name);
            WriteList(json, "weights", task.Weights, json.WriteNumberValue);
            WriteEffects(json, "text_predictors", task.TextPredictors);
            WriteFit(json, "predictor_fit", task.PredictorFit);
            WriteFit(json, "response_fit", task.ResponseFit);
            json.WriteNumber("training_mean_square", task.TrainingMeanSquare);
            if (task.Link is { } link)
                WriteLink(json, link);
            if (task.Means is { } means)
                WriteMeans(json, means);
            json.WriteEndObject();
        });
        if (model.Scales is { } scales)
            WriteList(json, "scales", scales, scale => WriteScale(json, scale));
        if (model.Built is { } built)
        {
            json.WritePropertyName("built");
            JsonSerializer.Serialize(json, built, ModelJson.Default.BuiltTermArray);
        }

        json.WriteEndObject();
        json.Flush();
        return bytes.ToArray();
    }

    public static FittedModel Read(DataFile file)
    {
        if (!File.Exists(file.Path))
            throw file.Error(
                "there is no fitted model here; write one with 'mtlsi run', or say where it is with --model");
        var json = TextDecoder.ToUtf8(FileContent.Open(file)).Span().ToArray();
        try
        {
            using var document = JsonDocument.Parse(json);
            if (document.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("version", out var version)
                && version.ValueKind == JsonValueKind.Number && version.GetDouble() > FittedModel.NewestVersion)
            {
                throw file.Error(
                    $"the model has version {version}, "
                        + $"and this mtlsi reads up to version {FittedModel.NewestVersion}; update mtlsi");
            }

            var model = JsonSerializer.Deserialize(json, ModelJson.Default.FittedModel);
            return model is not null && IsWhole(model) ? model : throw NotAModel("");
        }
        catch (JsonException error)
        {
            throw NotAModel($" (line {error.LineNumber + 1})");
        }

        InputException NotAModel(string place) =>
            file.Error($"this is not a whole fitted model{place}; write it again with 'mtlsi run'");
    }

    private static void WriteLink(Utf8JsonWriter json, TaskLink link)
    {
        json.WriteStartObject("link");
        json.WriteString("family", link.Family);
        json.WriteString("event", link.Event);
        json.WriteString("other", link.Other);
        WriteFit(json, "baseline_fit", link.BaselineFit);
        if (link.Offset is not null)
            json.WriteString("offset", link.Offset);
        if (link.Survival is not null)
            WriteWhole(json, "survival", link.Survival, ModelJson.Default.SurvivalLink);
        if (link.Ordinal is not null)
            WriteWhole(json, "ordinal", link.Ordinal, ModelJson.Default.OrdinalLink);
        json.WriteEndObject();
    }

    private static void WriteWhole<T>(Utf8JsonWriter json, string name, T value, JsonTypeInfo<T> type)
    {
        json.WritePropertyName(name);
        JsonSerializer.Serialize(json, value, type);
    }

    private static void WriteMeans(Utf8JsonWriter json, TaskMeans means)
    {
        json.WriteStartObject("means");
        WriteList(json, "columns", means.Columns, json.WriteNumberValue);
        WriteList(json, "covariates", means.Covariates, covariate =>
        {
            json.WriteStartObject();
            json.WriteString("name", covariate.Name);
            json.WriteNumber("mean", covariate.Mean);
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    private static void WriteScale(Utf8JsonWriter json, Scale scale)
    {
        json.WriteStartObject();
        json.WriteString("term", scale.Term);
        WriteList(json, "items", scale.Items, json.WriteStringValue);
        json.WriteEndObject();
    }

    private static void WriteFit(Utf8JsonWriter json, string name, CovariateFit fit)
    {
        json.WriteStartObject(name);
        json.WriteNumber("intercept", fit.Intercept);
        WriteEffects(json, "effects", fit.Effects);
        json.WriteEndObject();
    }

    private static void WriteEffects(Utf8JsonWriter json, string name, Effect[] effects) =>
        WriteList(json, name, effects, effect =>
        {
            json.WriteStartObject();
            json.WriteString("name", effect.Name);
            if (effect.Slope is { } slope)
            {
                json.WriteNumber("slope", slope);
                json.WriteNull("levels");
            }
            else
            {
                json.WriteNull("slope");
                WriteList(json, "levels", effect.Levels!, level =>
                {
                    json.WriteStartObject();
                    json.WriteString("level", level.Level);
                    json.WriteNumber("value", level.Value);
                    json.WriteEndObject();
                });
            }

            json.WriteEndObject();
        });

    private static void WriteList<T>(Utf8JsonWriter json, string name, T[] items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
    }

    private static bool IsWhole(FittedModel model) =>
        model is { Version: > 0, Tasks.Length: > 0 }
        && !model.Columns.Contains(null)
        && model.Scales?.All(scale => scale?.Items.Contains(null) == false) != false
        && model.Built?.All(term => term?.Parts is [_, ..] && term.Parts.All(IsWhole)) != false
        && model.Tasks.All(task => IsWhole(task, model.Columns.Length));

    private static bool IsWhole(TaskModel? task, int columns) =>
        task?.Weights.Length == columns
        && (task.Link is null || IsWhole(task.Link))
        && (task.Means is not { } means || (means.Columns.Length == columns && !means.Covariates.Contains(null)))
        && task.Effects().All(IsWhole);

    private static bool IsWhole(TaskLink link) => ResponseFamily.Named(link.Family) is { IsLinear: false } family
        && (!(family.HasEvent || family.HasTime) || link is { Event: not null, Other: not null })
        && (family.HasTime ? link.Survival?.IsWhole() == true : link.Survival is null)
        && (family.HasLevels ? link.Ordinal?.IsWhole() == true : link.Ordinal is null);

    private static bool IsWhole(BuiltPart? part) =>
        part is { Knots: null or { Length: > 2 }, Levels: null or [_, ..] }
        && part.Levels?.Contains(null) != true
        && part.Knots?.SequenceEqual(part.Knots.Distinct().Order()) != false;

    private static bool IsWhole(Effect? effect) =>
        effect is { Slope: not null, Levels: null }
        || (effect is { Slope: null, Levels: { } levels } && !levels.Contains(null));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(FittedModel))]
internal sealed partial class ModelJson : JsonSerializerContext;
