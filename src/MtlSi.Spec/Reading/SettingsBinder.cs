namespace MtlSi.Spec;

/// <summary>Makes the records from entries that the schema has checked. A faulty value takes its default.</summary>
internal sealed class SettingsBinder(MistakeList mistakes)
{
    public Specification Bind(Entry root)
    {
        var defaults = new Specification(root["version"].Whole() ?? SpecVersion.Newest);
        var fit = new FitSections(mistakes);
        var tasks = DataSection.Tasks(root, mistakes);
        var study = root["study"] is { } section ? StudySection.Study(section, defaults.Version, mistakes) : null;

        // With by or a pattern, the names come from the data, and the analysis checks them.
        var namesAreKnown = study is null && root["tasks"]?.IsSound == true && tasks is [{ By: null }, ..]
            && !tasks.Any(task => task.MayBePattern);
        var names = namesAreKnown ? Array.ConvertAll(tasks, task => task.Name) : null;
        var noise = FitSections.Noise(root["noise"], defaults.Noise);
        var hasWeights = (root["weights"] ?? root["study"]?["design"]?["weight_sd"]) is not null;
        if (hasWeights && root["noise"]?["errors"]?.Text is null or "auto")
            noise = noise with { Errors = ErrorModel.Robust };
        var selection = fit.Selection(root["selection"], defaults.Selection);
        var inference = fit.Inference(root["inference"], defaults.Inference, names);
        var split = PreparationSections.Split(root["split"], defaults.SplitFor(selection.Penalty), mistakes);
        if (defaults.Version > 1 && split is { IsDrawn: true, GroupBy: null })
            split = split with { GroupBy = noise.Cluster };
        return defaults with
        {
            Title = root["title"]?.Text is { Length: > 0 } title ? title : null,
            Seed = (long?)root["seed"]?.Number ?? defaults.Seed,
            Data = [.. root["data"].Named().Select(source => DataSection.Source(source, mistakes))],
            Where = root["where"] is { } where ? Expression.Of(where.Text) : null,
            Predictors = DataSection.Terms(root["predictors"]),
            Covariates = DataSection.Terms(root["covariates"]),
            Keep = DataSection.Terms(root["keep"]),
            Weights = root["weights"] is { } weights ? Expression.Of(weights.Text) : null,
            Tasks = tasks,
            Labels = root["labels"] is { } labels ? Labels(labels.Items) : null,
            Groups = [.. root["groups"].Named().Select(group => Group(group, names, study))],
            Split = split,
            Preprocess = root["preprocess"] is { } preprocess
                ? PreparationSections.Preprocess(preprocess, mistakes)
                : defaults.Preprocess,
            Noise = noise,
            Selection = selection,
            Inference = inference,
            Evaluate = Evaluate(root["evaluate"], defaults.Evaluate),
            Compare = StudySection.MethodList(root["compare"], mistakes) ?? UsualComparisons(defaults, inference),
            Report = Report(root["report"], defaults.Report),
            Study = study,
            Calibrate = SettingsMap.Read(root["calibrate"], defaults.Calibrate),
            Slurm = root["slurm"] is { } slurm ? Slurm(slurm) : defaults.Slurm,
        };
    }

    // From version 2 on, one draw of a randomized method stands beside the answer that no seed moves.
    private static Method[] UsualComparisons(Specification defaults, InferenceSettings inference)
    {
        if (defaults.Version == 1)
            return defaults.Compare;
        return inference.Method.IsRandomized ? [defaults.Inference.Method] : [];
    }

    private static EvaluateSettings Evaluate(Entry? section, EvaluateSettings defaults)
    {
        var read = SettingsMap.Read(section, defaults);
        return read with
        {
            FoldColumn = section?["folds"] is { Number: null } column ? column.Text : null,
            Nested = section?["nested"]?.Text == "auto" ? null : read.Nested,
            VaryPca = section?["vary_pca"]?.Text == "auto" ? null : read.VaryPca,
        };
    }

    private static SlurmSpec Slurm(Entry section)
    {
        string? Plain(string key) => section[key]?.Number is { } number ? Words.Of(number) : section[key]?.Text.Trim();
        return new()
        {
            Partition = section["partition"]?.Text.Trim(),
            Account = section["account"]?.Text.Trim(),
            Time = Plain("time"),
            Memory = Plain("memory")?.TrimEnd('B', 'b'),
            Cores = section["cores"].Whole(),
        };
    }

    private LabelsSpec Labels(List<Entry> items)
    {
        var files = items.Where(item => item.Kind == EntryKind.Scalar).Select(item => item.Path(mistakes) ?? "");
        var given = items.AsEnumerable().Reverse().SelectMany(item => item.Named()).DistinctBy(label => label.Key)
            .Select(label => new LabelSpec(label.Key!, label.Text));
        return new([.. files], [.. given.OrderBy(label => label.Name, StringComparer.Ordinal)]);
    }

    private ReportSpec Report(Entry? section, ReportSpec defaults)
    {
        var formats = (section?["formats"]).Each(format => format.Choice<FormatSetting>()!.Value);
        return SettingsMap.Read(section, defaults) with
        {
            Formats = [.. (formats ?? defaults.Formats).Order()],
            Templates = (section?["template"]).Each(template => template.Path(mistakes) ?? "") ?? [],
        };
    }

    private GroupSpec Group(Entry group, string[]? names, StudySpec? study) =>
        new(group.Key!, group.Each(task => GroupMember(task, names, study))!);

    private string GroupMember(Entry task, string[]? names, StudySpec? study)
    {
        if (study is null)
            return names is null ? task.Text : DataSection.Known("task", task, names, mistakes);
        var numbers = Enumerable.Range(1, study.Design.Min(point => point.Tasks)).Select(k => $"{k}").ToList();
        return numbers.Find(k => task.Text == $"task{k}") ?? DataSection.Known("task", task, numbers, mistakes);
    }
}
