using MtlSi.Pipeline.Analysis;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Studies;

/// <summary>What is run on each simulated data set.</summary>
/// <param name="Methods">The methods.</param>
/// <param name="Groups">The groups of tasks, if a method fits them apart.</param>
/// <param name="Fit">The settings.</param>
/// <param name="TunesEach">Whether each replication chooses its own penalty.</param>
/// <param name="Key">The key of the spec that lists the methods.</param>
internal sealed record MethodPlan(Method[] Methods, GroupSpec[] Groups, FitSettings Fit, bool TunesEach, string Key)
{
    /// <summary>Leaves out the settings that no replication reads, so that a change to one reruns nothing.</summary>
    public static MethodPlan Of(Specification spec, Method[] methods)
    {
        // A file of draws fixes one run's randomization; here all draws come from the seed.
        var fit = spec.Fit() with
        {
            Selection = spec.Selection with { Draws = null },
            Inference = spec.Inference.OfCoefficients(spec.Inference.Method) with { Contrasts = [] },
            Evaluate = new(),
        };
        return new(
            methods,
            methods.Any(method => method.FitsGroupsApart) ? spec.Groups : [],
            fit,
            TunesEach: spec.Study?.Tuning != TuningSetting.Averaged,
            Key: spec.Study is null ? "compare" : "study.methods");
    }

    /// <summary>A method that the spec did not ask for, which is left out if it cannot run.</summary>
    public Method? Control { get; init; }

    /// <summary>With what <c>auto</c> took in its place.</summary>
    public MethodPlan Taking(MethodChoice? choice)
    {
        Method Taken(Method method) => method switch
        {
            AutoMethod => choice?.Method ?? method,
            GroupedMethod grouped => grouped with { Main = Taken(grouped.Main) },
            _ => method,
        };
        return this with { Methods = Array.ConvertAll(Methods, Taken) };
    }

    public Contender[] Contenders(string[] tasks)
    {
        int[][] together = [Arrays.Indices(tasks.Length)];
        var apart = Array.ConvertAll(Groups, group => NameLookup.TasksOf(group, tasks));
        return Array.ConvertAll(Methods, method => new Contender(method, method.FitsGroupsApart ? apart : together));
    }
}
