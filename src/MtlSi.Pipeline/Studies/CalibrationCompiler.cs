using MtlSi.Engine;
using MtlSi.Pipeline.Analysis;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Running;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// Turns an analysis into a simulation on its own data. The stages up to its tuning are the analysis's.
/// </summary>
internal static class CalibrationCompiler
{
    public static Compiler Compiler { get; } = new("calibrate", "-calibration", Compile);

    /// <summary>The same simulations as a branch of the analysis, so that the two commands share their cache.</summary>
    public static Stage<CalibrationResults> Branch(Specification spec, AnalysisCompiler analysis)
    {
        var choice = Choice(spec, analysis);
        var simulations = Simulations(spec, analysis, choice);
        var analysed = Input.Join(analysis.Data, analysis.Main.Tune);
        return Stage.Create("calibrate", 1, Outline(spec), simulations, choice, analysed, Judge);
    }

    private static Stage<RunOutput> Compile(LoadedSpec loaded)
    {
        var spec = loaded.Settings;
        if (spec.Study is not null)
        {
            throw new InputException(
                $"{loaded.Locate("study")}: calibrate needs an analysis with data; " +
                "a study measures coverage under 'mtlsi run'");
        }

        var analysis = new AnalysisCompiler(loaded.With(spec with { Selection = Plan(spec).Fit.Selection }));
        var main = analysis.Main;
        var notices = Stage.Create("review", 1, new NoSettings(), analysis.Data, main.Preprocess, main.Tune, Review);
        var choice = Choice(spec, analysis);
        var simulations = Simulations(spec, analysis, choice);
        return StudyReportStage.Define(loaded, Outline(spec), simulations, choice, Input.All([notices]));
    }

    // Simulated responses have other numbers of events, on which auto could choose otherwise than the run does.
    private static Input<MethodChoice?> Choice(Specification spec, AnalysisCompiler analysis)
    {
        if (spec.Methods().OfType<AutoMethod>().FirstOrDefault() is not { } auto)
            return Input.Optional<MethodChoice>(null);
        var settings = new ChoiceSettings(auto, auto.Preparation(spec.Noise), spec.Seed);
        return Input.Optional(Stage.Create("design[method]", 1, settings, analysis.Data, Choose));
    }

    private static MethodChoice Choose(ChoiceSettings settings, SplitData input, StageContext context)
    {
        var layout = input.Layout(settings.Seed, context.SpecFolder);
        return settings.Auto.Choose(new PrepareStep(layout, layout.Sample.Observed, settings.Preparation).Prepared);
    }

    private static StudyOutline Outline(Specification spec)
    {
        var settings = Enum.GetValues<CalibrationKind>()
            .Select(kind => new[] { new NamedValue("mean", Words.Of(kind)) });
        return new(Plan(spec), spec.Calibrate.Replications, [.. settings], [], []);
    }

    private static Input<SettingResults[]> Simulations(
        Specification spec, AnalysisCompiler analysis, Input<MethodChoice?> choice)
    {
        var plan = Plan(spec);
        var replications = spec.Calibrate.Replications;

        Input<SettingResults> Simulate(CalibrationKind kind)
        {
            var name = $"mean={Words.Of(kind)}";
            var fitted = Input.Optional(kind == CalibrationKind.Fitted ? analysis.Main.Tune : null);
            var settings = new Settings(spec.Seed, kind, spec.Noise);
            var design = Stage.Create($"design[{name}]", 1, settings, analysis.Data, fitted, choice, Design);
            var blockSize = ReplicationStages.BlockSize(replications);
            return ReplicationStages.Define(name, plan, replications, blockSize, design, analysis.Data);
        }

        return Input.All(Enum.GetValues<CalibrationKind>().Select(Simulate));
    }

    // Only the main method's failure is a warning here, since the findings rest on no other.
    private static CalibrationResults Judge(
        StudyOutline outline,
        SettingResults[] simulations,
        MethodChoice? choice,
        (SplitData Input, Tuned Tuned) analysed,
        StageContext context)
    {
        outline = outline with { Plan = outline.Plan.Taking(choice) };
        List<Notice> notices = [.. Describe(analysed.Input.Data, analysed.Tuned)];
        var cells = StudyReportStage.Cells(outline, simulations, isJudged: true, notices);
        var main = outline.Plan.Methods[0];
        notices.AddRange(CalibrationWarnings.Of(Array.FindAll(cells, cell => cell.Method == main), outline.Plan));
        var told = notices.Distinct().Select(notice => notice with { Message = $"Calibration: {notice.Message}" });
        return new(outline.Replications, cells, [.. told]);
    }

    // naive is a control: where it passes too, selection does little harm on this data, or the check is weak.
    private static MethodPlan Plan(Specification spec)
    {
        var asked = spec.Methods();
        var naive = new NaiveMethod();
        Method[] alike = asked[0].IsRandomized ? [new ExactMethod(), new MleMethod()] : [];
        return MethodPlan.Of(spec, [.. asked.Union([.. alike, naive])]) with
        {
            Control = asked.Contains(naive) ? null : naive,
        };
    }

    private static CalibrationScenario Design(
        Settings settings, SplitData input, Tuned? fitted, MethodChoice? choice, StageContext context) =>
        new(settings.Seed, settings.Kind, settings.Noise, input, fitted, context.SpecFolder) { Choice = choice };

    private static Notice[] Review(
        NoSettings none, SplitData input, Preprocessed prepared, Tuned tuned, StageContext context) =>
        [.. input.Data.Notices, .. prepared.Notices, .. Describe(input.Data, tuned)];

    private static IEnumerable<Notice> Describe(Dataset data, Tuned tuned)
    {
        if (tuned.Chosen?.Count == 0)
        {
            yield return Notice.Note(
                "calibration-empty-fit", "The lasso selects nothing, so the fitted mean is no signal too.");
        }

        if (data.Clusters is not null || data.SplitGroups is null)
            yield break;
        yield return Notice.Note("calibration-signs", CalibrationScenario.SignUnits(data) == data.SplitGroups
            ? "The residuals of each split.group_by group changed sign together, so dependence within groups is " +
                "part of the check."
            : $"split.group_by has under {CalibrationScenario.FewestGroups} groups, so each subject took its own " +
                "sign and dependence within groups was not checked.");
    }

    private sealed record Settings(long Seed, CalibrationKind Kind, NoiseSettings Noise);

    private sealed record ChoiceSettings(AutoMethod Auto, Preparation Preparation, long Seed);
}
