using static MtlSi.Pipeline.Tests.Trial;

namespace MtlSi.Pipeline.Tests;

/// <summary>Survival and ordinal tasks, and offsets, from a spec.</summary>
public sealed class OutcomeKindTests : IDisposable
{
    private const string Grade = "{ name: grade, levels: [none, mild, moderate, severe] }";
    private const string Falls = "{ name: falls, family: poisson, offset: log(years) }";
    private const string All = $"{Death}, {Grade}, {Falls}, score";

    private readonly Trial trial = new();

    public void Dispose() => trial.Dispose();

    [Theory]
    [InlineData("inference.method=borrow")]
    [InlineData("inference.method=direct")]
    [InlineData("inference.method=ols")]
    [InlineData("inference={ method: direct, target: full }", "noise.cluster=family")]
    [InlineData("inference.method=borrow", "noise.errors=correlated", "covariates=site")]
    public void Mixed_tasks_find_the_true_effects(params string[] sets)
    {
        var outcome = trial.Run(
            All, [.. sets, "inference.level=0.999", "inference.contrasts={ gap: 'death[x1] - grade[x1]' }"]);
        var truth = new Dictionary<string, double> { ["x1"] = 0.6, ["arm=drug"] = -0.5 };
        Assert.All(outcome.Coefficients, row =>
            Assert.InRange(truth.GetValueOrDefault(row["predictor"]), row.Number("lower"), row.Number("upper")));
        Assert.Equal(
            ["survival", "ordinal", "poisson", "gaussian"],
            outcome.Coefficients.Where(row => row["predictor"] == "x1" && row.Number("lower") > 0)
                .Select(row => row["family"]));
        var gap = Assert.Single(outcome.Table("contrasts.csv"));
        Assert.InRange(0, gap.Number("lower"), gap.Number("upper"));
        Assert.DoesNotContain(SurvivalChecks.Code, outcome.Codes);
    }

    [Fact]
    public void Without_its_offset_a_count_follows_the_follow_up()
    {
        static double PValue(Outcome outcome) => outcome.Table("overall.csv")[0].Number("p_adjusted");
        Assert.InRange(PValue(trial.Run("{ name: falls, family: poisson }", "predictors=x2 + x3")), 0, 1e-4);
        Assert.InRange(PValue(trial.Run(Falls, "predictors=x2 + x3")), 0.05, 1);
    }

    [Theory]
    [InlineData("entry: joined")]
    [InlineData("strata: site")]
    [InlineData("strata: [site, arm]")]
    [InlineData("offset: x2")]
    [InlineData("event: 0")]
    public void A_key_of_a_survival_task_changes_its_fit_and_is_kept_in_the_results(string key)
    {
        var outcome = trial.Run(Death.Replace(" }", $", {key} }}"));
        Assert.NotEqual(trial.Run(Death).Text("coefficients.csv"), outcome.Text("coefficients.csv"));
        Assert.Contains(key.Split(':')[0], outcome.Text("results.json"));
    }

    [Fact]
    public void Only_the_order_of_times_and_levels_counts()
    {
        var before = Estimates(trial.Run($"{Death}, {Grade}"));
        trial.Set("rank", row => Math.Pow(10, Array.IndexOf(Grades, trial["grade"][row])));
        var after = trial.Run("{ name: death, response: status, time: sqrt(days) }, { name: rank, family: ordinal }");
        Assert.All(before.Zip(Estimates(after)), pair => Assert.Equal(pair.First, pair.Second, 1e-7));

        var reversed = Estimates(trial.Run("{ name: grade, levels: [severe, moderate, mild, none, unseen] }"));
        Assert.All(Estimates(trial.Run(Grade)).Zip(reversed), pair => Assert.Equal(pair.First, -pair.Second, 1e-7));
    }

    [Theory]
    [InlineData("1", "2")]
    [InlineData("FALSE", "TRUE")]
    [InlineData("Living", "Deceased")]
    [InlineData("censored", "cancer")]
    public void A_status_is_read_in_its_usual_forms(string censored, string happened)
    {
        var expected = trial.Run(Death).Text("coefficients.csv");
        trial.Set("status", row => trial["status"][row] == "1" ? happened : censored);
        Assert.Equal(expected, trial.Run(Death).Text("coefficients.csv"));
    }

    [Fact]
    public void A_status_that_is_named_for_censoring_draws_a_warning()
    {
        trial.Set("CNSR", row => trial["status"][row] == "1" ? 0 : 1);
        Assert.Contains("event-negated", trial.Run("{ response: CNSR, time: days }").Codes);
        Assert.DoesNotContain("event-negated", trial.Run("{ response: CNSR, time: days, event: 0 }").Codes);
    }

    [Theory]
    [InlineData("not depressed", "depressed")]
    [InlineData("Unchecked", "Checked")]
    [InlineData("non-smoker", "current smoker")]
    public void The_negated_word_is_the_event_only_before_version_3(string negated, string plain)
    {
        trial.Set("mood", row => trial["status"][row] == "1" ? plain : negated);
        var (old, now) = (trial.Run("mood", "version=2"), trial.Run("mood"));
        Assert.Equal((negated, plain), (old.Table("overall.csv")[0]["event"], now.Table("overall.csv")[0]["event"]));
        Assert.Contains("event-negated", old.Codes);
        Assert.DoesNotContain("event-negated", now.Codes);
    }

    [Fact]
    public void Times_strata_and_offsets_are_no_predictors_by_default()
    {
        var tasks = $"{{ response: status, time: days, entry: joined, strata: site }}, {Grade}, {Falls}, score";
        var outcome = trial.Run(tasks, "predictors=null", "inference.method=ols");
        Assert.Equal(
            ["arm=drug", "family", "x1", "x2", "x3", "x4", "x5", "x6"],
            outcome.Coefficients.Select(row => row["predictor"]).Distinct().Order());
    }

    [Fact]
    public void A_row_that_lacks_a_time_is_left_out_of_that_task_alone_and_named()
    {
        var outcome = trial.Change("days", 7, "").Run($"{Death}, score");
        Assert.Equal(["s008"], Assert.Single(outcome.Notices, notice => notice.Code == "response-incomplete").Subjects);
        var expected = trial.Change("status", 7, "").Run($"{Death}, score");
        Assert.Equal(expected.Text("coefficients.csv"), outcome.Text("coefficients.csv"));
    }

    [Fact]
    public void Each_task_of_by_is_fitted_on_its_own_rows()
    {
        var split = trial.Run(Death.Replace(" }", ", by: site }"), "inference.method=ols");
        var alone = trial.Run(Death, "inference.method=ols", "where=site == 'B'");
        var own = split.Coefficients.Where(row => row["task"] == "B").Select(row => row.Number("ols_estimate"));
        Assert.Equal(7, own.Count());
        Assert.All(own.Zip(Estimates(alone)), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
    }

    [Theory]
    [InlineData("borrow")]
    [InlineData("direct")]
    public void A_level_with_no_events_gets_finite_results_and_is_no_discovery(string method)
    {
        // Six rows, which are followed too briefly for their lack of events to mean much.
        bool IsLostEarly(int row) => trial["status"][row] == "0" && int.Parse(trial["days"][row]) < 60;
        int[] rare = [.. Enumerable.Range(0, Rows).Where(IsLostEarly).Take(6)];
        trial.Set("kind", row => rare.Contains(row) ? "rare" : "common");
        trial.Set("grade", row => rare.Take(2).Contains(row) ? "none" : trial["grade"][row]);
        var outcome = trial.Run($"{Death}, {Grade}", "keep=arm + kind", $"inference.method={method}");
        Assert.All(outcome.Coefficients.Where(row => row["predictor"] == "kind=rare"), row =>
        {
            Assert.InRange(row.Number("lower"), -20, 0);
            Assert.InRange(row.Number("upper"), 0, 20);
        });
        Assert.Contains(
            "'death' has no event in the 6 rows", outcome.Notices.Single(one => one.Code == "empty-cell").Message);
    }

    [Fact]
    public void Crossing_hazards_and_a_kept_stratum_are_warned_of()
    {
        trial.Set("days", row =>
            row % 2 == 0 ? trial["days"][row] : Math.Pow(double.Parse(trial["days"][row]) / 200, 3) * 200);
        var warning = Assert.Single(trial.Run(Death).Notices, notice => notice.Code == SurvivalChecks.Code);
        Assert.Contains("the ratio of death[arm=drug] falls.", warning.Message);

        var stratified = trial.Run(
            Death.Replace(" }", ", strata: arm }"), "inference.contrasts={ c: 'death[arm=drug]' }");
        Assert.Equal("false", stratified.Table("contrasts.csv")[0]["estimable"]);
        Assert.DoesNotContain(SurvivalChecks.Code, stratified.Codes);
        Assert.Contains("'arm=drug'", stratified.Notices.Single(notice => notice.Code == "constant-in-strata").Message);
        Assert.DoesNotContain(stratified.Coefficients, row => row["predictor"] == "arm=drug");
    }

    [Theory]
    [InlineData("needs a 'time'", "{ name: status, family: survival }")]
    [InlineData("'time' goes with family: survival", "{ name: status, family: binomial, time: days }")]
    [InlineData("'strata' goes with a survival task", "{ name: score, strata: site }")]
    [InlineData("'entry' goes with a survival task", "{ name: status, entry: joined }")]
    [InlineData("'dais'", "{ name: status, time: dais }")]
    [InlineData("'sight'", "{ name: status, time: days, strata: sight }")]
    [InlineData("trial.csv:2: in task 'status' the time is 'A', and must be a number", "{ name: status, time: site }")]
    [InlineData("in task 'status' the time is -", "{ name: status, time: x1 }")]
    [InlineData("after its time of", "{ name: status, time: joined, entry: days }")]
    [InlineData("no time between entry and exit", "{ name: status, time: days, entry: days }")]
    [InlineData("but a survival task has two", "{ name: site, time: days }")]
    [InlineData("a survival task needs events", "{ name: none, response: status * 0, time: days }")]
    [InlineData("give the task family: poisson", "{ name: falls, offset: log(years) }")]
    [InlineData("write  offset: log(NAME)", "{ name: falls, family: poisson, offset: days }")]
    [InlineData("log(0)", "{ name: falls, family: poisson, offset: log(joined) }")]
    [InlineData("give the task  levels: [mild, moderate, none, severe]", "{ name: grade, family: ordinal }")]
    [InlineData("is 'severe', which is not among its levels", "{ name: grade, levels: [none, mild, moderate] }")]
    [InlineData("the level 'mild' is listed twice", "{ name: grade, levels: [none, mild, mild] }")]
    [InlineData("an ordinal task takes up to 100", "{ name: score, family: ordinal }")]
    [InlineData("list them as the task's 'levels'", "grade")]
    [InlineData("'days' is a response", Death, "covariates=days")]
    [InlineData("the method mle cannot fit the survival task 'death'", Death, "compare=[mle]")]
    [InlineData("the method exact cannot fit the ordinal task 'grade'", Grade, "inference.method=exact")]
    public void A_mistake_names_the_way_out(string message, string tasks, params string[] sets) =>
        Assert.Contains(message, trial.Mistake(tasks, sets));

    [Theory]
    [InlineData("preprocess.scale=false")]
    [InlineData("preprocess.pca=4")]
    public void Predict_gives_what_scored_the_test_rows(string setting)
    {
        var tasks = $"{{ response: status, time: days, entry: joined, strata: site }}, {Grade}, {Falls}";
        var outcome = trial.Run(tasks, setting, "split={ test: 0.3 }");
        var parts = outcome.Table("rows.csv");
        trial.Write("new.csv", row => parts[row]["part"] == "test");
        var predictions = trial.PredictorOf(outcome).Predict(["new.csv"], []);
        Assert.All(outcome.Scores.Zip(predictions), pair =>
        {
            Assert.Equal(pair.First.Number("test_mse"), pair.Second.Accuracy.Mse.Value, 1e-9);
            Assert.Equal(pair.First.Number("concordance"), pair.Second.Accuracy.Auc.Value, 1e-9);
            Assert.Equal(pair.First.Number("deviance"), pair.Second.Accuracy.Deviance.Value, 1e-9);
        });
        Assert.Contains("\"version\":3", outcome.Text("model.json"));

        trial.Write("new.csv", _ => true, "years");
        var lacking = Assert.Throws<InputException>(() => trial.PredictorOf(outcome).Predict(["new.csv"], []));
        Assert.Contains("has offset: log(years), and the new data lack that", lacking.Message);
    }

    [Theory]
    [InlineData("offset-not-logged", true, "{ name: falls, family: poisson, offset: years }")]
    [InlineData("offset-not-logged", false, "{ name: falls, family: poisson, offset: 1 * years }")]
    [InlineData("small-strata", true, "{ name: status, time: days, strata: family }")]
    [InlineData("small-strata", false, "{ name: status, time: days, strata: family }", "noise.cluster=family")]
    public void A_likely_slip_is_warned_of(string code, bool isWarned, string tasks, params string[] sets) =>
        Assert.Equal(isWarned, trial.Run(tasks, sets).Codes.Contains(code));

    [Fact]
    public void New_rows_may_have_a_level_that_training_did_not()
    {
        trial.Set("rank", row => 10 * Array.IndexOf(Grades, trial["grade"][row]));
        var outcome = trial.Run(Grade.Replace("severe", "severe, fatal") + ", { name: rank, family: ordinal }");
        trial.Change("grade", 0, "fatal").Change("rank", 0, "15").Write("new.csv", _ => true);
        var predictions = trial.PredictorOf(outcome).Predict(["new.csv"], []);
        Assert.Equal([5, 15], predictions.Select(task => task.Observed[0]));
        Assert.Equal(("chance_fatal", 0), (predictions[0].Chances[^1].Name, predictions[0].Chances[^1].Values[0]));
    }

    [Fact]
    public void Validation_rows_tune_the_penalty_on_their_own_score_residuals()
    {
        var outcome = trial.Run(
            $"{Death}, {Grade}, {Falls}", "selection.penalty=[1, 100]", "split={ train: 0.6, validation: 0.4 }");
        var errors = outcome.Table("tuning.csv").OrderBy(row => row.Number("penalty"))
            .Select(row => row.Number("validation_mse")).ToList();
        Assert.InRange(errors[0] / errors[1], 0.6, 0.95);
    }

    [Fact]
    public void Risks_need_no_outcome_and_end_with_the_follow_up()
    {
        var predictor = trial.PredictorOf(trial.Run(Death), 0, 100, 1e6);
        trial.Write("new.csv", row => row < 10, "status", "days");
        var risks = predictor.Predict(["new.csv"], [])[0].Chances;
        Assert.Equal(["risk_0", "risk_100", "risk_1000000"], risks.Select(column => column.Name));
        Assert.Equal((0, double.NaN), (risks[0].Values[0], risks[2].Values[0]));
        Assert.All(risks[1].Values, risk => Assert.InRange(risk, 0.01, 0.9));
        Assert.Equal("beyond-follow-up", Assert.Single(predictor.Notices).Code);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Risks_and_chances_are_those_of_R_at_the_same_coefficients()
    {
        var outcome = trial.Run(
            $"{{ response: status, time: days, entry: joined, strata: site }}, {Grade}",
            "predictors=x1 + x2", "inference.method=ols", "evaluate.predictor=selected");
        string Of(string task) =>
            string.Join(", ", outcome.Coefficients.Where(row => row["task"] == task).Select(row => row["estimate"]));
        var r = RScript.Numbers(trial.Folder, "survival", $"""
            d <- read.csv("trial.csv")
            fit <- coxph(Surv(joined, days, status) ~ arm + x1 + x2 + strata(site), d,
                init = c({Of("status")}), iter.max = 0)
            show(1 - summary(survfit(fit, d[1:6, c("arm", "x1", "x2", "site")]), times = 200)$surv)
            d$eta <- drop(model.matrix(~ arm + x1 + x2, d)[, -1] %*% c({Of("grade")}))
            d$grade <- factor(d$grade, c("none", "mild", "moderate", "severe"))
            cuts <- MASS::polr(grade ~ offset(eta), d, control = list(reltol = 1e-15))$zeta
            show(diff(c(0, plogis(cuts - d$eta[1]), 1)))
            """);

        var predictions = trial.PredictorOf(outcome, 200).Predict(["trial.csv"], []);
        Assert.All(r[0].Index(), risk => Assert.Equal(risk.Item, predictions[0].Chances[0].Values[risk.Index], 1e-9));
        Assert.All(
            r[1].Index(), level => Assert.Equal(level.Item, predictions[1].Chances[level.Index].Values[0], 1e-5));
        Assert.Equal(r[1].Select((chance, level) => chance * (level + 1)).Sum(), predictions[1].Predicted[0], 1e-4);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_colon_trial_runs_from_a_short_spec_and_agrees_with_coxph()
    {
        var r = RScript.Numbers(trial.Folder, "survival", """
            d <- subset(colon, etype == 2, -c(study, etype))
            d[c("recurred", "days_free")] <- subset(colon, etype == 1, c(status, time))
            write.csv(d, "colon.csv", row.names = FALSE)
            for (y in with(d, list(Surv(time, status), Surv(days_free, recurred)))) {
              fit <- coxph(y ~ . - id - time - status - recurred - days_free, d, robust = TRUE)
              show(coef(fit)[2], sqrt(vcov(fit)[2, 2]))
            }
            """);
        var outcome = Outcome.Of(trial.Folder.Write("colon.yaml", """
            version: 3
            data: { file: colon.csv, id: id }
            tasks:
              - { name: death, response: status, time: time }
              - { name: recurrence, response: recurred, time: days_free }
            keep: factor(rx, Obs)
            preprocess: { incomplete: drop-rows }
            """));

        var treated = outcome.Coefficients.Where(row => row["predictor"] == "rx=Lev+5FU").ToList();
        Assert.Equal(2, treated.Count);
        Assert.All(treated.Zip(r), pair =>
        {
            Assert.Equal(pair.Second[0], pair.First.Number("estimate"), 0.05 * pair.Second[1]);
            Assert.InRange(pair.First.Number("ols_std_error") / pair.Second[1], 1, 1.05);
        });
        Assert.All(outcome.Scores, row => Assert.InRange(row.Number("concordance"), 0.62, 0.69));
        Assert.Contains("hazard ratio 0.70 (", outcome.Text("report.html"));
        Assert.Contains("For death (430 events), follow-up ran until time.", outcome.Text("report.html"));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_examples_of_the_manual_run()
    {
        var page = File.ReadAllText(Places.InRepository("docs/outcomes.md"));
        string[] specs = [.. page.Split("```yaml\n").Skip(1).Select(rest => rest.Split("```")[0])];
        Assert.NotEmpty(specs);
        trial.Write("trial.csv", _ => true);
        foreach (var spec in specs)
        {
            var whole = spec.StartsWith("version", StringComparison.Ordinal)
                ? spec
                : specs[0].Split("tasks:")[0] + spec;
            var outcome = Outcome.Of(trial.Folder.Write("spec.yaml", whole), "evaluate.repeats=1");
            Assert.Contains(outcome.Coefficients, row => row["predictor"] == "x1" && row["discovery"] == "true");
        }
    }

    private static double[] Estimates(Outcome outcome) =>
        [.. outcome.Coefficients.Select(row => row.Number("ols_estimate"))];
}
