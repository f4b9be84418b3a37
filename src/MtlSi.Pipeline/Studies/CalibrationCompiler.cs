using MtlSi.Engine;
using MtlSi.Pipeline.Analysis;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Running;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Studies;

/// <summary>Turns the spec of an analysis into a simulation on its own data. The stages up to its tuning are the analysis's own.</summary>
internal static class CalibrationCompiler
{
    public static Compiler Compiler { get; } = new("calibrate", "-calibration", Compile);

    private static Stage<RunOutput> Compile(LoadedSpec loaded)
    {
        var spec = loaded.Settings;
        if (spec.Study is not null)
            throw new InputException(
                $"{loaded.Locate("study")}: calibrate needs an analysis with data; a study measures coverage under 'mtlsi run'");

        // naive is always there as a control: where it passes too, selection does little harm on this data, or the check is weak.
        var plan = MethodPlan.Of(spec, [.. spec.Methods().Union([new(MethodKind.Exact), new(MethodKind.Mle), new(MethodKind.Naive)])]);
        var data = AnalysisCompiler.Front(loaded).All;

        // A file of draws fixes one run's randomization, and may be for other tasks; here all draws come from the seed.
        var main = Branch.Define(spec with { Selection = plan.Selection }, plan.Methods[0], null, PreprocessStage.Define(spec.Noise, data));
        var (replications, means) = (spec.Calibrate.Replications, new[] { "none", "fitted" });
        var results = means.Select(mean =>
        {
            var design = Stage.Create(
                $"design[mean={mean}]", 1, new Settings(spec.Seed, spec.Noise), data, Input.Optional(mean == "none" ? null : main.Tune),
                static (settings, input, fitted, context) =>
                    new CalibrationScenario(settings.Seed, settings.Noise, input, fitted, context.SpecFolder));
            return ReplicationStages.Define($"mean={mean}", plan, replications, ReplicationStages.BlockSize(replications), design, data);
        });
        var notices = Stage.Create("review", 1, new NoSettings(), data, main.Prepared, main.Tune,
            static (_, input, prepared, tuned, _) =>
                (Notice[])[.. input.Item1.Notices, .. prepared.Notices, .. Describe(input.Item1, tuned)]);
        var outline = new StudyOutline(plan, replications, [.. means.Select(mean => new[] { new NamedValue("mean", mean) })], [], []);
        return StudyReportStage.Define(loaded, outline, Input.All(results), Input.All([notices]));
    }

    private static IEnumerable<Notice> Describe(Dataset data, Tuned tuned)
    {
        if (tuned.Chosen.Count == 0)
            yield return Notice.Note("calibration-empty-fit", "The analysis selects nothing, so the fitted mean is no signal too.");
        if (data.Clusters is null && data.SplitGroups is not null)
        {
            yield return Notice.Note("calibration-signs", CalibrationScenario.SignUnits(data) == data.SplitGroups
                ? "The residuals of each split.group_by group changed sign together, so dependence within groups is part of the check."
                : $"split.group_by has under {CalibrationScenario.FewestGroups} groups, so each subject took its own sign and dependence "
                    + "within groups was not checked.");
        }
    }

    private sealed record Settings(long Seed, NoiseSpec Noise);
}
