using MathNet.Numerics.Distributions;
using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class WholeTermsTests
{
    private const int Rows = 120;

    private readonly KeyedRandom random = new(5);

    [Fact]
    public void Under_model_errors_it_is_the_f_test_of_nested_least_squares_fits()
    {
        var x = Synthetic.Predictors(random, Rows, 6, correlation: 0.5);
        var y = Noise(x, column: 4, slope: 0.2);
        double Residual(int columns)
        {
            var centred = Matrices.OfRows([.. Arrays.Indices(columns).Select(j => Arrays.Centred(x.Column(j)))]);
            ModelBasis basis = ColumnSpace.Of(centred.Transpose()).Basis;
            return Arrays.SumOfSquares(basis.Residuals(Arrays.Centred(y)));
        }

        var f = (Residual(3) - Residual(6)) / 3 / (Residual(6) / (Rows - 7));
        var test = Assert.Single(Run(x, y, ErrorModel.Independent, new ModelTerm("t", [3, 4, 5])).Tests);
        Assert.Equal(3, test.Freedom);
        Assert.Equal(1 - FisherSnedecor.CDF(3, Rows - 7, f), test.PValue, 1e-9);
    }

    // Firth's fit adds a half to each cell of a table, so the likelihood ratio has a closed form.
    [Fact]
    public void For_events_it_is_the_likelihood_ratio_of_two_firth_fits()
    {
        int[] events = [4, 12, 9];
        var x = Matrix.Create(Rows, 2, (i, j) => i / 40 == j + 1 ? 1 : 0);
        double[] y = [.. Arrays.Indices(Rows).Select(i => i % 40 < events[i / 40] ? 1.0 : 0)];
        double Likelihood(int count, int rows) =>
            (count * Math.Log((count + 0.5) / (rows + 1)))
            + ((rows - count) * Math.Log(1 - ((count + 0.5) / (rows + 1))));
        var ratio = 2 * (events.Sum(count => Likelihood(count, 40)) - Likelihood(events.Sum(), Rows));
        var found = Run(x, new Response(ResponseFamily.Binomial, y), ErrorModel.Independent, [new("t", [0, 1])]);
        Assert.Equal(Math.Exp(-ratio / 2), found.Tests[0].PValue, 1e-8);
    }

    [Fact]
    public void The_robust_test_is_the_same_for_any_coding_of_the_term()
    {
        var x = Synthetic.Predictors(random, Rows, 4);
        var y = Noise(x, column: 2, slope: 0.2);
        var recoded = Matrix.Create(Rows, 4, (i, j) => j == 0 ? x[i, 0] : (1000 * j * x[i, j]) - (300 * x[i, 1]) + 7);
        double PValue(Matrix columns) =>
            Run(columns, y, ErrorModel.Robust, new ModelTerm("t", [1, 2, 3])).Tests[0].PValue;
        Assert.Equal(PValue(x), PValue(recoded), 1e-9);
    }

    [Fact]
    public void A_chain_of_correlations_is_one_set_which_matters_although_no_member_can_be_shown_to()
    {
        var x = Matrices.SideBySide(
            Synthetic.Predictors(random, Rows, 5, correlation: 0.95), Synthetic.Predictors(random, Rows, 2));
        var test = Assert.Single(Run(x, Noise(x, column: 2, slope: 0.5), ErrorModel.Robust).Tests);
        Assert.Equal(("x1 + x2 + x3 + x4 + x5", TermForm.Set, 5), (test.Term, test.Kind, test.Freedom));
        Assert.InRange(test.PValue, 0, 0.001);
    }

    [Fact]
    public void A_term_is_tested_for_what_it_adds_whichever_comes_first()
    {
        // Six sites in three regions.
        var x = Matrix.Create(Rows, 7, (i, j) => (j < 2 ? i % 6 / 2 == j + 1 : i % 6 == j - 1) ? 1 : 0);
        var found = Run(
            x, Noise(x, column: 0, slope: 3), ErrorModel.Robust, new("region", [0, 1]), new("site", [2, 3, 4, 5, 6]));
        Assert.Equal([0, 3], found.Tests.Select(test => test.Freedom));
        Assert.True(double.IsNaN(found.Tests[0].PValue));
        Assert.InRange(found.Tests[1].PValue, 0.01, 1);
        Assert.Equal("term-untested", Assert.Single(found.Notices).Code);
    }

    [Fact]
    public void A_factor_whose_levels_are_the_clusters_has_no_test()
    {
        var x = Matrix.Create(Rows, 9, (i, j) => i % 10 == j ? 1 : 0);
        var response = Synthetic.Gaussian(Noise(x, column: 0, slope: 1));
        int[] clusters = [.. Arrays.Indices(Rows).Select(i => i % 10)];
        var found = Run(x, response, ErrorModel.Robust, [new("site", Arrays.Indices(9))], clusters);
        Assert.True(double.IsNaN(found.Tests[0].PValue));
        Assert.Contains("each cluster sets a level", Assert.Single(found.Notices).Message);
    }

    [Fact]
    public void Without_a_full_model_there_is_a_note_only_if_there_was_something_to_test()
    {
        var x = Synthetic.Predictors(random, Rows, 100);
        var y = Noise(x, column: 0, slope: 1);
        Assert.Empty(Run(x, y, ErrorModel.Robust).Notices);
        var found = Run(x, y, ErrorModel.Robust, new ModelTerm("t", [0, 1]));
        Assert.Empty(found.Tests);
        Assert.Equal("terms-need-full-model", Assert.Single(found.Notices).Code);
    }

    [Theory]
    [InlineData(Adjustment.Fdr, 0.03, 0.03, 0.5)]
    [InlineData(Adjustment.Bh, 0.02, 0.02, 0.5)]
    [InlineData(Adjustment.Holm, 0.02, 0.02, 0.5)]
    [InlineData(Adjustment.None, double.NaN, double.NaN, double.NaN)]
    public void Kept_and_untested_terms_take_no_part_in_the_adjustment(Adjustment adjustment, params double[] expected)
    {
        TermTest Test(string task, double pValue) => new(task, ["t"], TermForm.Factor, 2, pValue);
        TermTest[] tests =
        [
            Test("a", 0.01), Test("a", 0.02), Test("b", 0.5), Test("a", double.NaN),
            Test("a", 0) with { IsKept = true },
        ];
        var adjusted = TermTest.Adjust(tests, adjustment).Select(test => Math.Round(test.PAdjusted, 12));
        Assert.Equal([.. expected, double.NaN, double.NaN], adjusted);
    }

    private static WholeTerms Run(Matrix x, double[] y, ErrorModel errors, params ModelTerm[] terms) =>
        Run(x, Synthetic.Gaussian(y), errors, terms);

    private static WholeTerms Run(Matrix x, Response y, ErrorModel errors, ModelTerm[] terms, int[] clusters = null)
    {
        var all = Arrays.Indices(x.Rows);
        var layout = new Layout(new(x, [], ["y"], [y.Values], all, clusters), new RowSplit(all, [], []), divide: null);
        var step = new PrepareStep(layout, [y], new OlsMethod().Preparation(new() { Errors = errors }));
        return WholeTerms.Of(step.Prepared, terms);
    }

    private double[] Noise(Matrix x, int column, double slope) =>
        Synthetic.Normals(random, Rows).Minus(x.Column(column).Times(slope));
}
