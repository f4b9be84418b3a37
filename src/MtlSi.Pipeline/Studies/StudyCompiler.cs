using MtlSi.Engine;
using MtlSi.Pipeline.Analysis;
using MtlSi.Pipeline.Running;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Studies;

/// <summary>
/// Turns the spec of a study into stages: for each setting its design, its blocks of replications and their tuning.
/// </summary>
internal static class StudyCompiler
{
    public static Stage<RunOutput> Compile(LoadedSpec loaded) =>
        Compile(loaded, ReplicationStages.BlockSize(loaded.Settings.Study!.Replications));

    public static Stage<RunOutput> Compile(LoadedSpec loaded, int blockSize)
    {
        var spec = loaded.Settings;
        var study = spec.Study!;
        var plan = MethodPlan.Of(spec, spec.Methods());
        Check(loaded, study.Design, plan);
        var values = Array.ConvertAll(study.Design, ValuesOf);
        var fixedValues = Array.FindAll(values[0], value => values.All(other => other.Contains(value)));
        var settings = Array.ConvertAll(values, own => own.Except(fixedValues).ToArray());

        Input<SettingResults> Simulate(DesignPoint point, NamedValue[] setting)
        {
            var name = string.Join(',', setting.Select(value => $"{value.Key}={value.Value}"));
            var groups = point.Sharing == SharingSetting.Pairs ? spec.Groups : [];
            var design = Stage.Create(
                name == "" ? "design" : $"design[{name}]", 1, new DesignSettings(spec.Seed, point, groups),
                static (of, _) => new SimulatedScenario(of.Seed, of.Point, of.Point.Pattern(of.Groups)));
            var noise = plan.Fit.Noise with { Cluster = point.ClusterSize > 1 ? "cluster" : null };
            var own = plan with { Fit = plan.Fit with { Noise = noise } };
            var noData = Input.Optional<NoData>(null);
            return ReplicationStages.Define(name, own, study.Replications, blockSize, design, noData);
        }

        Notice[] notices = [.. Notices(spec, study.Design).Distinct(), .. Advice.OnArguments(spec)];
        var outline = new StudyOutline(plan, study.Replications, settings, fixedValues, notices);
        var results = Input.All(study.Design.Zip(settings, Simulate));
        var noChoice = Input.Optional<MethodChoice>(null);
        return StudyReportStage.Define(loaded, outline, results, noChoice, Input.All<Notice[]>([]));
    }

    private static NamedValue[] ValuesOf(DesignPoint point) =>
        [.. point.Values().Select(value => new NamedValue(value.Key, value.Value))];

    private static void Check(LoadedSpec loaded, DesignPoint[] points, MethodPlan plan)
    {
        const double GiB = 1 << 30;
        const double MostGiB = 40;
        var mistakes = new Mistakes(loaded);
        if (loaded.Settings.Report.Calibration)
            mistakes.Add(
                "report.calibration", "a study has no data to calibrate on, and measures coverage anyway; remove it");
        var splits = plan.Methods.Count(method => method.Preparation(plan.Fit.Noise).Division is not null);
        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        var largest = points.MaxBy(point => point.Bytes(splits))!;
        if (largest.Bytes(splits) > available || 2.0 * largest.Designs() * largest.N * largest.P > Array.MaxLength)
        {
            mistakes.Add("study.design",
                $"{Wording.Count(largest.Designs(), "design")} of {largest.N:N0} x {largest.P:N0} would take about " +
                $"{largest.Bytes(splits) / GiB:N0} GiB, and a study can use {Math.Min(available / GiB, MostGiB):N0} " +
                "GiB here; lower n or p");
        }

        int Signals(DesignPoint point) => point.Pattern(loaded.Settings.Groups).Signals;
        if (Array.Find(points, point => Signals(point) > point.FreePredictors()) is { } crowded)
        {
            mistakes.Add("study.design.active",
                $"{crowded.Active} signals in each of {crowded.Tasks} tasks at task_sparsity {crowded.TaskSparsity} " +
                $"need {Signals(crowded):N0} predictors, and p is {crowded.P:N0}" +
                (crowded.FreePredictors() < crowded.P ? ", less the confounders and levels" : "") +
                "; lower active or task_sparsity");
        }

        mistakes.ThrowIfAny();
    }

    private static IEnumerable<Notice> Notices(Specification spec, DesignPoint[] points)
    {
        if (spec.Noise.Sd?.Any(sd => sd != 1) == true)
            yield return Notice.Warning(
                "noise-misstated",
                "The simulated errors have standard deviation 1, and noise.sd tells the methods otherwise.");
        var patterns = points.Select(point => point.Pattern(spec.Groups));
        foreach (var pattern in patterns.Where(pattern => pattern.Signals > 0))
        {
            if (pattern.MeanSharing < 1)
            {
                yield return Notice.Warning(
                    "sharing-adjusted",
                    $"task_sparsity {pattern.TaskSparsity} leaves a signal under one task, " +
                    (pattern.Active is null ? "so some are null in all tasks." : "so each is given one."));
            }
            else if (pattern.Groups.Min(group => group.Length) < Math.Ceiling(pattern.MeanSharing))
            {
                yield return Notice.Warning(
                    "sharing-adjusted",
                    $"task_sparsity {pattern.TaskSparsity} would share a signal among more tasks than a group has; " +
                    "there it is shared by the whole group.");
            }
        }
    }

    private sealed record DesignSettings(long Seed, DesignPoint Point, GroupSpec[] Groups);
}
