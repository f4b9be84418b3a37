namespace MtlSi.Spec;

/// <summary>Makes the records from entries that the schema has checked. An absent or faulty value takes its default.</summary>
internal sealed class SettingsBinder(MistakeList mistakes)
{
    private static readonly Specification Default = new();

    public Specification Bind(Entry root)
    {
        var tasks = DataSection.Tasks(root, mistakes);
        var study = root["study"] is { } section ? StudySection.Study(section, mistakes) : null;
        // With by, the names come from the data, and the analysis checks them.
        string[]? names = study is null && root["tasks"]?.IsSound == true && tasks is [{ By: null }, ..]
            ? [.. tasks.Select(task => task.Name)]
            : null;
        return new Specification
        {
            Title = root["title"]?.Text is { Length: > 0 } title ? title : null,
            Seed = (long?)root["seed"]?.Number ?? Default.Seed,
            Data = [.. root["data"].Named().Select(source => DataSection.Source(source, mistakes))],
            Where = root["where"] is { } where ? Expression.Of(where.Text) : null,
            Predictors = DataSection.Terms(root["predictors"]),
            Covariates = DataSection.Terms(root["covariates"]),
            Tasks = tasks,
            Groups = [.. root["groups"].Named()
                .Select(group => new GroupSpec(group.Key!, group.Each(task => GroupMember(task, names, study))!))],
            Split = root["split"] is { } split ? PreparationSections.Split(split, mistakes) : Default.Split,
            Preprocess = root["preprocess"] is { } preprocess ? PreparationSections.Preprocess(preprocess, mistakes) : Default.Preprocess,
            Noise = new NoiseSpec
            {
                Sd = root["noise"]?["sd"] is { Text: not "estimate" } sd ? [.. sd.Items.Select(value => value.Number!.Value)] : null,
                Errors = (root["noise"]?["errors"]).Choice<ErrorsSetting>() ?? default,
                Cluster = root["noise"]?["cluster"]?.Text,
            },
            Selection = root["selection"] is { } selection ? Selection(selection) : Default.Selection,
            Inference = root["inference"] is { } inference ? Inference(inference, names) : Default.Inference,
            Compare = StudySection.MethodList(root["compare"], mistakes) ?? Default.Compare,
            Report = new ReportSpec
            {
                Formats = [.. ((root["report"]?["formats"]).Each(format => format.Choice<FormatSetting>()!.Value) ?? Default.Report.Formats)
                    .Order()],
                Threshold = root["report"]?["threshold"]?.Number ?? Default.Report.Threshold,
                Templates = (root["report"]?["template"]).Each(template => template.Path(mistakes) ?? "") ?? [],
            },
            Study = study,
            Calibrate = new CalibrateSpec { Replications = (root["calibrate"]?["replications"]).Whole() ?? Default.Calibrate.Replications },
            Slurm = root["slurm"] is not { } slurm ? Default.Slurm : new SlurmSpec
            {
                Partition = slurm["partition"]?.Text.Trim(),
                Account = slurm["account"]?.Text.Trim(),
                Time = slurm["time"] is { Number: { } minutes } ? Words.Of(minutes) : slurm["time"]?.Text.Trim(),
                Memory = slurm["memory"] is { Number: { } megabytes }
                    ? Words.Of(megabytes)
                    : slurm["memory"]?.Text.Trim().TrimEnd('B', 'b'),
                Cores = slurm["cores"].Whole(),
            },
        };
    }

    private string GroupMember(Entry task, string[]? names, StudySpec? study) =>
        study is { Design.Tasks.Length: > 0 }
            && Enumerable.Range(1, study.Design.Tasks.Min()).Select(k => Words.Of(k)).ToList() is var numbers
            ? numbers.Find(k => task.Text == $"task{k}") ?? DataSection.Known("task", task, numbers, mistakes)
            : names is null ? task.Text : DataSection.Known("task", task, names, mistakes);

    private SelectionSpec Selection(Entry section) => new()
    {
        V = section["v"]?.Number ?? section["v"].Parsed<double?>(mistakes, text => Randomization(text)) ?? Default.Selection.V,
        Penalty = Penalty(section["penalty"]) ?? Default.Selection.Penalty,
        Ridge = section["ridge"].Parsed(mistakes, text => Formula.Of(text, isGrid: false)) ?? Default.Selection.Ridge,
        MaxWeight = section["max_weight"]?.Number ?? Default.Selection.MaxWeight,
        Tune = new TuneSpec
        {
            Metric = (section["tune"]?["metric"]).Choice<MetricSetting>() ?? default,
            Predict = (section["tune"]?["predict"]).Choice<PredictSetting>() ?? default,
        },
        Draws = section["draws"].Path(mistakes),
    };

    private static double Randomization(string text) => Formula.Constant(ExpressionParser.Read(text)) is var v && v > 0
        ? v
        : throw new ExpressionException($"'v' must be above 0, not {Words.Of(v)}");

    private Formula? Penalty(Entry? entry)
    {
        var items = entry.Each(item => item.Parsed(mistakes, text => Formula.Of(text, isGrid: true)));
        if (entry?.IsSound != true || items is [_])
            return items is [var only] ? only : null;
        return entry.Parsed(mistakes, _ => Formula.Of($"[{string.Join(", ", items!.Select(item => item!.Text))}]", isGrid: true));
    }

    private InferenceSpec Inference(Entry section, string[]? tasks) => new()
    {
        Method = section["method"].Choice<MethodKind>() ?? default,
        Target = section["target"].Choice<TargetSetting>() ?? default,
        Level = section["level"]?.Number ?? Default.Inference.Level,
        Adjust = section["adjust"].Choice<AdjustSetting>() ?? default,
        Contrasts = [.. section["contrasts"].Named().Select(entry => Contrast(entry, tasks)).OfType<ContrastSpec>()],
    };

    private ContrastSpec? Contrast(Entry entry, string[]? tasks)
    {
        string Find(string task) => tasks is null ? task
            : EntryValues.Match(task, tasks) ?? throw new ExpressionException(EntryValues.UnknownName("task", task, tasks), task);
        return entry.Parsed(mistakes, text => new ContrastSpec(entry.Key!, Contrasts.Read(text, Find)));
    }
}
