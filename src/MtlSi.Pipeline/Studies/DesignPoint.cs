using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Studies;

/// <summary>One combination of a study's design keys. Exactly one of the global sparsity and the active count is set.</summary>
internal sealed record DesignPoint(
    int N, int P, int Tasks, double Correlation, double? GlobalSparsity, int? Active, double TaskSparsity,
    SharingSetting Sharing, ErrorShapeSetting Errors, bool SameRows, double ErrorCorrelation)
{
    public int Designs => SameRows ? 1 : Tasks;

    /// <summary>Every combination, the later keys changing fastest.</summary>
    public static DesignPoint[] Sweep(DesignSpec design) =>
    [
        .. from n in design.N
           from p in design.P
           from tasks in design.Tasks
           from correlation in design.Correlation
           from global in design.GlobalSparsity.Cast<double?>().DefaultIfEmpty()
           from active in design.Active.Cast<int?>().DefaultIfEmpty()
           from sparsity in design.TaskSparsity
           from sharing in design.Sharing
           from errors in design.Errors
           from sameRows in design.SameRows
           from errorCorrelation in design.ErrorCorrelation
           select new DesignPoint(n, p, tasks, correlation, global, active, sparsity, sharing, errors, sameRows, errorCorrelation),
    ];

    /// <summary>The values under the spec's keys.</summary>
    public NamedValue[] Values() =>
    [
        new("n", Words.Of(N)), new("p", Words.Of(P)), new("tasks", Words.Of(Tasks)), new("correlation", Words.Of(Correlation)),
        Active is { } active ? new("active", Words.Of(active)) : new("global_sparsity", Words.Of(GlobalSparsity!.Value)),
        new("task_sparsity", Words.Of(TaskSparsity)), new("sharing", Words.Of(Sharing)), new("errors", Words.Of(Errors)),
        new("same_rows", SameRows ? "true" : "false"), new("error_correlation", Words.Of(ErrorCorrelation)),
    ];

    /// <summary>Under <c>pairs</c>, a task in no group shares with no other.</summary>
    public SignalPattern Pattern(GroupSpec[] groups)
    {
        int[][] named =
            [.. groups.Select(group => group.Tasks.Select(task => int.Parse(task) - 1).Order().ToArray()).OrderBy(group => group[0])];
        int[][] sharing = Sharing == SharingSetting.Random
            ? [Arrays.Indices(Tasks)]
            : [.. named, .. Arrays.Indices(Tasks).Except(named.SelectMany(group => group)).Select(task => new[] { task })];
        return new(P, Tasks, GlobalSparsity ?? 0, Active, TaskSparsity, sharing);
    }

    /// <summary>About how much memory the setting's rows and Gram matrices take, given the number of different data splits.</summary>
    public double Bytes(int splits)
    {
        var gram = Design.HoldsGram(N, P) ? (double)P * P : 0;
        return sizeof(double) * Designs * (((5.0 + splits) * N * P) + ((3 + (2 * splits)) * gram) + (8.0 * Tasks * N));
    }
}
