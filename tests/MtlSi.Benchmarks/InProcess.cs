using MtlSi.Statistics;

namespace MtlSi.Benchmarks;

/// <summary>The library at the size of the paper's simulations, with the data already in memory.</summary>
internal static class InProcess
{
    private const int Rows = 6000, Predictors = 500, Tasks = 4;
    private const double Penalty = 2.5, V = 0.7;

    // The authors' software is not run here. This is its reported time for one fit of this size.
    private const double PaperSeconds = 12;

    public static void Run(Bench bench)
    {
        Bench.Heading("work", "MtlSi", "peer", "its time", "ratio", "must; aim");
        Matrix[] x = [.. Enumerable.Range(0, Tasks).Select(UnitColumns)];
        Bench.Compare(
            "X'X, 6,000 x 500", Measured.Warm(31, () => Products.Gram(x[0])), "numpy", bench.OwnPeer("gram")?.LastFigure, "1.5x; 1x");

        double[][] shared = [.. x.Select((_, k) => Response(x[0], k))], own = [.. x.Select(Response)];
        double[] penalties = [.. Enumerable.Range(0, 20).Select(i => Math.Pow(6, i / 19.0))];
        var path = Measured.Warm(15, () =>
        {
            var procedure = Prepare(x[..1], shared);
            Infer(procedure, procedure.Path(penalties)[10], new MleMethod());
        });
        Bench.Compare(
            "4 tasks on those rows: Gram, 20 penalties, MLE", path, "glmnet, no intervals", bench.Glmnet()?.LastFigure, "1x; 0.4x");

        var fit = Measured.Warm(15, () =>
        {
            var procedure = Prepare(x, own);
            Infer(procedure, procedure.Select(Penalty), new MleMethod());
        });
        Bench.Compare(
            "one fit with MLE intervals, 4 separate designs", fit, "the paper's software (quoted)", PaperSeconds, "0.2 s; 0.04 s");

        var prepared = Prepare(x, own);
        var selection = prepared.Select(Penalty);
        var exact = Measured.Warm(3, () => Infer(prepared, selection, new ExactMethod()));
        Bench.Compare($"exact intervals for its {selection.Count} coefficients", exact, "the same", PaperSeconds, "6 s; 1 s");
    }

    private static Matrix UnitColumns(int task)
    {
        var columns = Synthetic.Noise(Predictors, Rows, $"design {task}");
        for (var j = 0; j < Predictors; j++)
            Vectors.Scale(columns.Row(j), 1 / Vectors.Norm(columns.Row(j)));
        return columns.Transpose();
    }

    private static double[] Response(Matrix x, int task)
    {
        var response = Products.Multiply(x, [.. Synthetic.Effects(75, task, 5), .. new double[Predictors - 75]]);
        Vectors.AddScaled(response, 1, Synthetic.Noise(1, Rows, $"errors {task}").Values);
        return response;
    }

    // The noise level is known, as in the paper's simulations.
    private static Procedure Prepare(Matrix[] x, double[][] responses)
    {
        var designs = Work.Map(x.Length, k => Design.Of(x[k]).WithoutRows());
        var tasks = Work.Map(Tasks, k => new TaskData(
            $"{k}", k % x.Length, Products.TransposeMultiply(x[k % x.Length], responses[k]), 1, Vectors.Dot(responses[k], responses[k])));
        double[][] draws = [.. tasks.Select(task => Synthetic.Noise(1, Predictors, $"draws {task.Name}").Values)];
        return new(new Selector(new Problem(designs, tasks, Matrix.Identity(Tasks), null, true), V, draws, 1 / Math.Sqrt(Rows)));
    }

    private static void Infer(Procedure procedure, Selection selection, Method method)
    {
        procedure.Condition(selection);
        method.Infer(procedure, selection, new(Target.Coefficients(selection.Supports), TargetKind.Selected, 0.9));
    }
}
