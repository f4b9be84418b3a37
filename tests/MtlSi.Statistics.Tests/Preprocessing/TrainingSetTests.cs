using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class TrainingSetTests
{
    [Theory]
    [InlineData(20)]
    [InlineData(1600)]
    public void Constant_explained_and_copied_columns_are_left_out_and_named(int predictors)
    {
        var random = new KeyedRandom(1);
        var (x, age) = (Synthetic.Predictors(random, 80, predictors), Synthetic.Normals(random, 80));
        for (var i = 0; i < 80; i++)
            (x[i, 1], x[i, 3], x[i, 9], x[i, 12], x[i, 15]) = (0.1, 5 - (2 * age[i]), 1 - (3 * x[i, 4]),
                x[i, 4] + age[i],
                x[i, 7] + (0.03 * x[i, 15]));
        var responses = Synthetic.Errors(random, 80, 1);
        var training = Synthetic.Training(x, responses, covariates: [new("age", age, null)]);
        var notices = new ColumnNotices(training);

        Assert.Equal(Enumerable.Range(0, predictors).Except([1, 3, 9, 12]), training.Designs[0].Design.Usable);
        Assert.Collection(notices.LeftOut(),
            notice => Assert.Contains("'x2' and 'x4'", notice.Message),
            notice => Assert.Contains("'x10' copies 'x5' and 'x13' copies 'x5'", notice.Message),
            notice => Assert.Contains(": 'x16' with 'x8' (", notice.Message));
    }

    [Fact]
    public void Held_out_rows_lose_their_levels_effect_and_an_unseen_level_the_mean_effect()
    {
        string[] site = [.. Enumerable.Repeat("a", 30), .. Enumerable.Repeat("b", 10), "a", "b", "new"];
        var random = new KeyedRandom(2);
        var y = Synthetic.Normals(random, 43);
        CovariateColumn[] covariates =
            [new("site", null, site),
                new("same as site", [.. site.Select(s => s == "b" ? 1 : s == "a" ? 0 : 0.25)], null)];
        var training = new TrainingSet(
            new(Synthetic.Predictors(random, 43, 2), covariates, ["y"], [y], Arrays.Indices(43)),
            Arrays.Indices(40));
        var fitted = training.Fit([y], null, ErrorModel.Correlated);

        Assert.Equal(2, training.Designs[0].Covariates.Rank);
        Assert.Equal(
            [y[40] - y[..30].Average(), y[41] - y[30..40].Average(), y[42] - y[..40].Average()],
            fitted.HoldOut([40, 41, 42])[0].Response, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Contains(
            "1 row of 'site'", Assert.Single(new ColumnNotices(training).UnseenLevels([40, 41, 42])).Message);
    }

    [Fact]
    public void A_split_has_its_shares_keeps_groups_whole_and_ignores_the_order_of_rows()
    {
        string[] subjects = [.. Enumerable.Range(0, 200).Select(i => $"s{i}")],
            families = [.. Enumerable.Range(0, 200).Select(i => $"f{i / 3}")];
        var parts = SubjectSplit.Assign(subjects, [0.8, 0.1, 0.1], 0, "split");
        Assert.Equal([160, 20, 20], Enumerable.Range(0, 3).Select(part => parts.Count(one => one == part)));
        Assert.Equal(parts, SubjectSplit.Assign([.. subjects.Reverse()], [0.8, 0.1, 0.1], 0, "split").Reverse());
        Assert.NotEqual(parts, SubjectSplit.Assign(subjects, [0.8, 0.1, 0.1], 1, "split"));

        var grouped = SubjectSplit.Assign(families, [0.7, 0, 0.3], 0, "split");
        Assert.Equal(families.Distinct().Count(), families.Zip(grouped).Distinct().Count());
        Assert.InRange(grouped.Count(part => part == 0), 138, 142);
        Assert.DoesNotContain(1, grouped);
    }

    [Fact]
    public void Tuning_gives_ties_to_the_larger_penalty_and_skips_inadmissible_ones()
    {
        Score[] scores = [new(double.NaN, double.NaN), new(0.9, 0.5), new(0.8, 0.3), new(0.8, 0.3), new(1, 0)];
        Assert.Equal(3, TuneStep.Best(scores, TuningMetric.Mse));
        Assert.Equal(1, TuneStep.Best(scores, TuningMetric.R));
    }
}
