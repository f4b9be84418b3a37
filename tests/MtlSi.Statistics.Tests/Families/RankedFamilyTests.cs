using CsCheck;
using MtlSi.Numerics;
using static MtlSi.Statistics.Tests.Cohorts;

namespace MtlSi.Statistics.Tests;

public class RankedFamilyTests
{
    [Fact]
    public void Two_levels_give_the_logistic_fit_of_Firth()
    {
        var random = new KeyedRandom(1);
        var x = Synthetic.Predictors(random, 60, 4, 0.3);
        var y = Draw(ResponseFamily.Binomial, x.Column(0), random);
        var logistic = Fit(x, y).InfluencesOn([0, 1, 2, 3]);
        var ordinal = Fit(x, new(ResponseFamily.Ordinal, y.Values)).InfluencesOn([0, 1, 2, 3]);
        AssertNear(logistic.Estimates, ordinal.Estimates, 1e-7);
        AssertNear(logistic.Weights.Values, ordinal.Weights.Values, 1e-7);
        AssertNear(logistic.Jackknifed.Values, ordinal.Jackknifed.Values, 1e-7);
    }

    [Fact]
    public void Sums_of_single_numbers_over_the_risk_sets_are_those_of_a_column() => Gen.Int[0, 1000].ForAll(20, seed =>
    {
        var random = new KeyedRandom(seed);
        double[] Positive(int count) => Array.ConvertAll(Synthetic.Normals(random, count), Math.Exp);
        var sets = new EfronRiskSets(Untidy(Synthetic.Normals(random, 80), random), Positive(80));
        var (ofRows, ofSlots) = (Positive(80), Positive(sets.EventsOfSlots.Length));
        static Matrix Ones(int rows) => new(rows, 1, Arrays.Filled(rows, 1.0));
        AssertNear(sets.OverRows(Ones(80), ofRows).Values, sets.OverRows(ofRows), 1e-10);
        AssertNear(sets.OverSlots(Ones(ofSlots.Length), ofSlots).Values, sets.OverSlots(ofSlots), 1e-10);
    });

    [Fact]
    public void Predictions_that_differ_by_rounding_alone_are_tied()
    {
        var events = new Response(ResponseFamily.Binomial, [0, 1]);
        double Share(double first, double second) =>
            PairCounts.Of(new(events, [first, second]), [1, 1]) is var (all, right) ? right.Sum() / all.Sum() : 0;
        Assert.Equal([0.5, 0.5, 1], [Share(0.3, 0.1 + 0.2), Share(0.1 + 0.2, 0.3), Share(1e-12, 2e-12)]);
    }

    [Fact]
    public void Matched_pairs_get_a_half_added_to_each_discordant_count()
    {
        // In 9 pairs the case alone is exposed, in 2 the control, and in 4 neither.
        var rows = Arrays.Indices(30);
        var x = Matrix.Create(30, 1, (i, _) => (i < 18 && i % 2 == 0) || (i is >= 18 and < 22 && i % 2 == 1) ? 1 : 0);
        var y = new SurvivalResponse([.. rows.Select(i => 1.0 - (i % 2))], Arrays.Filled(30, 1.0))
        { Strata = [.. rows.Select(i => i / 2)] };
        Assert.Equal(Math.Log(9.5 / 2.5), Fit(x, y).Slopes()[0], 1e-8);
    }

    [Theory]
    [InlineData("survival")]
    [InlineData("ordinal")]
    public void Separated_data_give_finite_estimates_and_errors(string name) =>
        Gen.Select(Gen.Int[0, 100_000], Gen.Int[12, 80], Gen.Int[1, 5], Gen.Bool).ForAll(60, sample =>
        {
            var (seed, rows, columns, isGroup) = sample;
            var x = Synthetic.Predictors(new KeyedRandom(seed), rows, columns, 0.5);
            var first = x.Column(0);
            var median = first.Order().ElementAt(rows / 2);
            for (var i = 0; isGroup && i < rows; i++)
                x[i, 0] = first[i] >= median ? 1 : 0;
            double[] times = [.. first.Select((value, i) => value >= median ? i : rows)];
            var y = name == "survival"
                ? new SurvivalResponse([.. first.Select(value => value >= median ? 1.0 : 0)], times)
                : new Response(ResponseFamily.Ordinal, [.. first.Select(value => Math.Floor(value - median))]);

            var (estimates, jackknifed, l) = Fit(x, y).InfluencesOn(Arrays.Indices(columns));
            Assert.True(estimates[0] > 0);
            Assert.All([.. estimates, .. jackknifed.Values, .. l.Values], value => Assert.InRange(value, -1e3, 1e3));
        });

    [Theory]
    [InlineData(15, false)]
    [InlineData(300, true)]
    public void A_predictor_that_is_the_time_is_refused_once_the_rows_leave_no_doubt(int rows, bool isRefused)
    {
        var times = Numbers(Arrays.Indices(rows));
        double Slope() => Fit(new(rows, 1, times), new SurvivalResponse(Arrays.Filled(rows, 1.0), times)).Slopes()[0];
        if (isRefused)
            Assert.Contains("almost perfect order", Assert.Throws<InputException>(() => Slope()).Message);
        else
            Assert.InRange(Slope(), -10, -1);
    }

    [Theory]
    [InlineData("survival", 0.9)]
    [InlineData("survival", 0.3)]
    [InlineData("ordinal", 0.5)]
    public void The_noiseless_fit_is_the_truth_or_the_limit_of_a_model_that_omits_a_signal(string name, double mean)
    {
        const int Rows = 100, Copies = 300;
        var random = new KeyedRandom(2);
        var x = Synthetic.Predictors(random, Rows, 2, 0.3);
        var family = ResponseFamily.Named(name);
        var eta = Products.Multiply(x, [0.7, -1]);
        var noiseless = family.StudyLaw(eta, mean, 0).Noiseless;
        AssertNear([0.7, -1], Fit(x, noiseless, isCorrected: false).Slopes(), 1e-7);

        int[] copied = [.. Enumerable.Range(0, Rows * Copies).Select(i => i % Rows)];
        var drawn = Draw(family, eta.At(copied), random, mean);
        var (large, _, l) = Fit(x.SelectColumns([0]).SelectRows(copied), drawn).InfluencesOn([0]);
        var limit = Fit(x.SelectColumns([0]), noiseless, isCorrected: false).Slopes()[0];
        Assert.Equal(limit, large[0], 3 * Vectors.Norm(l.Values));
        if (family.HasTime)
            Assert.Equal(mean, drawn.Values.Average(), 3 * Math.Sqrt(0.25 / copied.Length));
    }

    [Fact]
    public void A_fitted_law_keeps_the_entry_strata_and_censoring_of_the_data()
    {
        var random = new KeyedRandom(3);
        var x = Synthetic.Predictors(random, 3000, 1);
        var y = Untidy(x.Column(0).Times(0.5), random);
        var slope = Fit(x, y).Slopes()[0];
        var law = y.Family.FittedLaw(y, x.Column(0).Times(slope));
        var drawn = (SurvivalResponse)law.Draw(Synthetic.Normals(random, x.Rows), random);

        Assert.Equal(slope, Fit(x, law.Noiseless, isCorrected: false).Slopes()[0], 1e-7);
        Assert.Equal(slope, Fit(x, drawn).Slopes()[0], 3 / Math.Sqrt(y.Values.Sum()));
        Assert.Equal(y.Values.Average(), drawn.Values.Average(), 3 * Math.Sqrt(0.25 / x.Rows));
        Assert.All(Arrays.Indices(x.Rows), i => Assert.True(drawn.Times[i] > y.Entries[i]));
        Assert.All(Arrays.Indices(x.Rows), i => Assert.True(y.Values[i] == 1 || drawn.Times[i] <= y.Times[i]));
    }

    [Theory]
    [InlineData("survival")]
    [InlineData("ordinal")]
    public void Many_columns_inflate_the_plain_fit_and_not_the_corrected_one(string name)
    {
        const int Signals = 8;
        var random = new KeyedRandom(4);
        var x = Synthetic.Predictors(random, 150, 30);
        var eta = Products.Multiply(x, [.. Arrays.Indices(x.Columns).Select(j => j < Signals ? 0.4 : 0)]);
        Response[] draws = [.. Enumerable.Range(0, 40).Select(_ => Draw(ResponseFamily.Named(name), eta, random))];
        double[] Means(bool isCorrected) =>
            Array.ConvertAll(draws, y => Fit(x, y, null, isCorrected).Slopes()[..Signals].Average() / 0.4);

        var corrected = Means(isCorrected: true);
        var error = Math.Sqrt(Arrays.SumOfSquares(Arrays.Centred(corrected))) / draws.Length;
        Assert.Equal(1, corrected.Average(), 3 * error);
        Assert.InRange(Means(isCorrected: false).Average(), 1.15, 2);
    }

    [Fact]
    public void What_is_constant_within_strata_is_not_identified_and_leaves_the_rest_alone()
    {
        var random = new KeyedRandom(5);
        var x = Synthetic.Predictors(random, 200, 2);
        var y = Untidy(x.Column(0), random);
        for (var i = 0; i < x.Rows; i++)
            x[i, 1] = y.Strata[i];

        var fit = Fit(x, y);
        var (estimates, _, l) = fit.InfluencesOn([0, 1]);
        Assert.Equal(Fit(x.SelectColumns([0]), y).Slopes()[0], estimates[0], 1e-8);
        Assert.Equal([true, false], fit.Predictors.Select(j => fit.Identifies(fit.Combination([new(0, j, 1)]))));
        Assert.InRange(Math.Abs(estimates[1]) / Vectors.Norm(l.Column(1)), 0, 0.1);
    }

    [Fact]
    public void The_library_fits_times_levels_and_offsets_and_checks_them()
    {
        var random = new KeyedRandom(6);
        var x = Synthetic.Predictors(random, 200, 2);
        var offset = Synthetic.Normals(random, x.Rows);
        var times = Untidy(x.Column(0), random);
        var counts = Draw(ResponseFamily.Poisson, offset, random).Values;
        var levels = Draw(ResponseFamily.Ordinal, x.Column(1), random);
        var strata = Array.ConvertAll(times.Strata, stratum => $"{stratum}");
        Response[] y = [times, levels, new(ResponseFamily.Poisson, counts) { Offset = offset }];
        var (predictors, responses) = (new double[x.Rows, 2], new double[x.Rows, 3]);
        for (var i = 0; i < x.Rows; i++)
        {
            (predictors[i, 0], predictors[i, 1]) = (x[i, 0], x[i, 1]);
            (responses[i, 0], responses[i, 1], responses[i, 2]) = (y[0].Values[i], y[1].Values[i], y[2].Values[i]);
        }

        AnalysisResult Run(string timed, double[] entries) => MultiTaskAnalysis.Run(
            new()
            {
                Predictors = predictors,
                Responses = responses,
                Families = [Family.Survival, Family.Ordinal, Family.Poisson],
                FollowUps = new Dictionary<string, FollowUp>
                {
                    [timed] = new() { Times = times.Times, Entries = entries, Strata = strata },
                },
                Offsets = new Dictionary<string, double[]> { ["y3"] = offset },
            },
            new() { Version = 3, Method = IntervalMethod.Ols });

        var result = Run("y1", times.Entries);
        AssertNear(
            [.. y.SelectMany(one => Fit(x, one).Slopes())], [.. result.Coefficients.Select(one => one.Estimate)], 1e-7);
        Assert.InRange(result.Tasks[0].TestAuc, 0.65, 0.85);
        Assert.Contains(
            "Entries[0] must be before its time", Assert.Throws<InputException>(() => Run("y1", times.Times)).Message);
        Assert.Contains("'y1' must have both", Assert.Throws<InputException>(() => Run("y2", times.Entries)).Message);
    }

    [Fact]
    public void Two_events_in_a_rare_group_stretch_the_error_to_the_likelihood_ratio()
    {
        // The group of 4 has the 3rd and the 30th of 60 events, among 2,000 rows.
        var rows = Arrays.Indices(2000);
        var x = Matrix.Create(2000, 1, (i, _) => i is 2 or 29 or 1000 or 1001 ? 1 : 0);
        var y = new SurvivalResponse([.. rows.Select(i => i < 60 ? 1.0 : 0)], Numbers(rows));
        var fit = Fit(x, y);
        var (estimates, _, l) = fit.InfluencesOn([0]);
        var wald = estimates[0] / Vectors.Norm(l.Values);

        double LogLikelihood(double b) =>
            rows[..60].Sum(i => (b * x[i, 0]) - Math.Log(rows[i..].Sum(other => Math.Exp(b * x[other, 0]))));
        var root = Math.Sqrt(2 * (LogLikelihood(estimates[0]) - LogLikelihood(0)));
        Assert.InRange(wald / root, 1.3, 2);
        Assert.Equal(wald / root, fit.Stretch(new(0, 0, 1), wald), 1e-6);
    }
}
