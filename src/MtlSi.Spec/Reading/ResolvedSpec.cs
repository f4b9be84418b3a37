using System.Text.Json.Nodes;

namespace MtlSi.Spec;

/// <summary>
/// The settings under the spec's keys, with defaults. The slurm section changes no result and is left out.
/// </summary>
internal static class ResolvedSpec
{
    public static JsonObject Of(Specification spec)
    {
        JsonNode? InAnalysis(JsonNode? value) => spec.Study is null ? value : null;
        var isPlainVersion1 = spec.Version == 1 && spec.Evaluate == new EvaluateSettings();
        var inference = Section(spec, fit => fit.Inference, "estimate", "associations", "pairs", "sharing");
        if (spec.Inference.Associations is null)
            inference["associations"] = "auto";
        if (spec.Inference.Target is null)
            inference.Insert(1, "target", "auto");
        if (spec is { Study: not null, Version: 1, Inference.Adjust: Adjustment.None })
            inference.Remove("adjust");
        if (spec.Inference.Search == SearchSetting.Auto)
            inference.Remove("search");
        return Map(
            ("version", spec.Version),
            ("title", spec.Title),
            ("seed", spec.Seed),
            ("study", spec.Study is { } study ? Study(study) : null),
            ("data", Named(spec.Data, source => (source.Name, Source(source)))),
            ("where", spec.Where?.Text),
            ("predictors", spec.Predictors?.Text),
            ("covariates", spec.Covariates?.Text),
            ("keep", spec.Keep?.Text),
            ("weights", spec.Weights?.Text),
            ("tasks", spec.Tasks is [{ By: not null } by] ? Task(by) : InAnalysis(List(spec.Tasks, Task))),
            ("labels", spec.Labels is { } labels ? Labels(labels) : null),
            ("groups", Named(spec.Groups, group => (group.Name, List(group.Tasks, task => task)))),
            ("split", InAnalysis(Split(spec.Split))),
            ("preprocess", InAnalysis(Preprocess(spec.Preprocess))),
            ("noise", Noise(spec.Noise)),
            ("selection", Section(spec, fit => fit.Selection, "terms", "confounders")),
            ("inference", inference),
            ("compare", InAnalysis(List(spec.Compare, method => method.Label))),
            ("evaluate", isPlainVersion1 ? null : InAnalysis(Evaluate(spec))),
            ("report", Report(spec)),
            ("calibrate", spec.Calibrate == new CalibrateSpec() ? null : SettingsMap.Write(spec.Calibrate)));
    }

    // The keys that came with version 3 are left out of an earlier spec that does not use them.
    private static JsonObject Section(Specification spec, Func<FitSettings, object> of, params string[] laterKeys)
    {
        var section = SettingsMap.Write(of(spec));
        var defaults = SettingsMap.Write(of(FitSettings.Defaults(spec.Version)));
        bool IsUnused(string key) => spec.Version < 3 && JsonNode.DeepEquals(section[key], defaults[key]);
        foreach (var key in laterKeys.Where(IsUnused))
            section.Remove(key);
        return section;
    }

    private static JsonObject Evaluate(Specification spec)
    {
        var section = Section(spec, fit => fit.Evaluate, "predictor", "nested", "vary_pca", "halves");
        if (section.Remove("fold_column", out var column))
            section["folds"] = column;
        if (spec.Evaluate.Nested is null)
            section["nested"] = "auto";
        if (spec.Evaluate.VaryPca is null)
            section["vary_pca"] = "auto";
        return section;
    }

    private static JsonObject Preprocess(PreprocessSpec preprocess)
    {
        var section = SettingsMap.Write(preprocess with { PcaCount = null, PcaShare = null });
        section.Remove("pca_is_auto");
        var pca = preprocess.PcaIsAuto ? "auto" : (JsonNode?)preprocess.PcaCount ?? Share(preprocess.PcaShare);
        section.Insert(0, "pca", pca);
        return section;
    }

    private static JsonNode? Labels(LabelsSpec labels)
    {
        JsonNode?[] items = [.. labels.Files, Named(labels.Given, one => (one.Name, one.Label))];
        return OneOrList([.. items.OfType<JsonNode>()], item => item);
    }

    private static JsonObject Noise(NoiseSettings noise)
    {
        var section = SettingsMap.Write(noise);
        if (noise.Sd is null)
            section.Insert(0, "sd", "estimate");
        if (noise.Errors is null)
            section.Insert(1, "errors", "auto");
        return section;
    }

    private static JsonObject Report(Specification spec)
    {
        var report = spec.Report;
        var section = SettingsMap.Write(report);
        section.Remove("templates");
        if (spec.Version == 1 && report.Maps == MapsSetting.All)
            section.Remove("maps");
        if (!report.Calibration)
            section.Remove("calibration");
        if (OneOrList(report.Templates, path => path) is { } templates)
            section["template"] = templates;
        return section;
    }

    private static JsonObject Source(SourceSpec source) => Map(
        ("file", source.File), ("files", source.Files), ("id", Id(source)), ("ids", source.Ids),
        ("variable", source.Variable),
        ("sheet", source.Sheet), ("encoding", source.Encoding),
        ("missing", Missing(source)),
        ("not_missing", ByColumn(source.NotMissing)),
        ("subject_axis", source.SubjectAxis is { } axis ? Words.Of(axis) : null),
        ("connectome", source.Connectome is not { } connectome ? null : Map(
            ("regions", connectome.Regions), ("order", connectome.Order is { } order ? Words.Of(order) : null),
            ("from", Words.Of(connectome.From)), ("transform", Words.Of(connectome.Transform)),
            ("name_column", connectome.NameColumn), ("network_column", connectome.NetworkColumn),
            ("diagonal", WordIfGiven(connectome.Diagonal)), ("empty_regions", WordIfGiven(connectome.EmptyRegions)),
            ("runs", WordIfGiven(connectome.Runs)))));

    private static JsonNode? Id(SourceSpec source) =>
        source.Id is null ? null : OneOrList([source.Id, .. source.MoreIdColumns], column => column);

    private static JsonNode? Missing(SourceSpec source) =>
        source.Missing is [] ? ByColumn(source.MissingByColumn) : List(source.Missing, code => code);

    private static JsonObject? ByColumn(ColumnCodesSpec[] codes) =>
        Named(codes, some => (some.Columns, List(some.Codes, code => code)));

    private static string? WordIfGiven(Enum? choice) => choice is null ? null : Words.Of(choice);

    private static JsonNode Task(TaskSpec task)
    {
        var isColumn = task.Name == task.Response.Text && !task.Name.StartsWith('`');
        var isPlain = isColumn && task.Covariates is null;
        if (isPlain && task is { From: [], By: null, Family: null, Entry: null, Strata: [], Offset: null })
            return task.Name;
        return Map(
            ("name", task.Name),
            ("response", task.Response.Text),
            ("from", OneOrList(task.From, source => source)),
            ("by", task.By),
            ("covariates", task.Covariates?.Text),
            ("family", task.Family?.Name),
            ("event", task.Event),
            ("time", task.Time?.Text),
            ("entry", task.Entry?.Text),
            ("strata", OneOrList(task.Strata, column => column)),
            ("levels", OneOrList(task.Levels, level => level)),
            ("offset", task.Offset?.Text));
    }

    private static JsonNode Split(SplitSettings split)
    {
        if (split.Column is not null)
            return Map(("column", split.Column), ("group_by", split.GroupBy));
        return split == SplitSettings.None ? "none" : SettingsMap.Write(split);
    }

    private static JsonNode Share(double? share) => share switch
    {
        null => "none",
        >= 1e-4 when Math.Round(share.Value, 14) == share => $"{Words.Of(Math.Round(100 * share.Value, 12))}%",
        _ => share.Value,
    };

    private static JsonObject Study(StudySpec study)
    {
        var design = new JsonObject();
        foreach (var key in study.Design.SelectMany(SettingsMap.Write).GroupBy(entry => entry.Key))
        {
            JsonNode[] values = [.. key.Select(entry => entry.Value!).DistinctBy(SettingsMap.TextOf)];
            design[key.Key] = OneOrList(values, value => value.DeepClone());
        }

        var section = SettingsMap.Write(study with { Design = [] });
        section["design"] = design;
        return section;
    }

    private static JsonObject Map(params (string Key, JsonNode? Value)[] entries)
    {
        var map = new JsonObject();
        foreach (var (key, value) in entries)
        {
            if (value is not null)
                map[key] = value;
        }

        return map;
    }

    private static JsonObject? Named<T>(T[] items, Func<T, (string, JsonNode?)> write) =>
        items.Length == 0 ? null : Map([.. items.Select(write)]);

    private static JsonArray List<T>(T[] items, Func<T, JsonNode?> write) => new([.. items.Select(write)]);

    private static JsonNode? OneOrList<T>(T[] items, Func<T, JsonNode?> write) =>
        items switch { [] => null, [var one] => write(one), _ => List(items, write) };
}
