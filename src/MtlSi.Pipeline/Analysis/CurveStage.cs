using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Caches the splines' curves. Each point is a contrast under the main method.</summary>
internal static class CurveStage
{
    private const int Steps = 40;
    private const int FewestBetweenKnots = 4;

    public static Stage<Curve[]> Define(InferenceSettings inference, Branch main) =>
        Stage.Create("infer[curves]", 1, inference with { Adjust = Adjustment.None, Contrasts = [] }, main.Fit, Run);

    private static Curve[] Run(InferenceSettings settings, BranchFit branch, StageContext context)
    {
        var terms = branch.Preprocessed.Columns.Terms;
        if (branch.Data.Rows is null || terms.All(term => term.Kind != TermForm.Spline))
            return [];
        var method = settings.Method.On(branch.Data);
        var fit = branch.Of(method);
        var names = branch.Data.TermNames();

        // A band that conditions on which of the columns were selected would be ragged, and hard to read.
        var first = method.SearchesLine ? branch.Data.Names.Length : 0;
        var available = Array.ConvertAll(
            fit.InContrasts(), own => own.Where(j => j >= first).ToDictionary(j => names[j]));
        Plan[] plans =
        [
            .. from spline in terms
               where spline.Kind == TermForm.Spline
               from task in Arrays.Indices(available.Length)
               from shape in Shapes(spline, terms)
               where shape.Columns.All(columns => columns.All(available[task].ContainsKey))
               select new Plan(task, spline.Built!.Parts[0], shape, available[task]),
        ];
        if (plans is [])
            return [];
        var intervals = fit.Infer(settings.Ask([.. plans.SelectMany(plan => plan.Targets())]));
        var remaining = new Queue<Interval?>(intervals);
        return Array.ConvertAll(plans, plan => plan.Result(fit, remaining));
    }

    // The spline itself, and then for each other level of a factor that it interacts with.
    private static IEnumerable<Shape> Shapes(NamedTerm spline, NamedTerm[] terms)
    {
        yield return new([], [spline.Columns]);
        foreach (var product in terms.Select(term => term.Built).Where(built => built?.Parts.Length == 2))
        {
            if (Array.FindAll(product!.Parts, part => part.Name() != spline.Name) is not [{ Levels: [_, ..] } factor])
                continue;
            var columns = product.ColumnNames().Zip(product.ColumnParts()).ToArray();
            foreach (var (level, indicator) in factor.Levels.Skip(1).Zip(factor.ColumnNames()))
            {
                string[] own = [.. columns.Where(one => one.Second.Contains(indicator)).Select(one => one.First)];
                yield return new([new(factor.Variable, level)], [spline.Columns, own]);
            }
        }
    }

    /// <summary>Sets of columns, each with one for every column of the spline, whose coefficients add up.</summary>
    private sealed record Shape(Condition[] At, string[][] Columns);

    private sealed record Plan(int Task, BuiltPart Spline, Shape Shape, Dictionary<string, int> Places)
    {
        private double[] Grid { get; } = GridOf(Spline);

        public IEnumerable<Target> Targets()
        {
            var basis = Spline.Columns(Grid, isCentred: true);
            IEnumerable<TargetTerm> Terms(int point) =>
                from columns in Shape.Columns
                from column in columns.Index()
                where basis[column.Index][point] != 0
                select new TargetTerm(Task, Places[column.Item], basis[column.Index][point]);
            return Grid.Select((_, point) => new Target([.. Terms(point)]));
        }

        public Curve Result(Fit fit, Queue<Interval?> intervals)
        {
            CurvePoint Point(double value, Interval? interval) =>
                value == Spline.Origin ? new(value, 0, 0, 0)
                : interval is null ? new(value, double.NaN, double.NaN, double.NaN)
                : new(value, interval.PlainEstimate, interval.Lower, interval.Upper);
            var points = Grid.Select(value => Point(value, intervals.Dequeue()))
                .Where(point => double.IsFinite(point.Lower + point.Upper));
            var origin = new Condition(Spline.Variable, null, Spline.Origin);
            return new(fit.Problem.Tasks[Task].Name, Spline.Name(), origin, Shape.At, [.. points]);
        }

        // As many steps between any two knots, since the curve turns fastest where they are close.
        private static double[] GridOf(BuiltPart spline)
        {
            var knots = spline.Knots!;
            var steps = Math.Max(FewestBetweenKnots, Steps / (knots.Length - 1));
            double[] grid =
            [
                .. from span in knots.Zip(knots.Skip(1))
                   from step in Enumerable.Range(0, steps)
                   select span.First + ((span.Second - span.First) * step / steps),
                knots[^1],
            ];
            var nearest = Enumerable.Range(1, grid.Length - 2).MinBy(i => Math.Abs(grid[i] - spline.Origin));
            grid[nearest] = spline.Origin;
            return grid;
        }
    }
}
