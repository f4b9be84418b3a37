using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Running;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Turns the spec of an analysis into its graph of stages.</summary>
internal static class AnalysisCompiler
{
    public static Stage<RunOutput> Compile(LoadedSpec loaded)
    {
        var spec = loaded.Settings;
        var (load, split, data) = Front(loaded);
        var prepared = PreprocessStage.Define(spec.Noise, data);
        var methods = spec.Methods();
        var main = Branch.Define(spec, methods[0], null, prepared);

        List<Input<MethodRun>> runs = [];
        Stage<Inferred>? mainInference = null;
        foreach (var method in methods)
        {
            var own = method.Kind == MethodKind.Split ? PreprocessStage.DefineSplit(spec, method, data) : prepared;
            List<Input<(Tuned, Inferred)>> parts = [];
            foreach (var group in method.Kind == MethodKind.Grouped ? spec.Groups : new GroupSpec?[] { null })
            {
                var branch = Branch.IsMain(method) ? main : Branch.Define(spec, method, group, own);
                var infer = InferStage.Define("infer" + (methods.Length == 1 ? "" : Branch.Brackets(method, group)), spec.Inference,
                    method, branch);
                mainInference ??= infer;
                parts.Add(Input.Join(branch.Tune, infer));
            }

            runs.Add(Input.Select(Input.Join(Input.All(parts), own), static run => new MethodRun(run.Item1, run.Item2)));
        }

        var maps = BackprojectStage.Define(spec.Inference, data, main, mainInference!);
        return ReportStage.Define(loaded, Input.Join(load, split), main.Fit, Input.All(runs), maps);
    }

    /// <summary>The stages that every method shares: load, split and any PCA.</summary>
    public static (Stage<Dataset> Load, Stage<RowSplit> Split, Input<(Dataset, RowSplit, Components?)> All) Front(LoadedSpec spec)
    {
        var load = LoadStage.Define(spec);
        var split = SplitStage.Define(spec.Settings, load);
        return (load, split, Input.Join(load, split, Input.Optional(ComponentsStage.Define(spec.Settings.Preprocess, load, split))));
    }
}
