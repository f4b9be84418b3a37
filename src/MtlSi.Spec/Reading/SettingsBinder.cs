using System.Globalization;

namespace MtlSi.Spec;

/// <summary>Makes the records from entries that the schema has checked. An absent or faulty value takes its default.</summary>
internal sealed class SettingsBinder(MistakeList mistakes)
{
    private static readonly Specification Default = new();

    public Specification Bind(Entry root)
    {
        var tasks = DataSection.Tasks(root, mistakes);
        var study = root["study"] is { } section ? Study(section) : null;
        // With by, the names come from the data, and the analysis checks them.
        string[]? names = study is null && root["tasks"]?.IsSound == true && tasks is [{ By: null }, ..] ? [.. tasks.Select(task => task.Name)] : null;
        return new Specification
        {
            Title = root["title"]?.Text is { Length: > 0 } title ? title : null,
            Seed = (long?)root["seed"]?.Number ?? Default.Seed,
            Data = [.. root["data"].Named().Select(source => DataSection.Source(source, mistakes))],
            Where = root["where"] is { } where ? Expression.Of(where.Text) : null,
            Predictors = DataSection.Terms(root["predictors"]),
            Covariates = DataSection.Terms(root["covariates"]),
            Tasks = tasks,
            Groups = [.. root["groups"].Named().Select(group => new GroupSpec(group.Key!, group.Each(task => GroupMember(task, names, study))!))],
            Split = root["split"] is { } split ? Split(split) : Default.Split,
            Preprocess = root["preprocess"] is { } preprocess ? Preprocess(preprocess) : Default.Preprocess,
            Noise = new NoiseSpec
            {
                Sd = root["noise"]?["sd"] is { Text: not "estimate" } sd ? [.. sd.Items.Select(value => value.Number!.Value)] : null,
                Errors = (root["noise"]?["errors"]).Choice<ErrorsSetting>() ?? default,
                Cluster = root["noise"]?["cluster"]?.Text,
            },
            Selection = root["selection"] is { } selection ? Selection(selection) : Default.Selection,
            Inference = root["inference"] is { } inference ? Inference(inference, names) : Default.Inference,
            Compare = MethodList(root["compare"]) ?? Default.Compare,
            Report = new ReportSpec
            {
                Formats = [.. ((root["report"]?["formats"]).Each(format => format.Choice<FormatSetting>()!.Value) ?? Default.Report.Formats).Order()],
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
                Memory = slurm["memory"] is { Number: { } megabytes } ? Words.Of(megabytes) : slurm["memory"]?.Text.Trim().TrimEnd('B', 'b'),
                Cores = slurm["cores"].Whole(),
            },
        };
    }

    private string GroupMember(Entry task, string[]? names, StudySpec? study) =>
        study is { Design.Tasks.Length: > 0 } && Enumerable.Range(1, study.Design.Tasks.Min()).Select(k => Words.Of(k)).ToList() is var numbers
            ? numbers.Find(k => task.Text == $"task{k}") ?? DataSection.Known("task", task, numbers, mistakes)
            : names is null ? task.Text : DataSection.Known("task", task, names, mistakes);

    private SplitSpec Split(Entry split)
    {
        if (split.Kind == EntryKind.Scalar)
            return new SplitSpec { Train = 1, Validation = 0, Test = 0 };
        var spec = new SplitSpec { GroupBy = split["group_by"]?.Text, Column = split["column"]?.Text };
        var (train, validation, test) = (split["train"]?.Number, split["validation"]?.Number, split["test"]?.Number);
        if ((train ?? validation ?? test) is null || !split.IsSound)
            return spec;
        if (spec.Column is not null)
        {
            mistakes.Reject(split["column"]!, "give a 'column' or shares, but not both");
            return spec;
        }

        // Shares left out divide what train leaves; without train they keep their defaults, and train takes the rest.
        var unstated = (validation is null ? 1 : 0) + (test is null ? 1 : 0);
        var each = train is null ? Default.Split.Test : Math.Max(0, Math.Round((1 - train.Value - (validation ?? 0) - (test ?? 0)) / Math.Max(1, unstated), 12));
        spec = spec with { Validation = validation ?? each, Test = test ?? each };
        spec = spec with { Train = train ?? Math.Round(1 - spec.Validation - spec.Test, 12) };
        var sum = Math.Round(spec.Train + spec.Validation + spec.Test, 9);
        if (sum != 1)
            mistakes.Reject(split, $"the shares of the split add up to {Words.Of(sum)}; they must add up to 1");
        else if (spec.Train <= 0)
            mistakes.Reject(split, "the validation and test shares leave no rows to train on");
        return spec;
    }

    private PreprocessSpec Preprocess(Entry section)
    {
        var pca = section["pca"];
        var percent = pca?.Text.Trim() is [.. var digits, '%'] ? double.Parse(digits, CultureInfo.InvariantCulture) : (double?)null;
        var share = percent is { } value ? Math.Round(value / 100, 14) : pca?.Number < 1 ? pca.Number : null;
        if (share is <= 0 or > 1)
            mistakes.Reject(pca!, $"a share of variance must be above 0% and at most 100%, not {pca!.Text}");
        else if (pca?.Number == 1 && pca.Text.Contains('.'))
            mistakes.Reject(pca, "write 1 for one component, or 100% for all the variance");
        return new PreprocessSpec
        {
            PcaCount = pca?.Number >= 1 ? pca.Whole() : null,
            PcaShare = share,
            Scale = section["scale"]?.Truth ?? false,
            Incomplete = section["incomplete"].Choice<IncompleteSetting>() ?? default,
        };
    }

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
        Contrasts =
        [
            .. section["contrasts"].Named().Select(entry => entry.Parsed(mistakes, text => new ContrastSpec(entry.Key!, Contrasts.Read(text, task =>
                tasks is null ? task : EntryValues.Match(task, tasks) ?? throw new ExpressionException(EntryValues.UnknownName("task", task, tasks), task)))))
                .OfType<ContrastSpec>(),
        ],
    };

    private MethodSpec[]? MethodList(Entry? entry) =>
        entry is { Kind: EntryKind.Scalar, Text: "none" } && entry.Key == "compare" ? []
        : entry.Each(method => method.Parsed(mistakes, Methods.Read))?.OfType<MethodSpec>().ToArray();

    private StudySpec Study(Entry section)
    {
        var (study, design) = (new StudySpec(), section["design"]);
        var active = (design?["active"]).Each(value => value.Whole()!.Value);
        int[] Wholes(string key, int[] otherwise) => (design?[key]).Each(value => value.Whole()!.Value) ?? otherwise;
        double[] Numbers(string key, double[] otherwise) => (design?[key]).Each(value => value.Number!.Value) ?? otherwise;
        return new StudySpec
        {
            Replications = section["replications"].Whole() ?? study.Replications,
            Methods = MethodList(section["methods"]) ?? study.Methods,
            Tuning = section["tuning"].Choice<TuningSetting>() ?? default,
            Design = new DesignSpec
            {
                N = Wholes("n", study.Design.N),
                P = Wholes("p", study.Design.P),
                Tasks = Wholes("tasks", study.Design.Tasks),
                Correlation = Numbers("correlation", study.Design.Correlation),
                GlobalSparsity = Numbers("global_sparsity", active is null ? study.Design.GlobalSparsity : []),
                Active = active ?? [],
                TaskSparsity = Numbers("task_sparsity", study.Design.TaskSparsity),
                Sharing = (design?["sharing"]).Each(value => value.Choice<SharingSetting>()!.Value) ?? study.Design.Sharing,
                Errors = (design?["errors"]).Each(value => value.Choice<ErrorShapeSetting>()!.Value) ?? study.Design.Errors,
                SameRows = (design?["same_rows"]).Each(value => value.Truth!.Value) ?? study.Design.SameRows,
                ErrorCorrelation = Numbers("error_correlation", study.Design.ErrorCorrelation),
            },
        };
    }
}
