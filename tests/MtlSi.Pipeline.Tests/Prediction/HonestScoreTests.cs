using MtlSi.Data;
using MtlSi.Numerics;
using MtlSi.Pipeline.Prediction;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests.Prediction;

/// <summary>The printed score is that of the model which predict applies.</summary>
public sealed class HonestScoreTests : IDisposable
{
    private const int Rows = 120;
    private const string Folds = "evaluate={ folds: 3, repeats: 1 }";
    private const string Sites = "evaluate.folds=site";

    private readonly Scratch folder = new();
    private List<string[]> lines = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(10, Folds)]
    [InlineData(10, Folds, "evaluate.predictor=ridge")]
    [InlineData(10, Folds, "evaluate.predictor=selected")]
    [InlineData(10, Folds, "weights=age")]
    [InlineData(10, Folds, "noise.cluster=family")]
    [InlineData(10, Folds, "tasks={ response: y, by: sex }")]
    [InlineData(10, Folds, "tasks=[y, ill, { name: visits, family: poisson }]")]
    [InlineData(10, Folds, "predictors=x* + spline(age, 3)", "covariates=site", "preprocess.incomplete=impute")]
    [InlineData(30, Folds, "preprocess.pca=4")]
    [InlineData(200, Folds)]
    [InlineData(200, Folds, "preprocess.pca=4")]
    [InlineData(200, Folds, "preprocess.pca=auto", "evaluate.vary_pca=false")]
    [InlineData(200, Folds, "preprocess={ pca: 4, scale: true }")]
    [InlineData(200, Folds, "preprocess.pca=4", "evaluate.predictor=selected")]
    [InlineData(200, Folds, "preprocess.pca=4", "tasks=[y, ill]", "weights=age")]
    public void Each_fold_is_predicted_as_by_a_run_without_it(int predictors, params string[] sets)
    {
        Simulate(predictors, signal: 1, hasGaps: sets.Contains("preprocess.incomplete=impute"));
        var rows = Run(sets).Table("rows.csv").ToDictionary(row => row["id"]);
        var predictions = ByRunAndPredict(rows, sets).SelectMany(fold => fold).ToList();
        Assert.InRange(predictions.Sum(task => task.Subjects.Length), Rows, 3 * Rows);
        foreach (var task in predictions)
        {
            var column = rows["s000"].Has("predicted") ? "predicted" : $"predicted_{task.Task}";
            Assert.Equal(
                task.Predicted.Where((_, i) => !double.IsNaN(task.Observed[i])),
                task.Subjects.Select(id => rows[id].Number(column)).Where(value => !double.IsNaN(value)),
                (double a, double b) => Math.Abs(a - b) < 1e-5);
        }
    }

    [Theory]
    [InlineData(10, Folds, "covariates=null")]
    [InlineData(200, Folds, "covariates=null", "preprocess.pca=4")]
    [InlineData(10, Sites, "covariates=null")]
    [InlineData(10, Sites, "covariates=site")]
    [InlineData(200, Sites, "covariates=site", "preprocess.pca=4")]
    public void The_printed_r_is_that_of_run_and_predict(int predictors, params string[] sets)
    {
        Simulate(predictors, signal: 1);
        var run = Run(sets);
        var folds = ByRunAndPredict(run.Table("rows.csv").ToDictionary(row => row["id"]), sets);

        // The sites are ten standard deviations apart.
        double[] Pooled(Func<TaskPredictions, double[]> of) =>
            Arrays.Centred([.. folds.SelectMany(fold => sets[0] == Sites ? Arrays.Centred(of(fold[0])) : of(fold[0]))]);
        var r = Arrays.Cosine(Pooled(task => task.Predicted), Pooled(task => task.Observed));
        Assert.InRange(r, 0.4, 1);
        Assert.Equal(r, run.Scores[0].Number("test_r"), sets[0] == Sites ? 1e-6 : 0.01);
        if (sets[0] != Sites)
            return;
        var own = run.Table("folds.csv").Where(row => row["task"] == "y").ToList();
        Assert.Equal(["A", "B", "C"], own.Select(row => row["fold"]));
        Assert.All(own, (row, i) => Assert.Equal(folds[i][0].Accuracy.R.Value, row.Number("r"), 1e-6));
    }

    [Theory]
    [InlineData(10, Folds)]
    [InlineData(200, Sites, "preprocess.pca=4")]
    [Trait("Category", "Slow")]
    public void On_noise_the_score_averages_zero(int predictors, params string[] sets)
    {
        const int Replications = 40;
        List<CsvRow> scores = [];
        for (var seed = 0; seed < Replications; seed++)
        {
            Simulate(predictors, signal: 0, seed: seed);
            scores.Add(Run(sets).Scores[0]);
        }

        var r = scores.ConvertAll(row => row.Number("test_r")).ToArray();
        var error = Math.Sqrt(Arrays.SumOfSquares(Arrays.Centred(r)) / (Replications - 1) / Replications);
        Assert.Equal(0, r.Average(), 3 * error);
        Assert.InRange(scores.Average(row => row.Number("partial_r2")), -0.03, 0.005);
        Assert.InRange(scores.Count(row => row.Number("r2_gain_lower") > 0), 0, 2);
    }

    [Fact]
    public void The_gain_is_the_score_less_that_of_the_covariates_alone()
    {
        Simulate(10, signal: 1);
        var run = Run(Folds, "tasks=[y, ill]", "covariates=age");
        var rows = run.Table("performance.csv").ToDictionary(row => (row["task"], row["model"]));
        Assert.Equal(["blend", "ridge", "sparse", "covariates"], rows.Keys.Select(key => key.Item2).Distinct());
        foreach (var (task, score) in new[] { ("y", "r2"), ("ill", "auc") })
        {
            var (blend, alone) = (rows[(task, "blend")], rows[(task, "covariates")]);
            Assert.Equal(blend.Number(score) - alone.Number(score), blend.Number($"{score}_gain"), 1e-12);
            Assert.InRange(blend.Number($"{score}_gain_lower"), 0, blend.Number($"{score}_gain") - 0.01);
        }

        Assert.Contains("of which the predictors add", run.Findings);
        Assert.Contains("to the AUC of the covariates", run.Findings);
    }

    [Fact]
    public void The_stored_blend_does_not_depend_on_the_seed_or_the_order_of_rows()
    {
        Simulate(30, signal: 1);
        double[] Predicted(params string[] sets) =>
            Predict(Run(["data=d.csv", "evaluate.cross_validation=false", .. sets]), ["data=d.csv"])[0].Predicted;
        File.Copy(folder["d.csv"], folder["new.csv"]);
        var expected = Predicted();
        Write("d.csv", lines.Skip(1).Reverse());
        Assert.Equal(expected, Predicted("seed=5"), (double a, double b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void Auto_takes_a_component_for_ten_rows_and_shows_the_runs_with_half_and_twice_as_many()
    {
        Simulate(200, signal: 1);
        var rows = Run(Folds, "preprocess.pca=auto").Table("sensitivity.csv").Where(row => row["task"] == "y").ToList();

        // The smaller task has 102 rows.
        Assert.Equal(["5", "10", "20"], rows.Select(row => row["components"]));
        Assert.All(rows, row =>
        {
            var own = Run(Folds, $"preprocess.pca={(row == rows[1] ? "auto" : row["components"])}");
            var found = own.Coefficients.Count(one => one["task"] == "y" && one["discovery"] == "true");
            Assert.Equal(found, row.Number("discoveries"));
            Assert.Equal(own.Scores[0].Number("r2"), row.Number("r2"), 1e-8);
        });
    }

    [Theory]
    [InlineData("true", "the PCA, the noise levels and the blend’s share were refitted in each fold.")]
    [InlineData("false", "all folds shared the PCA, the noise levels and the blend’s share of the whole analysis")]
    public void The_methods_say_what_the_folds_shared(string nested, string words)
    {
        Simulate(30, signal: 1);
        var run = Run(Folds, "preprocess.pca=4", $"evaluate.nested={nested}", "report.formats=[html]");
        Assert.Contains(words, run.Text("report.html"));
    }

    [Fact]
    public void The_predictions_in_rows_csv_do_not_become_predictors_when_it_is_joined()
    {
        Simulate(10, signal: 1);
        var first = Run(Folds);
        folder.Write("rows.csv", first.Text("rows.csv"));
        var again = Run(
            "data={ a: { file: d.csv, id: id }, b: { file: rows.csv, id: id } }", "split={ column: part }",
            "predictors=null", "noise.cluster=family", "inference.method=ols");
        Assert.Contains(again.Coefficients, row => row["predictor"] == "x1");
        Assert.DoesNotContain(again.Coefficients, row => row["predictor"] is "fold" or "predicted_y");
    }

    [Theory]
    [InlineData("120 values on 120 training rows", "evaluate.folds=id")]
    [InlineData("lie in more than one fold", "evaluate.folds=sex", "noise.cluster=family")]
    [InlineData("unknown column 'sight'", "evaluate.folds=sight")]
    [InlineData("needs cross-validation", Sites, "split={ train: 0.8, test: 0.2 }")]
    [InlineData("needs preprocess.pca", "evaluate.vary_pca=true")]
    public void Folds_that_cannot_be_scored_are_refused(string message, params string[] sets)
    {
        Simulate(10, signal: 1);
        Assert.Contains(message, Assert.Throws<InputException>(() => Run(sets)).Message);
    }

    // One factor moves all predictors, and the outcomes follow it and the first of them.
    private void Simulate(int predictors, double signal, bool hasGaps = false, int seed = 0)
    {
        var random = new KeyedRandom(seed, "honest scores");
        var names = Enumerable.Range(1, predictors).Select(j => $"x{j}");
        lines = [["id", "site", "family", "sex", "age", "y", "z", "ill", "visits", .. names]];
        for (var i = 0; i < Rows; i++)
        {
            var (site, factor) = (i / 40, random.NextNormal());
            var x = Array.ConvertAll(new double[predictors], _ => (0.5 * factor) + random.NextNormal());
            double Outcome() => (signal * (factor + x[0])) + random.NextNormal();
            lines.Add(
            [
                $"s{i:000}", $"{"ABC"[site]}", $"f{i / 2}", $"{"FM"[i % 2]}", $"{20 + (50 * random.NextUniform()):F1}",
                $"{Outcome():F3}", i % 7 == 0 ? "" : $"{Outcome() + (10 * site):F3}", Outcome() > 0 ? "yes" : "no",
                $"{Math.Floor(Math.Exp(Outcome() / 3))}",
                .. x.Select((value, j) => hasGaps && (i + j) % 13 == 0 ? "" : $"{value:F3}"),
            ]);
        }

        Write("d.csv", lines.Skip(1));
    }

    private void Write(string file, IEnumerable<string[]> rows) =>
        folder.Write(file, string.Join('\n', rows.Prepend(lines[0]).Select(line => string.Join(',', line))));

    private Outcome Run(params string[] sets)
    {
        const string Spec = """
            version: 3
            data: { file: d.csv, id: id }
            predictors: x*
            covariates: site + age
            tasks: [y, z]
            report: { formats: [] }
            """;
        return Outcome.Of(folder.Write("spec.yaml", Spec), [.. WithSiteOffsets(sets), .. sets]);
    }

    private static string[] WithSiteOffsets(string[] sets) =>
        sets.Contains(Sites) ? ["tasks=[{ name: y, response: y + 10 * (site == 'B') }, z]"] : [];

    private TaskPredictions[] Predict(Outcome run, string[] sets)
    {
        var stored = ModelFile.Read(new DataFile(folder.Write("model.json", run.Text("model.json")), "model.json"));
        var spec = SpecReader.Load(folder["spec.yaml"], [.. WithSiteOffsets(sets), .. sets]);
        return new Predictor(spec, stored, folder.Folder).Predict(["new.csv"], []);
    }

    private List<TaskPredictions[]> ByRunAndPredict(Dictionary<string, CsvRow> rows, string[] sets)
    {
        TaskPredictions[] Without(string fold)
        {
            var isHeld = lines.Skip(1).ToLookup(line => rows[line[0]]["fold"] == fold);
            Write("d.csv", isHeld[false]);
            Write("new.csv", isHeld[true]);
            return Predict(Run([.. sets, "evaluate.folds=2", "evaluate.cross_validation=false"]), sets);
        }

        return [.. rows.Values.Select(row => row["fold"]).Distinct().Order(StringComparer.Ordinal).Select(Without)];
    }
}
