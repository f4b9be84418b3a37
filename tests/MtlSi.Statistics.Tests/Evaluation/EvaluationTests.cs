using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class EvaluationTests
{
    private static readonly Method Direct = new DirectMethod();

    [Theory]
    [InlineData(0, 12)]
    [InlineData(1.5, 12)]
    [InlineData(5, 12)]
    [InlineData(2.5, 40)]
    [Trait("Category", "Slow")]
    public void Cross_validated_limits_hold_the_mean_score_of_the_procedure(double size, int predictors)
    {
        const int Replications = 300;
        var scores = Work.Map(Replications, number =>
        {
            var random = new KeyedRandom(number, $"{size}");
            var x = Synthetic.Predictors(random, 150, predictors, 0.3);
            return Validate(x,
                Synthetic.Add(Synthetic.Means(x, 1, 6, size), Synthetic.Errors(random, 150, 1))).Tasks[0].Accuracy;
        });

        foreach (var measure in new Func<Accuracy, Ranged>[] { one => one.R, one => one.Mse })
        {
            var mean = scores.Average(one => measure(one).Value);
            var covered =
                scores.Count(one => measure(one).Lower <= mean && mean <= measure(one).Upper) / (double)Replications;
            TestContext.Current.TestOutputHelper.WriteLine($"size {size}: {mean:F3}, covered {covered:F3}");
            Assert.InRange(covered, 0.9 - (3 * Math.Sqrt(0.09 / Replications)), 1);
        }
    }

    [Fact]
    public void The_area_under_the_curve_counts_the_pairs_within_folds()
    {
        Forecast Fold(double[] observed, double[] predicted) =>
            new(ResponseFamily.Binomial, observed, predicted, predicted, 1);

        // Of the first fold's four pairs, two are right and one is tied. The second fold's one pair is right.
        Assert.Equal(
            3.5 / 5, Measures.Auc([Fold([1, 1, 0, 0], [0.9, 0.4, 0.4, 0.5]), Fold([0, 1], [0.1, 0.2])]).Value, 1e-12);
        Assert.Null(Measures.Auc([Fold([1, 1], [0.1, 0.2])]));
    }

    [Fact]
    public void The_deviance_is_relative_to_that_of_the_covariates()
    {
        var counts = new Forecast(ResponseFamily.Poisson, [0, 2], [0.5, 2], [1, 1], 1);
        Assert.Equal(1 / (4 * Math.Log(2)), Measures.Deviance([counts]).Value, 1e-12);
        var events = new Forecast(ResponseFamily.Binomial, [0, 1], [0.2, 0.8], [0.5, 0.5], 1);
        Assert.Equal(Math.Log(0.8) / Math.Log(0.5), Measures.Deviance([events]).Value, 1e-12);
    }

    [Theory]
    [InlineData(1, 10, 0)]
    [InlineData(4, 10, 0)]
    [InlineData(1, 200, 0)]
    [InlineData(1, 10, 25)]
    [Trait("Category", "Slow")]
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
            [.. Enumerable.Range(0, covariates).Select(c => new CovariateColumn($"{c}", Clustered(), null))])
                .DesignOf(0);
        double PValue(double signal) => new OverallTest(design, design.Adjust(
            [.. Clustered().Select((error, i) =>
                (error * (1 + Math.Abs(x[i, 0]))) + (signal * columns.Sum(own => own[i])))]).Adjusted).PValue;

        var rejected = Enumerable.Range(0, Replications).Count(_ => PValue(0) <= 0.1) / (double)Replications;
        TestContext.Current.TestOutputHelper.WriteLine($"rejected {rejected}");
        Assert.InRange(rejected, 0, 0.1 + (3 * Math.Sqrt(0.09 / Replications)));
        Assert.InRange(PValue(3), 0.001, 0.1);
    }

    [Theory]
    [InlineData(60, 1, 0)]
    [InlineData(60, 1, 1.5)]
    [InlineData(60, 1, 9)]
    [InlineData(200, 1, 0)]
    [InlineData(200, 3, 0)]
    public void The_overall_p_value_is_that_of_flipping_signs_one_by_one(int predictors, int clusterSize, double size)
    {
        const int Rows = 150, Flips = 4000;
        var random = new KeyedRandom(5);
        var x = Synthetic.Predictors(random, Rows, predictors);
        var y = Synthetic.Add(Synthetic.Means(x, 1, 12, size), Synthetic.Errors(random, Rows, 1));
        var design = Synthetic.Training(x, y, [.. Enumerable.Range(0, Rows).Select(i => i / clusterSize)]).DesignOf(0);
        var adjusted = design.Adjust(y[0]).Adjusted;
        double Sum(double[] response) =>
            Products.TransposeMultiply(design.Design.Columns, response).Sum(score => score * score);

        var restored = new HatMatrix(design.Observations, () => design.Basis).Cr2Residuals(adjusted);
        var share = Enumerable.Range(0, Flips).Count(_ =>
        {
            var signs = Synthetic.Normals(random, Rows);
            return Sum([.. restored.Select((value, i) => value * Math.Sign(signs[i / clusterSize]))]) >= Sum(adjusted);
        }) / (double)Flips;
        var error = Math.Sqrt(share * (1 - share) * ((1.0 / Flips) + (1.0 / OverallTest.Flips)));
        Assert.Equal(share, new OverallTest(design, adjusted).PValue, 0.0011 + (3.5 * error));
    }

    [Theory]
    [InlineData(300, 4)]
    [InlineData(1600, 4)]
    [InlineData(900, 105)]
    public void A_working_set_of_predictors_changes_no_fold(int predictors, int sites)
    {
        const int Rows = 420;
        var random = new KeyedRandom(6);
        var x = Synthetic.Predictors(random, Rows, predictors, 0.5);
        var responses = Synthetic.Add(Synthetic.Means(x, 3, 6, 5), Synthetic.Errors(random, Rows, 3, 0.4));
        for (var i = 0; i < Rows; i++)
        {
            // One column is constant in a fold, and one is a copy there.
            x[i, 20] = i == 7 ? 1 : 0;
            x[i, 21] = i == 8 ? 5 : x[i, 1];
            responses[1][i] = i % 7 == 0 ? double.NaN : responses[1][i];
            responses[2][i] = responses[2][i] > 0 ? 1 : 0;
        }

        var settings = FitSettings.Defaults(2) with { Evaluate = new() { Folds = 5, Repeats = 1 } };
        var rows = Arrays.Indices(Rows);
        var units = new RowUnits([.. rows.Select(row => $"{row}")], null, null);
        var site = new CovariateColumn("site", null, [.. rows.Select(row => $"site {row % sites}")]);
        var sample = new Sample(x, [site], ["a", "b", "c"], responses,
            rows)
        { Observed = [.. responses.Select((y, k) => new Response(ResponseFamily.All[k / 2], y))] };
        var layout = new Layout(sample, new(rows, [], []), units, 0);
        var data = new PrepareStep(layout, layout.Sample.Observed, Direct.Preparation(settings.Noise)).Prepared;
        var step = new SelectStep(new(0), settings.Selection, [0, 1, 2], null);

        var screened = new SelectedFolds(layout, data, Direct, step, 2.6);
        Assert.NotNull(screened.WorkingSet?.TryFit(columns =>
        {
            var set = new TrainingSet(columns, rows[40..]);
            return new(
                set, set.Fit(responses, [.. data.Problem.Tasks.Select(task => task.Sigma)], ErrorModel.Independent));
        }));
        double[] Predictions(SelectedFolds folds) =>
            [.. new CrossValidation(layout, folds.Predict).Run(units, settings).Tasks.SelectMany(task => task.FirstPass)
                .SelectMany(fold => fold.Predicted)];
        var expected = Predictions(new SelectedFolds(layout, data, Direct, step, 2.6) { WorkingSet = null });
        Assert.Equal((3 * Rows) - 60, expected.Length);
        Assert.Equal(expected, Predictions(screened), (double a, double b) => Math.Abs(a - b) < 1e-7);
    }

    private static CrossValidated Validate(Matrix x, double[][] responses)
    {
        var settings = FitSettings.Defaults(2) with { Inference = new() { Level = 0.9 } };
        var rows = Arrays.Indices(x.Rows);
        var units = new RowUnits([.. rows.Select(row => $"{row}")], null, null);
        var layout = new Layout(new(x, [], ["y"], responses, rows), new(rows, [], []), units, 0);
        var data = new PrepareStep(layout, layout.Sample.Observed, Direct.Preparation(settings.Noise)).Prepared;
        var step = new SelectStep(new(0), settings.Selection, [0], null);
        var folds = new SelectedFolds(layout, data, Direct, step, step.Penalties(data)[0]);
        return new CrossValidation(layout, folds.Predict).Run(units, settings);
    }
}
