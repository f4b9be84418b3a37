using CsCheck;
using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

/// <summary>The quick refit and the absorbed factor, against Firth's fit on columns that are written out.</summary>
public class QuickRestrictionTests
{
    [Theory]
    [InlineData("binomial")]
    [InlineData("poisson")]
    public void It_upholds_only_what_the_exact_refit_would_not_stretch(string name)
    {
        var family = (GeneralizedFamily)ResponseFamily.Named(name)!;
        var (tried, upheld, stretched) = (0, 0, 0);
        var designs = Gen.Select(
            Gen.Int[0, 1_000_000], Gen.Int[40, 900], Gen.Double[0.01, 0.25], Gen.Double[-4, 1], Gen.Double[0, 0.6]);
        designs.ForAll(60, one =>
        {
            var (seed, rows, share, origin, effect) = one;
            var (model, response) = Draw(family, seed, rows, Math.Min(40, 1 + (int)(share * rows)), origin, effect);
            var fit = family.Fit(model, response, "y", isCorrected: true);
            foreach (var j in Enumerable.Range(1, fit.Coefficients.Length - 1))
            {
                var g = Arrays.Scatter([j], [1], fit.Coefficients.Length);
                var wald = Math.Abs(fit.Coefficients[j]) / Vectors.Norm(fit.Space.RowWeightsOnQ(g));
                var exact = LikelihoodRatio.Stretch(
                    wald, () => family.JointStatistic(model, response, fit, Matrices.OfRows([g]), wald * wald, "y"));
                if (wald < 1.5)
                    continue;
                Interlocked.Increment(ref tried);
                Interlocked.Add(ref stretched, exact > 1 ? 1 : 0);
                if (!fit.Quick!.UpholdsWald(g))
                    continue;
                Interlocked.Increment(ref upheld);
                Assert.Equal(1, exact);
            }
        });
        Assert.InRange(upheld, tried / 4, tried);
        Assert.InRange(stretched, 10, tried);
    }

    [Theory]
    [InlineData("binomial", false)]
    [InlineData("binomial", true)]
    [InlineData("poisson", true)]
    public void An_absorbed_factor_gives_the_fit_and_the_statistics_of_its_columns(string name, bool isWeighted)
    {
        const int Rows = 700;
        var family = (GeneralizedFamily)ResponseFamily.Named(name)!;
        var random = new KeyedRandom(5);
        var (x, age) = (Synthetic.Predictors(random, Rows, 3, 0.4), Synthetic.Normals(random, Rows));
        string[] levels = [.. Arrays.Indices(Rows).Select(_ => $"g{random.NextInt(110)}")];
        var y = Array.ConvertAll(
            age.Plus(x.Column(0)), eta => family.Simulate(family.Mean(eta - 1), 0, random.NextNormal()));
        var sample = new Sample(x, [new("age", age, null), new("g", null, levels)], ["y"], [y], Arrays.Indices(Rows))
        {
            Weights = isWeighted ? Array.ConvertAll(Synthetic.Normals(random, Rows), Math.Exp) : null,
        };
        var absorbed = new ModelColumns(new AdjustedDesign(sample, Arrays.Indices(Rows)).WithRows, [0, 1, 2]);
        Assert.NotNull(absorbed.Basis.Levels);

        var (response, written) = (new Response(family, y), new WrittenOut(absorbed));
        var (fit, plain) = (family.Fit(absorbed, response, "y", true), family.Fit(written, response, "y", true));
        Assert.Equal(plain.Coefficients, fit.Coefficients, (double a, double b) => Math.Abs(a - b) < 1e-7);
        foreach (var column in new[] { 7, fit.Coefficients.Length - 3 })
        {
            var g = Matrices.OfRows([Arrays.Scatter([column], [1], fit.Coefficients.Length)]);
            Assert.Equal(
                family.JointStatistic(written, response, plain, g, 0, "y"),
                family.JointStatistic(absorbed, response, fit, g, 0, "y"),
                1e-6);
        }
    }

    [Theory]
    [InlineData("binomial", 398957, 847, -4)]
    [InlineData("poisson", 31868, 374, -3.642654004095712)]
    public void A_refit_with_far_more_columns_than_events_converges(string name, int seed, int rows, double origin)
    {
        var family = (GeneralizedFamily)ResponseFamily.Named(name)!;
        var (model, response) = Draw(family, seed, rows, columns: 40, origin, effect: 0);
        var fit = family.Fit(model, response, "y", isCorrected: true);
        var statistics = Enumerable.Range(1, 40).Select(j =>
            family.JointStatistic(model, response, fit, Matrices.OfRows([Arrays.Scatter([j], [1], 41)]), 0, "y"));
        Assert.All(statistics, statistic => Assert.True(double.IsFinite(statistic)));
    }

    // A third of the columns are rare indicators, a third are skewed, and every other design has weights.
    private static (ModelColumns Model, Response Response) Draw(
        GeneralizedFamily family, int seed, int rows, int columns, double origin, double effect)
    {
        var random = new KeyedRandom(seed);
        var normal = Synthetic.Predictors(random, rows, columns, 0.5);
        var x = Matrix.Create(rows, columns, (i, j) => (j % 3) switch
        {
            0 => normal[i, j],
            1 => normal[i, j] > 1.3 ? 2 : 0,
            _ => Math.Exp(normal[i, j] / 2) - 1,
        });
        var eta = Products.Multiply(x, Synthetic.Normals(random, columns).Times(2 * effect / Math.Sqrt(columns)));
        var y = Array.ConvertAll(eta, own => family.Simulate(family.Mean(origin + own), 0.3, random.NextNormal()));
        var sample = new Sample(x, [], ["y"], [y], Arrays.Indices(rows))
        {
            Weights = seed % 2 == 0 ? null : Array.ConvertAll(Synthetic.Normals(random, rows).Times(0.7), Math.Exp),
        };
        var design = new AdjustedDesign(sample, Arrays.Indices(rows));
        var independent = IndependentColumns.Among(design.Design, design.Design.Usable).Columns;
        return (new(design.WithRows, independent), new(family, y));
    }

    private sealed class WrittenOut(IModelColumns model) : IModelColumns
    {
        public Observations Observations => model.Observations;

        public ModelBasis Basis => model.Columns;

        public Matrix Columns => model.Columns;

        public ModelSpace Space(double[]? rootWeights) => model.Space(rootWeights);
    }
}
