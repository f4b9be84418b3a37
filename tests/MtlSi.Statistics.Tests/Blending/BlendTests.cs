using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class BlendTests
{
    private const int Rows = 300;

    [Theory]
    [InlineData(4, 0.75, 1)]
    [InlineData(200, 0, 0.25)]
    public void The_share_follows_the_kind_of_signal_and_new_rows_are_predicted_as_by_the_better_part(
        int signals, double least, double most)
    {
        var random = new KeyedRandom(signals);
        var x = Matrix.Create(10 * Rows, 200, (_, _) => random.NextNormal());
        double[] Response(int _)
        {
            var effects = Arrays.Scatter(Arrays.Indices(signals), Synthetic.Normals(random, signals), x.Columns);
            return Synthetic.Normals(random, x.Rows).Plus(Products.Multiply(x, effects), 1 / Vectors.Norm(effects));
        }

        var all = Arrays.Indices(x.Rows);
        var sample = new Sample(x, [], ["a", "b", "c"], [.. Enumerable.Range(0, 3).Select(Response)], all);
        var set = new TrainingSet(sample, all[..Rows]);
        var blend = new Blend(PredictionColumns.Of(sample, null), set, PredictorKind.Blend, null, null);
        Assert.InRange(blend.Share, least, most);

        var tasks = blend.Predict(all[Rows..]);
        double R2(int model) => tasks.Average(task => Accuracy.OfOne(task.All[model].Forecast).R2.Value);
        Assert.InRange(Math.Abs(R2(1) - R2(2)), 0.05, 1);
        Assert.InRange(R2(0), Math.Max(R2(1), R2(2)) - 0.01, 0.55);
    }

    [Fact]
    public void The_library_scores_the_predictor_that_it_is_asked_for()
    {
        var random = new KeyedRandom(3);
        var (x, y) = (new double[Rows, 100], new double[Rows, 1]);
        for (var i = 0; i < Rows; i++)
        {
            y[i, 0] = random.NextNormal();
            for (var j = 0; j < 100; j++)
                y[i, 0] += 0.1 * (x[i, j] = random.NextNormal());
        }

        double R2(PredictionModel predictor, bool nested = true) => MultiTaskAnalysis
            .Run(new() { Predictors = x, Responses = y }, new() { Version = 3, Predictor = predictor, Nested = nested })
            .Tasks[0].TestR2;
        Assert.InRange(R2(PredictionModel.Ridge), R2(PredictionModel.Selected) + 0.03, 0.5);
        Assert.Equal(R2(PredictionModel.Ridge), R2(PredictionModel.Blend), 0.02);
        Assert.NotEqual(R2(PredictionModel.Selected), R2(PredictionModel.Selected, nested: false));
    }
}
