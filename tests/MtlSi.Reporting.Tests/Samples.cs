using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Tests;

/// <summary>Made-up results of any shape. The numbers follow a fixed recipe and mean nothing.</summary>
internal static class Samples
{
    public static readonly string[] AwkwardNames =
    [
        "<script>alert(1)</script>", @"a_b & 50% $x^2$ \input{x}", "=1+1", "Zürich", "読解", "\"q\", 'r'; {{ 1 }} #~^^5c",
        "[x] --- ]]> \u0007😀",
    ];

    private static readonly string[] NetworkNames =
        ["Default", "Visual", "Somatomotor", "DorsalAttention", "Limbic", "Frontoparietal", "Salience"];

    public static string[] Names(string prefix, int count) =>
        [.. Enumerable.Range(1, count).Select(i => $"{prefix}{i}")];

    public static AnalysisResults Analysis(
        string[] tasks = null, string[] predictors = null, string[] methods = null, double share = 0.6)
    {
        (tasks, predictors, methods) =
            (tasks ?? ["reading", "speed", "memory"], predictors ?? Names("PC", 12), methods ?? ["exact", "mle"]);
        return new()
        {
            Title = "A made-up analysis",
            Settings =
                new(new FitSettings(), Ridge: 0.05) { Groups = [new("first", tasks[..1]), new("rest", tasks[1..])] },
            Tasks = [.. tasks.Select((task, k) => new TaskResults
            {
                Name = task, Response = task, TrainRows = 80, ValidationRows = 10, TestRows = 10, NoiseSd = 1.5 + k,
                NoiseDof = 67,
                NoiseSource = NoiseSource.LeastSquares, Residuals = ResidualQuantiles.Of(Noise(80, k)),
            })],
            RowSteps = [new("read people.csv", 104, 0), new("where", 100, 4)],
            ColumnCount = 300,
            Predictors = predictors,
            ExplainedVariance = [.. predictors.Select((_, j) => 0.7 / ((j + 1) * (j + 2)))],
            ErrorCorrelation =
                [.. tasks.Select((_, k) => tasks.Select((_, l) => Math.Pow(-0.6, Math.Abs(k - l))).ToArray())],
            Methods = [.. methods.Select((label, m) => Method(label, m, tasks, predictors, share))],
            Conditioning =
                new([new(tasks[0], predictors[..1], [1], [double.NaN, 0.25])], predictors[..1], [2.5], 1e-12),
            Rows = new(
                "id", Names("sub-90", 100),
                [.. Enumerable.Range(0, 100).Select(i => i < 80 ? "train" : i < 90 ? "validation" : "test")]),
            Draws = [.. tasks.Select((_, k) => Noise(predictors.Length, 50 + k))],
            Notices =
                [new(Severity.Warning, "unmatched", "2 subjects have no scores.", ["sub-90777"]),
                    Notice.Note("read", "Read as UTF-8.")],
            Provenance = Provenance(),
        };
    }

    /// <summary>
    /// The method direct on a score, a diagnosis and a count, with a kept factor. Its numbers are round.
    /// </summary>
    public static AnalysisResults Clinic()
    {
        var results = Analysis(["score", "ill", "visits"], ["x1", "x2"], ["direct"]);
        var ratio = Interval(Math.Log(2), Math.Log(1.25));
        var scores = new Accuracy(new(0.8, 0.7, 0.9), new(0.4, 0.3, 0.5), new(0.75, 0.7, 0.8), new(0.9, 0.85, 0.95));
        return results with
        {
            Settings = new(FitSettings.Defaults(2), Ridge: 0),
            Tasks =
            [
                results.Tasks[0] with { Overall = Overall(0.0004) },
                results.Tasks[1] with
                {
                    Overall = Overall(0.02), Family = ResponseFamily.Binomial, Coding = new("yes", "no"),
                },
                results.Tasks[2] with { Overall = Overall(0.6), Family = ResponseFamily.Poisson },
            ],
            ExplainedVariance = [],
            Kept = ["arm"],
            Baselines = new() { ["arm=drug"] = new("arm", "placebo") },
            CrossValidation = new(10, 3),
            Methods =
            [
                results.Main() with
                {
                    Tuning = [new(null, 0.5, [new(0.5, 4, double.NaN, double.NaN, true)])],
                    Coefficients =
                    [
                        new("score", "arm=drug", Interval(3, 1)) { IsKept = true },
                        new("score", "x1", Interval(-5, 1), 0.001),
                        new("score", "x2", Interval(2, 1), 0.01),
                        new("ill", "x2", ratio, 0.01),
                        new("visits", "arm=drug", ratio) { IsKept = true },
                        new("visits", "x1", ratio, 0.2),
                    ],
                    Test = [.. results.Main().Test.Select(score => score with { Accuracy = scores })],
                },
            ],
        };
    }

    public static ConnectomeMap Connectome(int regions, string[] tasks, string[] networks = null)
    {
        networks ??= NetworkNames;
        var pairs = (from a in Enumerable.Range(0, regions)
                     from b in Enumerable.Range(
            a + 1, regions - a - 1)
                     select (a, b)).ToArray();
        return new()
        {
            Source = "edges",
            Regions = Names("region ", regions),
            Networks = [.. Enumerable.Range(0, regions).Select(region => networks[region % networks.Length])],
            Coordinates =
                [.. Enumerable.Range(0, regions)
                    .Select(i => new[] { 20 * Noise(i, 1, 2), 25 * Noise(i, 2, 2), 15 * Noise(i, 3, 2) })],
            RegionA = [.. pairs.Select(pair => pair.a)],
            RegionB = [.. pairs.Select(pair => pair.b)],
            Estimates = [.. tasks.Select((_, k) => Noise(pairs.Length, k))],
            NetworkMeans =
            [
                .. from k in Enumerable.Range(0, tasks.Length)
                   from a in Enumerable.Range(0, networks.Length)
                   from b in Enumerable.Range(a, networks.Length - a)
                   select new NetworkMean(networks[a], networks[b], tasks[k], Interval(Noise(k, a, b) / 100, 0.01)),
            ],
        };
    }

    /// <summary>
    /// An analysis that has every figure and table, with the given names wherever a user's text can appear.
    /// </summary>
    public static AnalysisResults Everything(string[] names)
    {
        var (results, all) =
            (Analysis(names, names, ["exact", "mle", "lasso", "naive", "split(0.67)", "grouped"]),
                string.Join(' ', names));
        ContrastResult[] contrasts =
            [.. names.Select(
                (name, i) => new ContrastResult(name, name, i == 0 ? null : Interval(i, 2), i == 0 ? name : null))];
        return results with
        {
            Title = all,
            Settings = results.Settings with
            {
                Fit = new()
                {
                    Version = 3,
                    Split = new() { GroupBy = all },
                    Inference = new() { Adjust = Adjustment.Holm }
                },
                Where = all,
                Groups = [new(names[0], names)],
            },
            Covariates = names,
            OwnCovariates = [new(names[0], names)],
            Built = new([], [new(names[0], [1, 2, 3])],
            [
                new(names[0], names[0], new(names[^1], null, 2), [new(names[0], names[^1])],
                    [new(1, -1, -2, 0.5), new(2, 0, 0, 0), new(3, 2, 1, 3)]),
            ]),
            Terms =
            [
                new(names[0], [names[^1]], TermForm.Factor, 3, 0.3) { IsKept = true, Interactions = names },
                new(names[^1], names, TermForm.Set, names.Length, 0.5) { PAdjusted = 0.5 },
            ],
            OtherDraws = new(50, [.. results.Main().Coefficients.Select((_, i) => i % 51)]),
            RowSteps = [.. names.Select(name => new RowStep(name, 100, 0))],
            Imputed = [.. names.Select(name => new ImputedColumn(name, IsCovariate: false, 10, 0.1))],
            ReferenceLevels = [.. names.Select(name => new ReferenceLevel(name, name))],
            Methods = [.. results.Methods.Select(method => method with
            {
                Coefficients = Multiplicity.Adjust(method.Coefficients, Adjustment.Holm),
                Contrasts = contrasts,
            })],
            Connectomes = [Connectome(Math.Max(30, names.Length), names, names)],
            Components = [.. names.Select((name, k) => new ComponentProfile(
                name, 0.1, [new("edges", names[0], names[^1], 10, 0.1)],
                [.. names.Zip(Noise(names.Length, k), Loading)]))],
            Calibration = new(30, [.. Study(isCalibration: true).Cells.Select(AsExact)], []),
            Columns = new(names, [.. names.Select((_, k) => Noise(names.Length, k))]),
            Notices = [.. results.Notices, .. names.Select(name => Notice.Warning("name", name))],
            Provenance = Provenance() with
            {
                Inputs = [.. names.Select(name => new InputHash(name, "xxh128:00"))],
                ResolvedSpec = string.Join("\n  ", names)
            },
        };
    }

    /// <summary>That, with all that came with version 3: a blend on named folds, and the other questions.</summary>
    public static AnalysisResults Validated(string[] names)
    {
        var results = Everything(names);
        Results.TestResult Completed(Results.TestResult score) => score with
        {
            Others = [(PredictorKind.Ridge, score.Accuracy)],
            ByFold = [.. names.Select((_, fold) => new FoldScore(fold, 10, score.Accuracy))],
        };
        var main = results.Main() with { Test = Array.ConvertAll(results.Main().Test, Completed) };
        var edges = results.Connectomes[0] with { Columns = Arrays.Indices(results.Connectomes[0].RegionA.Length) };
        var ones = Arrays.Filled(names.Length, 1.0);
        var effects = new TaskEffects(
            ones, ones, ones, Arrays.Filled(names.Length, 0.001), ones, ones,
            [(0, Interval(4, 1)), (1, Interval(-5, 1))]);
        var table = new EffectTable(names, Arrays.Filled(names.Length, effects));
        return results with
        {
            Connectomes = [edges],
            Questions = new()
            {
                Associations = table,
                Pairs = new([.. names.Select(name => new NetworkPairName("edges", names[0], name))], table, table),
                Sharing = new([new(0, 1, new(0.85, 0.7, 0.95), 0.4)], Arrays.Filled(names.Length, 0.2), null),
                Recurrence = new(ones, ones, Halvings: 3, SharesComponents: false),
            },
            Methods = [.. results.Methods.Select(method => method.IsMain ? main : method)],
            CrossValidation = new(names.Length, 1) { Names = names },
            Prediction = new(new() { Predictor = PredictionModel.Blend, FoldColumn = names[0] })
            {
                PcaOutcomes = [.. names.Select(name => new PcaOutcome(1, "exact", name, 0, Accuracy.None))],
            },
            Rows = results.Rows with { OutOfFold = new(Arrays.Filled(100, names[0]), [("", new double[100])]) },
        };
    }

    public static StudyResults Study(bool isCalibration = false)
    {
        string[] settings = isCalibration ? ["none", "fitted"] : ["0.25", "0.375", "0.5"];
        string[] methods = ["mle", "split(0.67)", "lasso", "naive"];
        StudyScores Scores(int m, double penalty) =>
            new(penalty, m == 3 ? 0.7 : 0.89 + m * 0.01, 0.004, 3 + m + penalty / 4, 0.95 - m * 0.03, 200, 9000, 1.1)
            {
                OfTruth = new(9000, 0.85, 0.005),
            };
        return new()
        {
            Title = "A made-up study",
            Settings = new()
            {
                IsCalibration = isCalibration,
                Fit = new() { Seed = 1, Noise = new() { Sd = isCalibration ? null : [1] } },
                Replications = 30,
                TunedInEachReplication = isCalibration,
                Design = [new("n", "6000"), new("p", "500")],
            },
            SweptKeys = [isCalibration ? "mean" : "task_sparsity"],
            Cells =
            [
                .. settings.SelectMany(setting => methods.Select((method, m) => new StudyCell
                {
                    Setting = [setting], Method = Named(method), Summary = Scores(m, 2),
                    Path = isCalibration ? [] : [Scores(m, 1.5), Scores(m, 2), Scores(m, 2.5)],
                    Replications = [.. Noise(30, m)
                        .Select((z, i) =>
                            new ReplicationScores(i + 1, 2, 0.9 + z / 50, 4 + z / 5, 0.9 + z / 40, 200, 1.1))],
                    Verdicts = isCalibration ? Verdicts(m == 3 ? VerdictOutcome.Fail : VerdictOutcome.Pass) : [],
                })),
            ],
            Notices = [],
            Provenance = Provenance(),
        };
    }

    public static Verdict[] Verdicts(VerdictOutcome own, VerdictOutcome? truth = null) =>
    [
        new(Aim.OwnTarget, IsOfKept: false, new(9000, 0.9, 0.004), own),
        new(Aim.Truth, IsOfKept: false, new(9000, 0.85, 0.005), truth ?? own),
    ];

    /// <summary>The results behind Fixtures/analysis-v1.json.</summary>
    public static AnalysisResults Stored()
    {
        var results = Everything(["a", "b"]);
        return results with
        {
            Methods = [results.Main() with { Coefficients = [.. results.Main().Coefficients.Select(c =>
                c with { PAdjusted = 0.5 })] }],
            Terms = null,
            OwnCovariates = [],
            Built = BuiltResults.None,
            Connectomes = [Connectome(4, ["a", "b"], ["x"])],
            Tasks = [.. results.Tasks.Select(task => task with { Residuals = new([-1, 1], [-0.9, 1.1]) })],
        };
    }

    /// <summary>The results behind Fixtures/calibration-v1.json.</summary>
    public static StudyResults StoredCalibration()
    {
        var results = Study(isCalibration: true);
        var cell = results.Cells[0];
        return results with { Cells = [cell with { Path = [cell.Summary], Replications = cell.Replications[..2] }] };
    }

    public static Interval Interval(double estimate, double half) => new(
        estimate, estimate - half, estimate + half,
        2 * MathNet.Numerics.Distributions.Normal.CDF(0, 1, -1.645 * Math.Abs(estimate) / half),
        estimate * 1.1, half / 2);

    public static OverallEvidence Overall(double adjusted) => new(0.9, 0.8, 0.7) { Adjusted = adjusted };

    public static Accuracy Scores(double mse, double r) =>
        new(Ranged.None with { Value = mse }, Ranged.None with { Value = r }, Ranged.None, Ranged.None);

    private static ColumnLoading Loading(string column, double value) => new(column, value / 3);

    private static StudyCell AsExact(StudyCell cell) => cell.Method is MleMethod
        ? cell with { Method = Named("exact") }
        : cell;

    private static Method Named(string label) =>
        Statistics.Methods.Method.All.Single(method => method.Label == label);

    private static MethodResults Method(string label, int m, string[] tasks, string[] predictors, double share) => new()
    {
        Method = Named(label),
        IsMain = m == 0,
        Tuning = [new(label == "grouped" ? "first" : null, 2,
            [new(1, 90, double.NaN, double.NaN, false), new(2, 20, 0.8, 0.4, true), new(4, 3, 0.9, 0.3, true)])],
        Coefficients =
        [
            .. from k in Enumerable.Range(0, tasks.Length)
               from j in Enumerable.Range(0, predictors.Length)
               where (j * 37 + k * 11 + m / 2 * 5) % 100 < share * 100
               select new CoefficientResult(
                   tasks[k], predictors[j], Interval(3 * Noise(k, j, 0), 2 + m * 0.3 + j % 3 * 0.1)),
        ],
        Test = [.. tasks.Select((task, k) =>
            new Results.TestResult(task, Scores(0.8, 0.4 + k * 0.01), Noise(10, k), Noise(10, k + 1)))],
    };

    private static Provenance Provenance() => new()
    {
        Version = "0.1.0",
        Inputs = [new("people.csv", "xxh128:0123456789abcdef0123456789abcdef")],
        ResolvedSpec = "version: 1\nselection:\n  v: 0.7\n",
        Stages = [new("load", []), new("select", ["load"]), new("infer[mle]", ["select"]),
            new("report", ["load", "infer[mle]"])],
    };

    private static double[] Noise(int count, int stream) =>
        [.. Enumerable.Range(0, count).Select(i => Noise(stream, i, 1))];

    // Whole-number arithmetic, so that the stored sample is the same on every machine.
    private static double Noise(int a, int b, int c)
    {
        var bits = (ulong)(a * 1_000_003L + b * 7_919L + c + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 29)) * 0xBF58476D1CE4E5B9;
        return ((bits >> 48) + ((bits >> 32) & 0xFFFF) + ((bits >> 16) & 0xFFFF)) / 32768.0 - 3;
    }
}
