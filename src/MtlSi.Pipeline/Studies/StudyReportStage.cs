using MtlSi.Engine;
using MtlSi.Pipeline.Running;
using MtlSi.Reporting;
using MtlSi.Reporting.Output;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// What a study or a calibration runs: for each setting its swept values, and the design values that all share.
/// </summary>
internal sealed record StudyOutline(
    MethodPlan Plan, int Replications, NamedValue[][] Settings, NamedValue[] Design, Notice[] Notices);

/// <summary>Sums up the replications of every setting, and renders the files.</summary>
internal static class StudyReportStage
{
    public static Stage<RunOutput> Define(
        LoadedSpec spec,
        StudyOutline outline,
        Input<SettingResults[]> settings,
        Input<MethodChoice?> choice,
        Input<Notice[][]> notices) =>
        Stage.Create("report", 1, new Settings(ReportSettings.Of(spec), outline), settings, choice, notices, Run)
            .Reading(ReportSettings.TemplateFiles(spec));

    /// <summary>Each setting's scores for each method, and their verdicts if they are to be judged.</summary>
    public static StudyCell[] Cells(StudyOutline outline, SettingResults[] stages, bool isJudged, List<Notice> notices)
    {
        var level = outline.Plan.Fit.Inference.Level;
        var bySetting = outline.Settings.Zip(stages, (setting, own) => Cells(outline.Plan, setting, own, notices));
        var cells = bySetting.SelectMany(some => some);
        return [.. isJudged ? cells.Select(cell => cell with { Verdicts = Verdicts.Of(cell.Summary, level) }) : cells];
    }

    private static RunOutput Run(
        Settings settings, SettingResults[] stages, MethodChoice? choice, Notice[][] earlier, StageContext context)
    {
        var report = settings.Report;
        var outline = settings.Outline with { Plan = settings.Outline.Plan.Taking(choice) };
        var (spec, plan) = (report.Spec, outline.Plan);
        List<Notice> notices = [.. earlier.SelectMany(some => some), .. outline.Notices];
        if (choice is not null)
        {
            notices.Insert(0, Notice.Note("calibration-method",
                $"On these data auto takes {choice.Method.Label}, since {choice.Reason}. So did every replication."));
        }

        var cells = Cells(outline, stages, isJudged: spec.Study is null, notices);
        if (spec.Study is null)
            notices.AddRange(CalibrationWarnings.Of(cells, plan));

        var results = new StudyResults
        {
            Title = report.Title,
            Settings = new StudySettings
            {
                IsCalibration = spec.Study is null,
                Fit = plan.Fit,
                Replications = outline.Replications,
                TunedInEachReplication = plan.TunesEach,
                Design = outline.Design,
            },
            SweptKeys = [.. outline.Settings[0].Select(value => value.Key)],
            Cells = cells,
            Notices = [.. notices.Distinct()],
            Provenance = report.Provenance(context),
        };
        var files = ResultFiles.Render(results, report.Options(context));
        var locked = SummaryTable.AllOf(ResultTables.OfStudy, results);
        return new(files, results.Notices, TerminalSummary.Of(results), locked);
    }

    private static List<StudyCell> Cells(
        MethodPlan plan, NamedValue[] setting, SettingResults results, List<Notice> notices)
    {
        List<StudyCell> cells = [];
        foreach (var (position, method) in plan.Methods.Index().DistinctBy(method => method.Item))
        {
            var isAbsent = results.Paths.All(methods => methods[position].Outcomes.All(outcome => outcome is null));
            if (method == plan.Control && isAbsent)
                notices.Add(
                    Notice.Note("no-control", $"The usual control, {method.Label}, cannot be fitted to these data."));
            else if (isAbsent && setting is [("mean", CalibrationResults.FullMean)])
                cells.Add(StudyCells.Unmeasured(setting, method, notices));
            else
                cells.Add(StudyCells.Of(setting, method, position, results, notices));
        }

        return cells;
    }

    private sealed record Settings(ReportSettings Report, StudyOutline Outline);
}
