using MtlSi.Numerics;
using MtlSi.Pipeline.Studies;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests.Studies;

/// <summary>The keys of a study's design make the data that they describe.</summary>
public class DesignKeyTests
{
    private const int Rows = 4000;

    [Fact]
    public void Confounders_explain_the_kept_predictor_and_have_their_size_in_every_task()
    {
        var (_, experiment) = Open("kept_correlation: 0.8, confounders: 4, confounder_size: 1.5");
        var exposure = experiment.Layout.Sample.Covariates[0].Numbers![..Rows];
        var correlations = Enumerable.Range(0, 8).Select(j => Arrays.Cosine(Column(experiment, j), exposure));
        Assert.All(correlations, (r, j) => Assert.Equal(j < 4 ? 0 : 0.4, r, 0.05));
        Assert.All(experiment.Truth.Coefficients, own => Assert.Equal([0, 0, 0, 0, 1.5, 1.5, 1.5, 1.5, 0], own));
    }

    [Fact]
    public void A_factors_later_levels_lie_off_its_rare_reference()
    {
        var (_, experiment) = Open("factor_levels: 4, reference_share: 0.02, factor_effect: 0.7");
        Assert.Equal([5, 6, 7], Assert.Single(experiment.Layout.Sample.Terms).Columns);
        double[][] levels = [Column(experiment, 5), Column(experiment, 6), Column(experiment, 7)];
        var means = experiment.Truth.Laws[0].Noiseless.Values;
        var byLevel = Enumerable.Range(0, Rows).ToLookup(row => Array.FindIndex(levels, level => level[row] > 0));
        Assert.Equal(80, byLevel[-1].Count());
        var reference = means[byLevel[-1].First()];
        var effects = Enumerable.Range(0, 3).Select(level => means[byLevel[level].First()] - reference);
        Assert.Equal([0, 0.7, 0.7], effects.Select(effect => Math.Round(effect, 9)));
    }

    [Fact]
    public void Predictors_vary_between_clusters_or_within_them()
    {
        var (_, experiment) = Open("cluster_size: 4, between_share: 0.25");
        var between = Enumerable.Range(0, 8)
            .Select(j => Column(experiment, j).Chunk(4).Sum(cluster => cluster.Sum() * cluster.Average()));
        Assert.Equal([1, 1, 0, 0, 0, 0, 0, 0], between.Select(share => Math.Round(share, 9)));
    }

    [Fact]
    public void The_errors_of_clusters_have_their_own_correlation_between_tasks()
    {
        var (scenario, experiment) = Open("cluster_size: 2, cluster_correlation: 0.5, cluster_error_correlation: 0.9");
        var responses = scenario.Responses(experiment, replication: 1);
        double Correlation(Func<double[], double> ofPair) => Arrays.Cosine(
            [.. responses[0].Values.Chunk(2).Select(ofPair)], [.. responses[1].Values.Chunk(2).Select(ofPair)]);
        Assert.Equal(0, Correlation(pair => pair[0] - pair[1]), 0.05);
        Assert.Equal(0.9 * 2 / 3, Correlation(pair => pair[0] + pair[1]), 0.05);
    }

    [Fact]
    public void Only_the_first_tasks_keep_their_signals()
    {
        var (_, experiment) = Open("signal_tasks: 1", active: 3);
        Assert.Equal([3, 0], [experiment.Signals(0), experiment.Signals(1)]);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.7)]
    public void The_share_of_censored_rows_is_met_under_the_signal(double censoring)
    {
        var (scenario, experiment) = Open($"family: survival, censoring: {censoring}, signal_size: 10", active: 3);
        Assert.Equal(1 - censoring, scenario.Responses(experiment, replication: 1)[0].Values.Average(), 0.02);
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("survival")]
    [InlineData("ordinal")]
    public void An_offset_follows_the_first_predictor_and_the_fits_are_told_of_it(string family)
    {
        var (scenario, experiment) = Open($"family: {family}, offset_sd: 0.8");
        var response = scenario.Responses(experiment, replication: 1)[0].At(Arrays.Indices(Rows));
        var first = Column(experiment, 0);
        Assert.Equal(0.8, Vectors.Norm(response.Offset!) / Math.Sqrt(Rows), 0.03);
        Assert.Equal(0.5, Arrays.Cosine(response.Offset!, first), 0.04);
        Assert.InRange(Arrays.Cosine(Arrays.Centred(response.Values), first), 0.08, 1);
        Assert.Equal(0, Arrays.Cosine(response.Working, first), 0.06);
    }

    [Fact]
    public void Informative_sampling_gives_the_first_predictor_a_false_effect_that_the_weights_undo()
    {
        var (scenario, experiment) = Open("weight_sd: 0.6, error_correlation: 0.4");
        var rows = Arrays.Indices(Rows);
        var errors = scenario.Responses(experiment, 1)[0].Values.Minus(experiment.Truth.Laws[0].Noiseless.Values);
        var observations = scenario.Weighted(experiment, 1).Layout.Sample.At(rows);
        var first = Column(experiment, 0);
        Assert.InRange(Arrays.Cosine(errors.At(rows), first), 0.25, 0.5);
        Assert.Equal(0, Arrays.Cosine(observations.Centred(errors.At(rows)), observations.Centred(first)), 0.06);
        Assert.Equal(1, observations.MeanSquare(errors.At(rows)), 0.1);
        Assert.Equal(Math.Exp(-0.36), observations.EffectiveCount / Rows, 0.05);
    }

    [Theory]
    [InlineData("weight_sd: 1, errors: laplace", "Gaussian 'errors'")]
    [InlineData("censoring: 0.5", "needs family: survival")]
    [InlineData("family: ordinal, mean: 0.5", "needs family: binomial or poisson")]
    [InlineData("offset_sd: 1", "needs a 'family' other than gaussian")]
    [InlineData("between_share: 0.5", "'between_share' needs a 'cluster_size'")]
    [InlineData("cluster_size: 2, cluster_error_correlation: 0.5", "and a 'cluster_correlation'")]
    [InlineData("confounders: 2", "'confounders' needs a 'kept_correlation'")]
    [InlineData("confounder_size: 2", "needs 'confounders'")]
    [InlineData("factor_effect: 1", "needs 'factor_levels'")]
    [InlineData("factor_levels: 8", "take 7 of the 8 predictors")]
    [InlineData("factor_levels: 3, reference_share: 0.0001", "leave a level of the factor with none")]
    public void Keys_that_do_not_fit_together_are_refused(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Open(keys)).Message);

    private static double[] Column(Experiment experiment, int predictor) =>
        Matrices.Read(experiment.Layout.Sample.Features, Arrays.Indices(Rows), predictor, 1).Values;

    private static (SimulatedScenario Scenario, Experiment Experiment) Open(string keys, int active = 0)
    {
        using var scratch = new Scratch();
        var design = $"n: {Rows}, p: 8, tasks: 2, same_rows: true, active: {active}, {keys}";
        var spec = SpecReader.Load(scratch.Write("s.yaml", $"version: 2\nstudy: {{ design: {{ {design} }} }}"), []);
        var point = spec.Settings.Study!.Design[0];
        var scenario = new SimulatedScenario(seed: 1, point, point.Pattern([]));
        return (scenario, scenario.Open(data: null, specFolder: ""));
    }
}
