using MtlSi.Engine;
using MtlSi.Pipeline.Running;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Studies;

/// <summary>Turns the spec of a study into stages: for each setting its design, its blocks of replications and their tuning.</summary>
internal static class StudyCompiler
{
    public static Stage<RunOutput> Compile(LoadedSpec loaded) =>
        Compile(loaded, ReplicationStages.BlockSize(loaded.Settings.Study!.Replications));

    public static Stage<RunOutput> Compile(LoadedSpec loaded, int blockSize)
    {
        var (spec, study) = (loaded.Settings, loaded.Settings.Study!);
        var (points, plan) = (DesignPoint.Sweep(study.Design), MethodPlan.Of(spec, spec.Methods()));
        Check(loaded, points, plan);
        var fixedValues = points[0].Values().Where(value => points.All(point => point.Values().Contains(value))).ToArray();
        NamedValue[][] settings = [.. points.Select(point => point.Values().Except(fixedValues).ToArray())];
        var results = points.Select((point, i) =>
        {
            var name = string.Join(',', settings[i].Select(value => $"{value.Key}={value.Value}"));
            var design = Stage.Create(
                name == "" ? "design" : $"design[{name}]", 1,
                new DesignSettings(spec.Seed, point, point.Sharing == SharingSetting.Pairs ? spec.Groups : []),
                static (design, _) => new SimulatedScenario(design.Seed, design.Point, design.Point.Pattern(design.Groups)));
            return ReplicationStages.Define(name, plan, study.Replications, blockSize, design, Input.Optional<NoData>(null));
        });
        var outline = new StudyOutline(plan, study.Replications, settings, fixedValues, [.. Notices(spec, points).Distinct()]);
        return StudyReportStage.Define(loaded, outline, Input.All(results), Input.All<Notice[]>([]));
    }

    private static void Check(LoadedSpec loaded, DesignPoint[] points, MethodPlan plan)
    {
        const double GiB = 1 << 30;
        var mistakes = new Mistakes(loaded);
        var (splits, available) = (plan.Methods.Count(method => method.Share is not null), GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        var largest = points.MaxBy(point => point.Bytes(splits))!;
        if (largest.Bytes(splits) > available || 2.0 * largest.Designs * largest.N * largest.P > Array.MaxLength)
        {
            mistakes.Add("study.design", $"{Wording.Count(largest.Designs, "design")} of {largest.N:N0} x {largest.P:N0} would take about "
                + $"{largest.Bytes(splits) / GiB:N0} GiB, and a study can use {Math.Min(available / GiB, 40):N0} GiB here; lower n or p");
        }

        foreach (var point in points.Where(point => point.Pattern(loaded.Settings.Groups).Signals > point.P).Take(1))
        {
            mistakes.Add("study.design.active",
                $"{point.Active} signals in each of {point.Tasks} tasks at task_sparsity {point.TaskSparsity} "
                + $"need {point.Pattern(loaded.Settings.Groups).Signals:N0} predictors, and p is {point.P:N0}; "
                + "lower active or task_sparsity");
        }

        mistakes.ThrowIfAny();
    }

    private static IEnumerable<Notice> Notices(Specification spec, DesignPoint[] points)
    {
        if (spec.Noise.Sd?.Any(sd => sd != 1) == true)
            yield return Notice.Warning(
                "noise-misstated", "The simulated errors have standard deviation 1, and noise.sd tells the methods otherwise.");
        foreach (var pattern in points.Select(point => point.Pattern(spec.Groups)).Where(pattern => pattern.Signals > 0))
        {
            if (pattern.MeanSharing < 1)
            {
                yield return Notice.Warning("sharing-adjusted", $"task_sparsity {pattern.TaskSparsity} leaves a signal under one task, "
                    + (pattern.Active is null ? "so some are null in all tasks." : "so each is given one."));
            }
            else if (pattern.Groups.Min(group => group.Length) < Math.Ceiling(pattern.MeanSharing))
            {
                yield return Notice.Warning("sharing-adjusted", $"task_sparsity {pattern.TaskSparsity} would share a signal among more "
                    + "tasks than a group has; there it is shared by the whole group.");
            }
        }
    }

    private sealed record DesignSettings(long Seed, DesignPoint Point, GroupSpec[] Groups);
}
