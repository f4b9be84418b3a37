namespace MtlSi.Spec;

/// <summary>The rules between keys. A rule is silent where a value that it rests on is already reported.</summary>
internal static class CrossRules
{
    public const int MostSettings = 1000;

    private static readonly string[] AnalysisOnly =
    [
        "data", "where", "predictors", "covariates", "tasks", "split", "preprocess", "compare", "calibrate",
        "labels", "noise.cluster", "selection.draws", "inference.contrasts", "keep", "weights", "evaluate",
    ];

    public static void Check(Specification spec, Entry root, MistakeList mistakes)
    {
        var rules = new Rules(root, mistakes);
        if (root.Child("study") is null)
            CheckAnalysis(spec, root, rules);
        else if (spec.Study is { } study)
            CheckStudy(spec, study, root, rules);

        CheckGroups(spec, rules);
        CheckFullModel(spec.Inference, rules);
        static bool IsLatex(string path) => path.EndsWith(".sbn-tex", StringComparison.OrdinalIgnoreCase);
        var templates = spec.Report.Templates;
        rules.Require(templates.DistinctBy(IsLatex).Count() == templates.Length, ["report.template"],
            "give at most one template for each form: one .sbn-tex file and one other");
    }

    private static void CheckFullModel(InferenceSettings inference, Rules rules)
    {
        if (inference.Method is not { SelectsInFullModel: true, Label: var method })
            return;
        rules.Require(inference.Target != TargetKind.Selected, ["inference.target", "inference.method"],
            $"the intervals of {method} are for the model with all predictors; remove 'target', or use the method " +
            "direct");
        rules.Require(inference.Adjust == Adjustment.Fdr, ["inference.adjust", "inference.method"],
            $"the method {method} selects by the false discovery rate; remove 'adjust', or use the method direct " +
            "or ols");
    }

    private static void CheckGroups(Specification spec, Rules rules)
    {
        var methodsKey = spec.Study is null ? "compare" : "study.methods";
        var needsGroups = spec.Methods().Any(method => method.FitsGroupsApart);
        rules.Require(spec.Groups.Length > 0 || !needsGroups, [methodsKey, "groups"],
            "the method grouped needs 'groups', such as " +
            "groups: { fluid: [speed, matrix], crystallized: [reading, vocabulary] }",
            near: "grouped");
        var memberships = spec.Groups.SelectMany(group => group.Tasks).CountBy(task => task);
        if (memberships.FirstOrDefault(task => task.Value > 1).Key is { } twice)
            rules.Require(false, ["groups"], $"the task '{twice}' is in two groups; a task may be in one only");
    }

    private static void CheckAnalysis(Specification spec, Entry root, Rules rules)
    {
        rules.Require(root.Child("data") is not null, ["(top)"],
            "the spec has no 'data'; add a line such as data: scores.csv");
        rules.Require(root.Child("tasks") is not null, ["(top)"],
            "the spec has no 'tasks'; add a line such as tasks: [reading, memory]");
        if (spec.Split is { Column: null, Validation: 0 } && spec.Selection.Penalty.Count is > 1 and var count)
        {
            var grid = root["selection"]?["penalty"] is null ? "the default grid has" : "there are";
            rules.Require(false, ["split", "selection"],
                $"{grid} {count} penalties, and the split has no validation rows to choose one; " +
                "set selection.penalty to a single value, or give a validation share");
        }

        rules.Require(spec.Noise.Cluster is null || spec.Noise.Errors is null or ErrorModel.Robust,
            ["noise.cluster", "noise.errors"], "'cluster' needs errors: robust");
        rules.Require(spec.Weights is null || spec.Noise.Errors is ErrorModel.Robust, ["noise.errors", "weights"],
            "'weights' need errors: robust, since they say who was sampled and not who is precise");
        var crossValidates = spec.Evaluate.CrossValidation && (spec.Split.Column is not null || spec.Split.Test == 0);
        rules.Require(spec.Evaluate.FoldColumn is null || crossValidates, ["evaluate.folds"],
            "a column of folds needs cross-validation; set evaluate.cross_validation: true, and keep no test rows");
        rules.Require(spec.Evaluate.VaryPca != true || spec.Preprocess.HasPca, ["evaluate.vary_pca"],
            "'vary_pca' needs preprocess.pca");
        CheckMethods(spec, rules);
        var tasks = spec.Tasks.Length;
        if (spec.Tasks is [{ By: null }, ..] && !spec.Tasks.Any(task => task.MayBePattern)
            && spec.Noise.Sd is { Length: > 1 } sd)
            rules.Require(sd.Length == tasks, ["noise.sd", "tasks"], OneForEach(sd.Length, tasks));
    }

    private static void CheckMethods(Specification spec, Rules rules)
    {
        var methods = spec.Methods();
        rules.Require(spec.Keep is null || methods[0].TakesAnyFamily, ["keep", "inference.method"],
            "only the methods borrow, direct and ols give kept predictors an interval, " +
            $"and the method is {methods[0].Label}; " +
            "set inference.method: auto, or move the terms to 'covariates'");
        if (Array.Find(methods, method => !method.TakesAnyFamily) is not { } linear)
            return;
        var remedy = linear == methods[0] ? "set inference.method: auto" : "take it out of 'compare'";
        rules.Require(spec.Weights is null, ["weights", "inference.method", "compare"],
            $"the method {linear.Label} cannot take weights; {remedy}");
        foreach (var (k, task) in spec.Tasks.Index().Where(task => task.Item.Family is { IsLinear: false }))
        {
            var asNumbers = task is { Family.HasTime: false, Levels: [], Offset: null }
                ? ", or give the task family: gaussian to treat it as a measurement"
                : "";
            rules.Require(false, [$"tasks.{k}.family", "inference.method", "compare"],
                $"the method {linear.Label} cannot fit the {task.Family!.Name} task '{task.Name}'; " +
                remedy + asNumbers);
        }
    }

    private static void CheckFamilies(Specification spec, DesignPoint[] points, Rules rules)
    {
        const string Design = "study.design.";
        var linked = Array.FindAll(points, point => point.Family is { IsLinear: false });
        var linear = Array.Find(spec.Methods(), method => !method.TakesAnyFamily);
        rules.Require(linked is [] || linear is null, [Design + "family", "study.methods"],
            $"the method {linear?.Label} fits Gaussian tasks alone; use borrow, direct and ols");
        var takesWeights = linear is null && spec.Noise.Errors is ErrorModel.Robust;
        rules.Require(points[0].WeightSd is null || takesWeights, [Design + "weight_sd", "study.methods"],
            "'weight_sd' needs the methods borrow, direct and ols, with noise.errors: robust");
        rules.Require(linked.All(point => point.Errors == ErrorShape.Gaussian), [Design + "errors"],
            "'errors' shapes the errors of Gaussian tasks alone; remove it, or the family");
        rules.Require(!linked.Any(point => point is { Family.HasEvent: true, Mean: >= 1 }), [Design + "mean"],
            "the mean of a binomial task is its prevalence, and must be below 1");
        var isNormal = linked is [] && points.All(point => point.Errors == ErrorShape.Gaussian);
        rules.Require(points[0].NonzeroShare is null || isNormal, [Design + "nonzero_share"],
            "'nonzero_share' shapes the errors of Gaussian tasks by itself; remove it, or 'family' and 'errors'");
        rules.Require(points[0].ClusterCorrelation is null || points[0].ClusterSize is not null,
            [Design + "cluster_correlation"], "'cluster_correlation' needs a 'cluster_size'");
        rules.Require(!points.Any(point => point is { Structure: CorrelationStructure.Common, Correlation: < 0 }),
            [Design + "correlation"], "a common correlation cannot be negative");
    }

    private static void CheckStudy(Specification spec, StudySpec study, Entry root, Rules rules)
    {
        foreach (var path in AnalysisOnly)
        {
            var remedy = path == "compare" ? "list the methods under study.methods" : "remove it";
            var given = path.Split('.').Aggregate((Entry?)root, (entry, key) => entry?[key]);
            rules.Require(given is null, [path], $"'{path}' has no meaning in a study; {remedy}");
        }

        if (root["study"]?.IsSound != true)
            return;
        const string Design = "study.design.";
        var points = study.Design;
        CheckFamilies(spec, points, rules);
        foreach (var (key, message) in DesignRules.Broken(points))
            rules.Require(false, [Design + key], message);
        rules.Require(points[0].Active is null || points[0].GlobalSparsity is null, [Design + "active"],
            "give 'active' or 'global_sparsity', but not both");
        rules.Require(!points.Any(point => point.Active > point.P), [Design + "active"],
            $"a task cannot have more active predictors than there are predictors ({points.Min(point => point.P)})");
        rules.Require(points.All(point => point.ErrorCorrelation == 0 || point.SameRows),
            [Design + "error_correlation"],
            "'error_correlation' needs same_rows: true, since only errors of one subject can be correlated");
        rules.Require(
            points.All(point => point.Sharing != SharingSetting.Pairs) || spec.Groups.Length > 0,
            [Design + "sharing", "groups"],
            "sharing: pairs needs 'groups', such as groups: { first: [1, 2], second: [3, 4] }");
        if (spec.Noise.Sd is { Length: > 1 } sd && Array.Find(points, point => point.Tasks != sd.Length) is { } other)
            rules.Require(false, ["noise.sd"], OneForEach(sd.Length, other.Tasks));
        var settings = root["study"]!["design"]?.Children.Aggregate(1.0, (count, key) => count * key.Items.Count) ?? 1;
        rules.Require(settings <= MostSettings, ["study.design"],
            $"the sweeps make {settings:N0} settings; the limit is {MostSettings:N0}");
    }

    private static string OneForEach(int values, int tasks) =>
        $"'sd' has {values} values for {Wording.Count(tasks, "task")}; give one value, or one for each task";

    private sealed class Rules(Entry root, MistakeList mistakes)
    {
        /// <summary>
        /// Reports at the first path, unless the rule holds or a value at any of the paths is faulty.
        /// </summary>
        public void Require(bool holds, string[] paths, string message, string? near = null)
        {
            if (!holds && paths.Select(root.Nearest).All(entry => entry == root || entry.IsSound))
                mistakes.Add(near is null ? root.Nearest(paths[0]).Head : root.Nearest(paths[0]).Inside(near), message);
        }
    }
}
