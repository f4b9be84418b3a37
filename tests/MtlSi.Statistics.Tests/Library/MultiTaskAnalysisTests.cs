using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class MultiTaskAnalysisTests
{
    private static readonly Matrix X = Synthetic.Predictors(new(1), 300, 12, 0.3);
    private static readonly double[][] Y = Synthetic.Add(
        Synthetic.Means(X, 3, 3, 8), Synthetic.Errors(new(2), 300, 3, 0.4));

    [Fact]
    public void Planted_signals_are_found_and_covered()
    {
        var result = MultiTaskAnalysis.Run(Data(), new() { Level = 0.999, Target = TargetKind.Full });
        foreach (var (task, predictor) in new[] { ("y1", "x2"), ("y1", "x3"), ("y2", "x1"), ("y2", "x3"), ("y3", "x1"),
            ("y3", "x2") })
        {
            var found = result.Coefficients.Single(one => (one.Task, one.Predictor) == (task, predictor));
            Assert.InRange(8 / Math.Sqrt(300), found.Lower, found.Upper);
            Assert.True(found.Lower > 0 && found.PValue < 0.001);
        }

        Assert.Equal(result.Tuning.Min(score => score.ValidationMse),
            result.Tuning.Single(score => score.Penalty == result.Penalty).ValidationMse, 1e-11);
        Assert.All(result.Tasks, task => Assert.Equal(1, task.NoiseSd, 4 / Math.Sqrt(2 * 227.0)));
    }

    [Fact]
    public void Every_option_and_every_part_of_the_data_changes_the_result()
    {
        AnalysisOptions[] options =
        [
            new(), new() { Seed = 1 }, new() { ValidationShare = 0.2 }, new() { TestShare = 0 },
            new() { Components = 5 },
            new() { Components = 5, Scale = true }, new() { NoiseSd = [1, 1, 1] },
            new() { Errors = ErrorModel.Independent },
            new() { Errors = ErrorModel.Robust }, new() { V = 1 }, new() { Penalties = [2] }, new() { Ridge = 0 },
            new() { Predict = PredictionRule.Estimate }, new() { Method = IntervalMethod.Mle },
            new() { Target = TargetKind.Full },
            new() { Level = 0.8 },
        ];
        string[] levels = [.. Enumerable.Range(0, 300).Select(i => $"{i % 75}")];
        AnalysisData[] data =
        [
            new() { Predictors = Data().Predictors, Responses = Data().Responses,
                Covariates = new Dictionary<string, double[]> { ["c"] = X.Column(11) } },
            new() { Predictors = Data().Predictors, Responses = Data().Responses,
                Factors = new Dictionary<string, string[]> { ["f"] = levels } },
            new() { Predictors = Data().Predictors, Responses = Data().Responses, Clusters = levels },
            new() { Predictors = Data().Predictors, Responses = Data().Responses,
                Parts = [.. levels.Select((_, i) => (RowPart)(i % 3))] },
        ];
        var results = options.Select(one => MultiTaskAnalysis.Run(Data(), one))
            .Concat(data.Select(one => MultiTaskAnalysis.Run(one)))
            .Select(result => (result.Coefficients.Sum(one => one.Lower), result.Tasks[0].TestMse)).ToList();
        Assert.Distinct(results);

        var byCorrelation = MultiTaskAnalysis.Run(Data(), new() { Metric = TuningMetric.R });
        Assert.Equal(byCorrelation.Tuning.Max(score => score.ValidationR),
            byCorrelation.Tuning.Single(score => score.Penalty == byCorrelation.Penalty).ValidationR, 1e-11);
    }

    [Fact]
    public void All_mistakes_of_a_call_are_named_at_once()
    {
        var predictors = Data().Predictors;
        predictors[7, 2] = double.NaN;
        var data = new AnalysisData { Predictors = predictors, Responses = Data().Responses, TaskNames = ["a", "a"] };
        var lines = Assert.Throws<InputException>(() =>
            MultiTaskAnalysis.Run(data, new() { V = 0, Level = 90 })).Message.Split('\n');
        Assert.Collection(lines,
            line => Assert.StartsWith("TaskNames has length 2, but needs one entry for each of 3 tasks", line),
            line => Assert.StartsWith("TaskNames holds 'a' twice", line),
            line => Assert.StartsWith("Predictors[7, 2] is NaN", line),
            line => Assert.StartsWith("V is 0", line),
            line => Assert.StartsWith("Level is 90", line));
    }

    private static AnalysisData Data()
    {
        var (predictors, responses) = (new double[300, 12], new double[300, 3]);
        Buffer.BlockCopy(X.Values, 0, predictors, 0, 300 * 12 * sizeof(double));
        Buffer.BlockCopy(Matrix.Create(300, 3, (i, k) => Y[k][i]).Values, 0, responses, 0, 300 * 3 * sizeof(double));
        return new() { Predictors = predictors, Responses = responses };
    }
}
