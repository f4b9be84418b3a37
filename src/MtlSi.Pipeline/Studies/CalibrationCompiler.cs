using MtlSi.Engine;
using MtlSi.Pipeline.Analysis;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Running;
using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Studies;

/// <summary>Turns an analysis into a simulation on its own data. The stages up to its tuning are the analysis's.</summary>
internal static class CalibrationCompiler
{
    private static readonly string[] Means = ["none", "fitted"];

    public static Compiler Compiler { get; } = new("calibrate", "-calibration", Compile);

    private static Stage<RunOutput> Compile(LoadedSpec loaded)
    {
        var spec = loaded.Settings;
        if (spec.Study is not null)
        {
            throw new InputException(
                $"{loaded.Locate("study")}: calibrate needs an analysis with data; " +
                "a study measures coverage under 'mtlsi run'");
        }

        // naive is a control: where it passes too, selection does little harm on this data, or the check is weak.
        var plan = MethodPlan.Of(spec, [.. spec.Methods().Union([new ExactMethod(), new MleMethod(), new NaiveMethod()])]);
        var analysis = new AnalysisCompiler(loaded.With(spec with { Selection = plan.Fit.Selection }));
        var replications = spec.Calibrate.Replications;

        Input<SettingResults> Simulate(string mean)
        {
            var fitted = Input.Optional(mean == "none" ? null : analysis.Main.Tune);
            var settings = new Settings(spec.Seed, spec.Noise);
            var design = Stage.Create($"design[mean={mean}]", 1, settings, analysis.Data, fitted, Design);
            var blockSize = ReplicationStages.BlockSize(replications);
            return ReplicationStages.Define($"mean={mean}", plan, replications, blockSize, design, analysis.Data);
        }

        var main = analysis.Main;
        var notices = Stage.Create("review", 1, new NoSettings(), analysis.Data, main.Preprocess, main.Tune, Review);
        NamedValue[][] settings = [.. Means.Select(mean => new[] { new NamedValue("mean", mean) })];
        var outline = new StudyOutline(plan, replications, settings, [], []);
        return StudyReportStage.Define(loaded, outline, Input.All(Means.Select(Simulate)), Input.All([notices]));
    }

    private static CalibrationScenario Design(Settings settings, SplitData input, Tuned? fitted, StageContext context) =>
        new(settings.Seed, settings.Noise, input, fitted, context.SpecFolder);

    private static Notice[] Review(
        NoSettings none, SplitData input, Preprocessed prepared, Tuned tuned, StageContext context) =>
        [.. input.Data.Notices, .. prepared.Notices, .. Describe(input.Data, tuned)];

    private static IEnumerable<Notice> Describe(Dataset data, Tuned tuned)
    {
        if (tuned.Chosen.Count == 0)
        {
            yield return Notice.Note(
                "calibration-empty-fit", "The analysis selects nothing, so the fitted mean is no signal too.");
        }

        if (data.Clusters is not null || data.SplitGroups is null)
            yield break;
        yield return Notice.Note("calibration-signs", CalibrationScenario.SignUnits(data) == data.SplitGroups
            ? "The residuals of each split.group_by group changed sign together, so dependence within groups is " +
                "part of the check."
            : $"split.group_by has under {CalibrationScenario.FewestGroups} groups, so each subject took its own " +
                "sign and dependence within groups was not checked.");
    }

    private sealed record Settings(long Seed, NoiseSettings Noise);
}
