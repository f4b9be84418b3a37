using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Studies;
using MtlSi.Reporting.Output;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>
/// Turns the spec of an analysis into its graph of stages. Each stage caches one of the statistics' steps.
/// </summary>
internal sealed class AnalysisCompiler
{
    private readonly Specification spec;
    private readonly Method[] methods;
    private readonly Dictionary<Preparation, Stage<Preprocessed>> preparations = [];

    public AnalysisCompiler(LoadedSpec loaded)
    {
        spec = loaded.Settings;
        methods = spec.Methods();
        Load = LoadStage.Define(loaded);
        Split = SplitStage.Define(spec, Load);
        var filled = BuildTermsStage.Define(spec, Load, ImputeStage.Define(spec.Preprocess, Load, Split), Split);
        var components = ComponentsStage.Define(spec, filled, Split);
        Input<SplitData> WithSplit(Input<Dataset> data) => Input.Select(
            Input.Join(data, Split, Input.Optional(components)),
            static parts => new SplitData(parts.Item1, parts.Item2, parts.Item3));
        SmallTasks = SmallTaskStage.Define(spec, WithSplit(filled));
        Complete = SmallTasks is null
            ? filled
            : Input.Select(Input.Join(filled, SmallTasks), static parts => parts.Item2.Apply(parts.Item1));
        Data = Input.Shared(WithSplit(Complete));
        Main = Branch.Define(spec, new BranchName(Method: null, Group: null), methods[0], Preprocess(methods[0]));
        Choice = ChoiceStage.Define(methods[0], Main.Preprocess);
    }

    public Stage<Dataset> Load { get; }

    public Stage<RowSplit> Split { get; }

    public Stage<SmallTasks>? SmallTasks { get; }

    /// <summary>The data with any gaps filled and terms built, and without the tasks that are too small.</summary>
    public Input<Dataset> Complete { get; }

    /// <summary>What every method shares: the data, the split and any PCA.</summary>
    public Input<SplitData> Data { get; }

    public Branch Main { get; }

    /// <summary>Null where the spec names its main method.</summary>
    public Stage<MethodChoice>? Choice { get; }

    public static Stage<RunOutput> Compile(LoadedSpec loaded, AnalysisTable[] tables)
    {
        var graph = new AnalysisCompiler(loaded);
        var runs = Array.ConvertAll(graph.methods, graph.Define);
        var inference = graph.spec.Inference.OfCoefficients(graph.methods[0]);
        var predictions = new PredictionStages(graph.spec, graph.Load, graph.Data, graph.Main);
        var maps =
            BackprojectStage.Define(inference, graph.Data, graph.Main, predictions.Models, runs[0].Inferences[0]);
        var rows = Input.Join(graph.Complete, graph.Split);
        var calibration = graph.spec.Report.Calibration ? CalibrationCompiler.Branch(graph.spec, graph) : null;
        var terms = graph.Terms(inference);
        var questions = QuestionStages.Define(graph.spec, graph.Data, predictions.Inputs, graph.Main);
        var evaluation = EvaluateStages.Define(graph.spec, graph.Data, graph.Main, predictions.All, questions, terms);
        var diagnosis = DiagnoseStage.Define(graph.spec, graph.Data, runs[0].Inferences[0]);
        var extras = Input.Join(maps, Input.Join(evaluation, diagnosis), Input.Optional(calibration));
        var fitted = Input.All(runs.Select(run => run.All));
        var main = Input.Join(graph.Main.Fit, Input.Optional(graph.Choice));
        return ReportStage.Define(loaded, tables, rows, main, fitted, extras);
    }

    private MethodStages Define(Method method)
    {
        GroupSpec?[] groups = method.FitsGroupsApart ? [.. spec.Groups] : [null];
        var preprocess = Preprocess(method);
        List<Stage<Findings>> inferences = [];
        List<Input<MethodPart>> parts = [];
        foreach (var group in groups)
        {
            var name = new BranchName(method.Label, group);
            var branch = method.SharesSelectionWith(methods[0], spec)
                ? Main
                : Branch.Define(spec, name, method, preprocess);
            var brackets = methods.Length == 1 ? "" : name.Brackets;
            var infer = InferStage.Define(brackets, spec.Inference.OfCoefficients(method), branch);
            inferences.Add(infer);
            parts.Add(Input.Select(
                Input.Join(branch.Select, branch.Tune, infer),
                static part => new MethodPart(part.Item1, part.Item2, part.Item3)));
        }

        var all = Input.Join(Input.All(parts), preprocess);
        return new([.. inferences], Input.Select(all, static run => new MethodRun(run.Item1, run.Item2)));
    }

    // A randomized method keeps no rows, so its terms are tested on those of the plain fit.
    private Input<(WholeTerms?, Curve[]?)> Terms(InferenceSettings inference) => Input.Join(
        TermsStage.Define(spec, () => Preprocess(methods[0].TakesAnyFamily ? methods[0] : new OlsMethod())),
        Input.Optional(BuildTermsStage.MayBuild(spec) ? CurveStage.Define(inference, Main) : null));

    // Methods that need the same of the data share a stage, which is named after the first of them.
    private Stage<Preprocessed> Preprocess(Method method)
    {
        var preparation = method.Preparation(spec.Noise);
        if (preparations.TryGetValue(preparation, out var known))
            return known;
        var brackets = preparations.Count == 0 ? "" : $"[{method.Label}]";
        return preparations[preparation] = PreprocessStage.Define(brackets, preparation, spec.Seed, Data);
    }

    private sealed record MethodStages(Stage<Findings>[] Inferences, Input<MethodRun> All);
}
