using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>A contrast of the spec, with its names looked up among a branch's tasks and predictors.</summary>
internal sealed class ResolvedContrast
{
    public const string FittedApart = "its tasks are not fitted together";

    private readonly Contrast contrast;
    private readonly WeightedCoefficient[] resolved;
    private readonly string? obstacle;

    public ResolvedContrast(Contrast contrast, BranchFit fit, int[][] reported)
    {
        this.contrast = contrast;
        var terms = Array.ConvertAll(contrast.Terms, term => Find(term, fit));
        resolved = Array.ConvertAll(
            contrast.Terms, term => term with { Task = fit.Data.TaskNames()[TaskOf(term, fit)] });
        if (terms.Any(term => term.Task < 0))
        {
            Target = new([]);
            obstacle = FittedApart;
            return;
        }

        Target = new(terms);
        bool IsAbsent(TargetTerm term) => !reported[term.Task].Contains(term.Predictor);
        string[] absent = [.. contrast.Terms.Where((_, i) => IsAbsent(terms[i])).Select(Name)];
        bool IsSelectable(TargetTerm term) =>
            fit.Data.Problem.DesignOf(fit.Step.Tasks[term.Task]).Norms.ElementAtOrDefault(term.Predictor) > 0;
        var areSelectable = terms.Where(IsAbsent).All(IsSelectable);
        var fate = areSelectable ? "not selected" : "given no interval";
        if (absent.Length > 0)
            obstacle = $"{Wording.List(absent)} {(absent.Length == 1 ? "was" : "were")} {fate}";
    }

    public Target Target { get; }

    private string Key => $"inference.contrasts.{contrast.Name}";

    public ContrastResult Result(Interval? interval)
    {
        var expression = string.Concat(contrast.Terms.Select(Signed));
        var reason = interval is null ? obstacle ?? "its terms cancel" : null;
        return new(contrast.Name, expression, interval, reason) { Terms = resolved };
    }

    private static string Name(WeightedCoefficient term) => $"{term.Task}[{term.Predictor}]";

    private static string Signed(WeightedCoefficient term, int position)
    {
        var sign = (position, term.Weight) switch
        {
            (0, < 0) => "-",
            (0, _) => "",
            (_, < 0) => " - ",
            _ => " + ",
        };
        var size = Math.Abs(term.Weight);
        return size == 1 ? sign + Name(term) : $"{sign}{size:G6} * {Name(term)}";
    }

    private int TaskOf(WeightedCoefficient term, BranchFit fit) =>
        NameLookup.Find(term.Task, fit.Data.TaskNames(), "task", Key);

    private TargetTerm Find(WeightedCoefficient term, BranchFit fit)
    {
        string[] names = [.. fit.Data.Names, .. fit.Preprocessed.Columns.Kept.Select(kept => kept.Name)];
        var predictor = NameLookup.Find(term.Predictor, names, "predictor", Key);
        return new(Array.IndexOf(fit.Step.Tasks, TaskOf(term, fit)), predictor, term.Weight);
    }
}
