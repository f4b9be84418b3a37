using CsCheck;
using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

/// <summary>What is found from the rows that differ, against the same from all rows.</summary>
public class DowndateTests
{
    private const int Rows = 150;
    private const int Columns = 7;

    [Fact]
    public void A_design_within_another_is_that_of_its_own_rows() =>
        Gen.Select(Gen.Int[0, 100_000], Gen.Bool, Gen.Bool).ForAll(60, one =>
        {
            var (seed, isWeighted, losesSite) = one;
            var random = new KeyedRandom(seed);
            var sample = Draw(random, isWeighted);
            var whole = new AdjustedDesign(sample, Arrays.Indices(Rows)[5..]);
            var rows = Array.FindAll(whole.Rows, row => losesSite ? row % 4 != 1 : random.NextUniform() < 0.8);
            var (found, plain) = (whole.Within(rows), new AdjustedDesign(sample, rows));

            Assert.Null(found.Design.Columns);
            Assert.Equal(plain.Design.Freedom, found.Design.Freedom);
            AssertClose(plain.Design.Norms, found.Design.Norms);
            AssertClose(plain.Design.Gram!.Values, found.Design.Gram!.Values);
            var y = Matrices.OfRows([plain.Adjust(sample.Responses[0]).Adjusted]);
            AssertClose(plain.ProductsWith(y).Values, found.ProductsWith(y).Values);
            var others = Arrays.Others(rows, Rows);
            AssertClose(plain.Extend(others).Predictors.Values, found.Extend(others).Predictors.Values);
        });

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    public void A_column_that_becomes_constant_or_a_copy_is_left_out_as_on_its_own_rows(double shareOfFirst)
    {
        var sample = Draw(new KeyedRandom(2), isWeighted: false);
        var x = (Matrix)sample.Features;
        for (var row = 10; row < Rows; row++)
            x[row, 3] = shareOfFirst * x[row, 0];
        var found = new AdjustedDesign(sample, Arrays.Indices(Rows)).Within(Arrays.Indices(Rows)[10..]);
        Assert.Equal([0, 1, 2, 4, 5, 6], found.Design.Usable);
    }

    [Fact]
    public void The_overlap_of_two_full_models_follows_from_the_rows_that_one_lacks() =>
        Gen.Int[0, 100_000].ForAll(40, seed =>
        {
            var random = new KeyedRandom(seed);
            var sample = Draw(random, isWeighted: false);
            AdjustedDesign Some() => new(sample, Array.FindAll(Arrays.Indices(Rows), _ => random.NextUniform() > 0.07));
            var overlap = Some().OverlapWith(Some());
            Assert.Equal(overlap.SquaredOverlap(), overlap.TryOverlapFromOthers()!.Value, 1e-8);
        });

    [Fact]
    public void It_does_not_where_one_lacks_a_whole_level()
    {
        var sample = Draw(new KeyedRandom(3), isWeighted: false);
        var some = new AdjustedDesign(sample, Array.FindAll(Arrays.Indices(Rows), row => row % 4 != 1));
        Assert.Null(some.OverlapWith(new(sample, Arrays.Indices(Rows)[2..])).TryOverlapFromOthers());
    }

    [Fact]
    public void The_clusters_scores_in_pieces_are_those_of_the_whole()
    {
        var random = new KeyedRandom(4);
        var (x, y) = (Synthetic.Predictors(random, 2000, 5, 0.3), Synthetic.Normals(random, 2000));
        var all = Arrays.Indices(2000);
        var rows = new Observations(all, all, [.. y.Select(_ => random.NextInt(700))]);
        var (whole, pieces) = (rows.ClusterScores(x, y), new ClusterScores(x, y, rows.Clusters));
        AssertClose(Products.Gram(whole).Values, pieces.Gram().Values);
        AssertClose(Matrices.SquaredRowNorms(whole), pieces.SquaredNorms());
    }

    private static void AssertClose(double[] expected, double[] found) =>
        Assert.Equal(expected, found, (double a, double b) => Math.Abs(a - b) < 1e-9 * (1 + Math.Abs(a)));

    private static Sample Draw(KeyedRandom random, bool isWeighted)
    {
        var (normal, age) = (Synthetic.Predictors(random, Rows, Columns, 0.6), Synthetic.Normals(random, Rows));
        var x = Matrix.Create(Rows, Columns, (i, j) => (100 * j) + ((j + 1) * normal[i, j]) + age[i] + (i % 4));
        CovariateColumn[] covariates =
            [new("age", age, null), new("site", null, [.. Arrays.Indices(Rows).Select(row => $"s{row % 4}")])];
        return new(x, covariates, ["y"], [Synthetic.Normals(random, Rows)], Arrays.Indices(Rows))
        {
            Weights = isWeighted ? Array.ConvertAll(Synthetic.Normals(random, Rows), Math.Exp) : null,
        };
    }
}
