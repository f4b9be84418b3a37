using System.Text.Json.Nodes;

namespace MtlSi.Spec;

/// <summary>The settings under the spec's own keys, defaults included. The slurm section changes no result and is left out.</summary>
internal static class ResolvedSpec
{
    public static JsonObject Of(Specification spec)
    {
        var isStudy = spec.Study is not null;
        JsonNode? InAnalysis(JsonNode? value) => isStudy ? null : value;
        var (selection, inference) = (spec.Selection, spec.Inference);
        return Map(
            ("version", spec.Version), ("title", spec.Title), ("seed", spec.Seed),
            ("study", spec.Study is { } study ? Study(study) : null),
            ("data", Named(spec.Data, source => (source.Name, Source(source)))),
            ("where", spec.Where?.Text), ("predictors", spec.Predictors?.Text), ("covariates", spec.Covariates?.Text),
            ("tasks", spec.Tasks is [{ By: not null } by] ? Task(by) : InAnalysis(List(spec.Tasks, Task))),
            ("groups", Named(spec.Groups, group => (group.Name, List(group.Tasks, task => task)))),
            ("split", InAnalysis(Split(spec.Split))),
            ("preprocess", InAnalysis(Map(
                ("pca", (JsonNode?)spec.Preprocess.PcaCount ?? Share(spec.Preprocess.PcaShare)),
                ("scale", spec.Preprocess.Scale), ("incomplete", Words.Of(spec.Preprocess.Incomplete))))),
            ("noise", Map(
                ("sd", spec.Noise.Sd is { } sd ? OneOrList(sd, value => value) : "estimate"),
                ("errors", Words.Of(spec.Noise.Errors)), ("cluster", spec.Noise.Cluster))),
            ("selection", Map(
                ("v", selection.V), ("penalty", Formula(selection.Penalty)), ("ridge", Formula(selection.Ridge)),
                ("max_weight", selection.MaxWeight),
                ("tune", Map(("metric", Words.Of(selection.Tune.Metric)), ("predict", Words.Of(selection.Tune.Predict)))),
                ("draws", selection.Draws))),
            ("inference", Map(
                ("method", Words.Of(inference.Method)), ("target", Words.Of(inference.Target)), ("level", inference.Level),
                ("adjust", InAnalysis(Words.Of(inference.Adjust))),
                ("contrasts", Named(inference.Contrasts, contrast => (contrast.Name, Contrasts.Print(contrast.Terms)))))),
            ("compare", InAnalysis(List(spec.Compare, method => method.Label()))),
            ("report", Map(
                ("formats", List(spec.Report.Formats, format => Words.Of(format))), ("threshold", spec.Report.Threshold),
                ("template", OneOrList(spec.Report.Templates, path => path)))),
            ("calibrate", spec.Calibrate == new CalibrateSpec() ? null : Map(("replications", spec.Calibrate.Replications))));
    }

    private static JsonObject Source(SourceSpec source) => Map(
        ("file", source.File), ("files", source.Files), ("id", Id(source)), ("ids", source.Ids), ("variable", source.Variable),
        ("sheet", source.Sheet), ("encoding", source.Encoding),
        ("missing", Missing(source)),
        ("subject_axis", source.SubjectAxis is { } axis ? Words.Of(axis) : null),
        ("connectome", source.Connectome is not { } connectome ? null : Map(
            ("regions", connectome.Regions), ("order", connectome.Order is { } order ? Words.Of(order) : null),
            ("from", Words.Of(connectome.From)), ("transform", Words.Of(connectome.Transform)),
            ("name_column", connectome.NameColumn), ("network_column", connectome.NetworkColumn),
            ("diagonal", WordIfGiven(connectome.Diagonal)), ("empty_regions", WordIfGiven(connectome.EmptyRegions)),
            ("runs", WordIfGiven(connectome.Runs)))));

    private static JsonNode? Id(SourceSpec source) =>
        source.Id is null ? null : OneOrList([source.Id, .. source.MoreIdColumns], column => column);

    private static JsonNode? Missing(SourceSpec source) => source.Missing is []
        ? Named(source.MissingByColumn, some => (some.Columns, List(some.Codes, code => code)))
        : List(source.Missing, code => code);

    private static string? WordIfGiven(Enum? choice) => choice is null ? null : Words.Of(choice);

    private static JsonNode Task(TaskSpec task) =>
        task is { From: [], By: null } && task.Name == task.Response.Text && !task.Name.StartsWith('`')
        ? task.Name
        : Map(("name", task.Name), ("response", task.Response.Text), ("from", OneOrList(task.From, source => source)), ("by", task.By));

    private static JsonNode Split(SplitSpec split) => split switch
    {
        { Column: not null } => Map(("column", split.Column), ("group_by", split.GroupBy)),
        { Train: 1, Validation: 0, Test: 0, GroupBy: null } => "none",
        _ => Map(("train", split.Train), ("validation", split.Validation), ("test", split.Test), ("group_by", split.GroupBy)),
    };

    private static JsonNode Share(double? share) =>
        share is not { } value ? "none"
        : value >= 1e-4 && Math.Round(value, 14) == value ? $"{Words.Of(Math.Round(100 * value, 12))}%" : value;

    private static JsonNode Formula(Formula formula) =>
        double.TryParse(formula.Text, System.Globalization.NumberStyles.Float, null, out var number) ? number : formula.Text;

    private static JsonObject Study(StudySpec study)
    {
        var design = study.Design;
        return Map(
            ("replications", study.Replications), ("methods", List(study.Methods, method => method.Label())),
            ("tuning", Words.Of(study.Tuning)),
            ("design", Map(
                ("n", OneOrList(design.N, x => x)), ("p", OneOrList(design.P, x => x)), ("tasks", OneOrList(design.Tasks, x => x)),
                ("correlation", OneOrList(design.Correlation, x => x)), ("global_sparsity", OneOrList(design.GlobalSparsity, x => x)),
                ("active", OneOrList(design.Active, x => x)), ("task_sparsity", OneOrList(design.TaskSparsity, x => x)),
                ("sharing", OneOrList(design.Sharing, x => Words.Of(x))), ("errors", OneOrList(design.Errors, x => Words.Of(x))),
                ("same_rows", OneOrList(design.SameRows, x => x)), ("error_correlation", OneOrList(design.ErrorCorrelation, x => x)))));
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
