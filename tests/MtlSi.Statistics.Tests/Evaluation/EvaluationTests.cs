using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class EvaluationTests
{
    [Theory]
    [InlineData(0, 12)]
    [InlineData(1.5, 12)]
    [InlineData(5, 12)]
    [InlineData(2.5, 40)]
    public void Cross_validated_limits_hold_the_mean_score_of_the_procedure(double size, int predictors)
    {
        const int Replications = 300;
        var scores = Work.Map(Replications, number =>
        {
            var random = new KeyedRandom(number, $"{size}");
            var x = Synthetic.Predictors(random, 150, predictors, 0.3);
            return Validate(x, Synthetic.Add(Synthetic.Means(x, 1, 6, size), Synthetic.Errors(random, 150, 1))).Tasks[0].Accuracy;
        });

        foreach (var measure in new Func<Accuracy, Ranged>[] { one => one.R, one => one.Mse })
        {
            var mean = scores.Average(one => measure(one).Value);
            var covered = scores.Count(one => measure(one).Lower <= mean && mean <= measure(one).Upper) / (double)Replications;
            TestContext.Current.TestOutputHelper.WriteLine($"size {size}: {mean:F3}, covered {covered:F3}");
            Assert.InRange(covered, 0.9 - (3 * Math.Sqrt(0.09 / Replications)), 1);
        }
    }

    [Fact]
    public void The_area_under_the_curve_counts_the_pairs_within_folds()
    {
        Forecast Fold(double[] observed, double[] predicted) => new(Family.Binomial, observed, predicted, predicted, 1);

        // Of the first fold's four pairs, two are right and one is tied. The second fold's one pair is right.
        Assert.Equal(3.5 / 5, Measures.Auc([Fold([1, 1, 0, 0], [0.9, 0.4, 0.4, 0.5]), Fold([0, 1], [0.1, 0.2])]).Value, 1e-12);
        Assert.Null(Measures.Auc([Fold([1, 1], [0.1, 0.2])]));
    }

    [Fact]
    public void The_deviance_is_relative_to_that_of_the_covariates()
    {
        var counts = new Forecast(Family.Poisson, [0, 2], [0.5, 2], [1, 1], 1);
        Assert.Equal(1 / (4 * Math.Log(2)), Measures.Deviance([counts]).Value, 1e-12);
        var events = new Forecast(Family.Binomial, [0, 1], [0.2, 0.8], [0.5, 0.5], 1);
        Assert.Equal(Math.Log(0.8) / Math.Log(0.5), Measures.Deviance([events]).Value, 1e-12);
    }

    [Theory]
    [InlineData(1, 10, 0)]
    [InlineData(4, 10, 0)]
    [InlineData(1, 200, 0)]
    [InlineData(1, 10, 25)]
    public void The_overall_test_holds_its_level_and_finds_a_signal(int clusterSize, int predictors, int covariates)
    {
        const int Rows = 120, Replications = 500;
        var random = new KeyedRandom(4);
        double[] Clustered()
        {
            var shared = Synthetic.Normals(random, Rows);
            return [.. shared.Select((_, i) => shared[i / clusterSize] + (0.5 * random.NextNormal()))];
        }

        double[][] columns = [.. Enumerable.Range(0, predictors).Select(_ => Clustered())];
        var x = Matrix.Create(Rows, predictors, (i, j) => columns[j][i]);
        var design = Synthetic.Training(
            x, [new double[Rows]], [.. Enumerable.Range(0, Rows).Select(i => i / clusterSize)],
            [.. Enumerable.Range(0, covariates).Select(c => new CovariateColumn($"{c}", Clustered(), null))]).DesignOf(0);
        double PValue(double signal) => OverallTest.PValue(design, design.Adjust(
            [.. Clustered().Select((error, i) => (error * (1 + Math.Abs(x[i, 0]))) + (signal * columns.Sum(own => own[i])))]).Adjusted);

        var rejected = Enumerable.Range(0, Replications).Count(_ => PValue(0) <= 0.1) / (double)Replications;
        TestContext.Current.TestOutputHelper.WriteLine($"rejected {rejected}");
        Assert.InRange(rejected, 0, 0.1 + (3 * Math.Sqrt(0.09 / Replications)));
        Assert.InRange(PValue(3), 0.001, 0.1);
    }

    private static CrossValidated Validate(Matrix x, double[][] responses)
    {
        var settings = FitSettings.Defaults(2) with { Inference = new() { Level = 0.9 } };
        var rows = Arrays.Indices(x.Rows);
        var units = new RowUnits([.. rows.Select(row => $"{row}")], null, null);
        var layout = new Layout(new(x, [], ["y"], responses, rows), new(rows, [], []), units, 0);
        var data = new PrepareStep(layout, responses, new DirectMethod().Preparation(settings.Noise)).Prepared;
        var step = new SelectStep(new(0), settings.Selection, [0], null);
        return new CrossValidation(layout, data, step, step.Penalties(data)[0]).Run(units, settings);
    }
}
