using MtlSi.Numerics;
using MtlSi.Pipeline.Analysis;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests;

/// <summary>Known truths planted in real brains. The errors are real outcomes, permuted or with random signs.</summary>
[Trait("Category", "Slow")]
public class RealBrainTests(ITestOutputHelper output)
{
    private const int Replications = 400;

    [Theory]
    [InlineData("borrow-abide/spec.yaml")]
    [InlineData("unscored/aomic.yaml")]
    public void Associations_hold_their_rate_on_permuted_outcomes(string spec)
    {
        var (sample, _) = Load(spec);
        var residuals = Residuals(sample);
        var any = Work.Map(Replications, seed =>
        {
            var random = new KeyedRandom(seed);
            int[] order = [.. sample.Subjects.OrderBy(_ => random.NextUniform())];
            var permuted = With(sample, Array.ConvertAll(residuals, own => own.At(order)));
            return Associations.Of(permuted, sample.Subjects, 0.95).Tasks.Any(task => task.Found(0.05) is not []);
        });
        output.WriteLine($"{spec}: {any.Count(one => one)} of {Replications} have a discovery");
        Assert.InRange(any.Count(one => one) / (double)Replications, 0, 0.05 + (2 * Math.Sqrt(0.0475 / Replications)));
    }

    [Theory]
    [InlineData("joint")]
    [InlineData("alone")]
    public void The_right_table_finds_a_planted_pair(string model)
    {
        var (sample, layout) = Load("borrow-abide/spec.yaml");
        var pairs = NetworkMeans.Pairs(layout[0]);
        var edges = Matrices.Read(sample.Features, sample.Subjects, 0, sample.Features.Columns);
        var means = Matrix.Create(edges.Rows, pairs.Length, (i, pair) => pairs[pair].Columns.Average(j => edges[i, j]));
        var design =
            new AdjustedDesign(sample.WithFeatures(means, [.. pairs.Select(pair => $"{pair}")]), sample.Subjects);
        var residuals =
            Array.ConvertAll(Residuals(sample), own => own.Times(Math.Sqrt(own.Length) / Vectors.Norm(own)));

        var outcomes = Work.Map(Replications, seed =>
        {
            var random = new KeyedRandom(seed, model);
            double[] signs = [.. sample.Subjects.Select(_ => (2.0 * random.NextInt(2)) - 1)];
            int[] planted = [.. Arrays.Indices(pairs.Length).OrderBy(_ => random.NextUniform()).Take(3)];
            var (drawn, truths) = model == "joint"
                ? FromPairs(sample, design, planted, Array.ConvertAll(residuals, own => own.Times(signs)))
                : IntoPairs(sample, design, edges, planted, pairs, random);
            var tables = PairMeans.Effects(drawn, layout, sample.Subjects, 0.95)!;
            var tasks = (model == "joint" ? tables.Joint! : tables.Alone).Tasks;
            var found = tasks.SelectMany((task, k) => task.Found(0.05).Select(one => one.Column == planted[k]))
                .ToList();
            bool[] covered =
            [
                .. from k in Arrays.Indices(3)
                   from one in tasks[k].Selected
                   where one.Column == planted[k]
                   select one.Interval.Lower <= truths[k] && truths[k] <= one.Interval.Upper,
            ];
            var falseShare = found.Count(one => !one) / Math.Max(1.0, found.Count);
            return (True: found.Count(one => one), False: falseShare, covered);
        });

        var power = outcomes.Average(one => one.True) / 3;
        var rate = outcomes.Average(one => one.False);
        var coverage = outcomes.SelectMany(one => one.covered).Average(one => one ? 1 : 0);
        output.WriteLine($"{model}: power {power:F3}, FDR {rate:F3}, coverage {coverage:F3}");
        Assert.InRange(power, 0.9, 1);
        Assert.InRange(
            rate, 0, 0.05 + (2 * Vectors.Norm([.. outcomes.Select(one => one.False - rate)]) / Replications));
        Assert.InRange(coverage, 0.95 - (2 * Math.Sqrt(0.0475 / 3 / Replications)), 1);
    }

    // Each outcome rises by 0.3 of its noise for a standard deviation of its pair's mean.
    private static (Sample, double[]) FromPairs(Sample sample, AdjustedDesign design, int[] planted, double[][] errors)
    {
        var size = 0.3 * Math.Sqrt(design.Rows.Length);
        double[][] responses =
            [.. errors.Select((own, k) => own.Plus(design.Design.Columns!.Column(planted[k]), size))];
        return (With(sample, responses), Array.ConvertAll(planted, pair => size / design.Design.Norms[pair]));
    }

    // Each score shifts its pair's edges, by 0.25 standard deviations of their mean.
    private static (Sample, double[]) IntoPairs(
        Sample sample, AdjustedDesign design, Matrix edges, int[] planted, NetworkMeans.NetworkPair[] pairs,
        KeyedRandom random)
    {
        const double Shift = 0.25;
        var shifted = edges.Copy();
        var scores = Array.ConvertAll(planted, _ => Array.ConvertAll(sample.Subjects, _ => random.NextNormal()));
        var sds = Array.ConvertAll(planted, pair => design.Design.Norms[pair] / Math.Sqrt(design.Design.Freedom));
        foreach (var (k, pair) in planted.Index())
        {
            foreach (var i in sample.Subjects)
                Array.ForEach(pairs[pair].Columns, j => shifted[i, j] += Shift * sds[k] * scores[k][i]);
        }

        var slopes = Array.ConvertAll(sds, sd => Shift / (1 + (Shift * Shift)) / sd);
        return (With(sample.WithFeatures(shifted, sample.Names), scores), slopes);
    }

    private static Sample With(Sample sample, double[][] responses) => sample with
    {
        Responses = responses,
        Observed = Array.ConvertAll(responses, values => new Response(ResponseFamily.Gaussian, values)),
    };

    private static double[][] Residuals(Sample sample)
    {
        var set = new TrainingSet(sample.WithFeatures(Matrix.Zeros(sample.Subjects.Length, 1), [""]), sample.Subjects);
        double[] OfTask(double[] response, int k)
        {
            var residuals = Arrays.Filled(response.Length, double.NaN);
            foreach (var (row, value) in set.DesignOf(k).Rows.Zip(set.DesignOf(k).Adjust(response).Adjusted))
                residuals[row] = value;
            return residuals;
        }

        return [.. sample.Responses.Select(OfTask)];
    }

    private static (Sample Sample, ConnectomeLayout[] Connectomes) Load(string path)
    {
        var spec = SpecReader.Load(Places.Shared($"cases/{path}"));
        var data = Loader.Load(LoadSettings.Of(spec));
        var sample = SplitData.InputsOf(data, new(Arrays.Indices(data.Subjects.Length), [], []), spec.Folder);
        var inMemory = Matrices.Read(sample.Features, sample.Subjects, 0, sample.Features.Columns);
        return (sample.WithFeatures(inMemory, sample.Names), data.Connectomes);
    }
}
