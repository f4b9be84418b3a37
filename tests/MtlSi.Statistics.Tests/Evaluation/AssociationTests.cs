using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class AssociationTests
{
    private const int Rows = 150;

    [Theory]
    [InlineData("gaussian", 1, false)]
    [InlineData("gaussian", 1, true)]
    [InlineData("gaussian", 3, false)]
    [InlineData("gaussian", 30, true)]
    [InlineData("binomial", 1, false)]
    [InlineData("poisson", 3, true)]
    [InlineData("survival", 1, false)]
    [InlineData("ordinal", 1, false)]
    public void They_equal_a_loop_of_regressions(string family, int clusterSize, bool isWeighted)
    {
        var sample = Draw(new(7), family == "gaussian" ? 300 : 110, ResponseFamily.Named(family), clusterSize, 0.8);
        sample = sample with { Weights = isWeighted ? [.. sample.Subjects.Select(i => 1.0 + (i % 4))] : null };
        var table = Associations.Of(sample, sample.Subjects, 0.95);
        var (fitted, found) = (0, table.Tasks.Sum(task => task.Found(0.05).Length));
        foreach (var (k, effects) in table.Tasks.Index())
        {
            foreach (var j in Arrays.Indices(table.Columns.Length))
            {
                var plain = Alone(sample, j, k);
                if (double.IsNaN(effects.Estimates[j]))
                {
                    // The screen may pass over only what could not be selected.
                    Assert.False(sample.Observed[k].Family.IsLinear);
                    Assert.InRange(plain.PValue, (1 + found) * effects.Weights[j] / (3 * table.Columns.Length), 1);
                    continue;
                }

                fitted++;
                Assert.Equal(plain.Theta, effects.Estimates[j], 1e-9);
                Assert.Equal(plain.StandardError, effects.StandardErrors[j], 1e-9);
                Assert.Equal(plain.Freedom, effects.Freedoms[j], 1e-6);
                Assert.Equal(plain.PValue, effects.PValues[j], 1e-8);
            }
        }

        Assert.InRange(fitted, 3, family == "gaussian" ? 900 : 150);
        Assert.True(clusterSize == 30 || table.Tasks.Any(task => task.Selected.Any(one => one.Column < 3)));
    }

    [Fact]
    public void The_error_is_that_of_leaving_each_cluster_out()
    {
        var sample = Draw(new(2), 9, ResponseFamily.Gaussian, clusterSize: 3, effect: 0.5);
        var effects = Associations.Of(sample, sample.Subjects, 0.95).Tasks[0];
        double Slope(int[] rows)
        {
            var design = new AdjustedDesign(sample, rows).Design;
            return Vectors.Dot(design.Columns!.Column(4), sample.Responses[0].At(rows)) / design.Norms[4];
        }

        var whole = Slope(sample.Subjects);
        var squares = Arrays.Indices(Rows / 3)
            .Sum(g => Math.Pow(Slope(Array.FindAll(sample.Subjects, row => row / 3 != g)) - whole, 2));
        Assert.Equal(whole, effects.Estimates[4], 1e-12);
        Assert.Equal(Math.Sqrt(squares * (Rows - 5) / Rows), effects.StandardErrors[4], 1e-10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_order_of_the_columns_changes_nothing(int clusterSize)
    {
        var sample = Draw(new(3), 300, ResponseFamily.Gaussian, clusterSize, 0.5);
        int[] reversed = [.. Arrays.Indices(300).Reverse()];
        var other = sample.WithFeatures(((Matrix)sample.Features).SelectColumns(reversed), sample.Names);
        var (first, second) =
            (Associations.Of(sample, sample.Subjects, 0.95), Associations.Of(other, other.Subjects, 0.95));
        Assert.InRange(first.Tasks[0].Weights.Max(), 2, 300);
        Assert.Equal(
            first.Tasks[0].Weights, second.Tasks[0].Weights.Reverse(), (double a, double b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void A_constant_column_and_the_levels_of_a_factor_have_no_association()
    {
        var sample = Draw(new(4), 6, ResponseFamily.Gaussian, 1, 0.5);
        var x = (Matrix)sample.Features;
        for (var i = 0; i < Rows; i++)
            (x[i, 1], x[i, 2]) = (1e9, 3 * sample.Covariates[0].Numbers![i]);
        var effects = Associations.Of(sample with { Terms = [new("site", [4, 5])] }, sample.Subjects, 0.95).Tasks[0];
        Assert.Equal([true, false, false, true, false, false], effects.PValues.Select(double.IsFinite));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [Trait("Category", "Slow")]
    public void Picked_effects_are_covered_and_the_false_discovery_rate_holds(int clusterSize)
    {
        const int Replications = 200;
        const double Effect = 0.3;
        List<double> falseShares = [];
        var (covered, plainlyCovered, picked) = (0, 0, 0);
        for (var seed = 0; seed < Replications; seed++)
        {
            var sample = Draw(new(seed), 200, ResponseFamily.Gaussian, clusterSize, Effect);
            var tasks = Associations.Of(sample, sample.Subjects, 0.95).Tasks;
            var found = tasks.SelectMany(task => task.Found(0.05)).ToList();
            falseShares.Add(found.Count(one => one.Column >= 3) / Math.Max(1.0, found.Count));
            foreach (var (column, interval) in tasks.SelectMany(task => task.Selected))
            {
                var truth = column < 3 ? Effect : 0;
                picked++;
                covered += interval.Lower <= truth && truth <= interval.Upper ? 1 : 0;
                plainlyCovered += Math.Abs(interval.PlainEstimate - truth) < 2 * interval.StandardError ? 1 : 0;
            }
        }

        Assert.InRange(covered / (double)picked, 0.935, 1);
        Assert.InRange(plainlyCovered / (double)picked, 0, 0.85);
        var error = Vectors.Norm(Arrays.Centred([.. falseShares])) / Replications;
        Assert.InRange(falseShares.Average(), 0, 0.05 + (2 * error));
    }

    [Theory]
    [InlineData("skewed")]
    [InlineData("mostly zero")]
    [InlineData("binomial")]
    [InlineData("poisson")]
    [Trait("Category", "Slow")]
    public void Rare_and_skewed_columns_give_no_discoveries_on_noise(string kind)
    {
        const int Replications = 200;
        var rows = Arrays.Indices(400);
        var random = new KeyedRandom(1, kind);
        var x = Matrix.Create(rows.Length, 600, (_, j) =>
            j % 2 == 0 ? Math.Exp(random.NextNormal()) : random.NextUniform() < 0.01 * (1 + (j % 7)) ? 1 : 0);
        var family = ResponseFamily.Named(kind) ?? ResponseFamily.Gaussian;
        double Value(double normal) => kind switch
        {
            "skewed" => Math.Exp(normal),
            "mostly zero" => Math.Max(0, normal - 1.3),
            _ => family.Simulate(mean: 0.1, dispersion: 0.5, normal),
        };

        var any = Work.Map(Replications, seed =>
        {
            var errors = Synthetic.Errors(new(seed), rows.Length, tasks: 2, correlation: 0.4);
            var observed = Array.ConvertAll(errors, own => new Response(family, Array.ConvertAll(own, Value)));
            var sample = new Sample(x, [], ["a", "b"], Response.WorkingOf(observed), rows) { Observed = observed };
            return Associations.Of(sample, rows, 0.95).Tasks.Any(task => task.Found(0.05) is not []);
        });
        Assert.InRange(any.Count(one => one) / (double)Replications, 0, 0.05 + (2 * Math.Sqrt(0.0475 / Replications)));
    }

    private static PlainEstimate Alone(Sample sample, int column, int task)
    {
        var one = sample.WithFeatures(((Matrix)sample.Features).SelectColumns([column]), ["x"]);
        var design = new AdjustedDesign(one, one.RowsOf(task, one.Subjects));
        var rows = new TaskRows("y", design.WithRows, one.Observed[task].At(design.Rows));
        return new FullTask(rows, [0], ErrorModel.Robust, 1).Coefficients([0])[0].Plain;
    }

    // Three tasks follow the first three columns. The last lacks some rows, and columns and errors cluster.
    private static Sample Draw(KeyedRandom random, int columns, ResponseFamily family, int clusterSize, double effect)
    {
        var rows = Arrays.Indices(Rows);
        var clusters = Array.ConvertAll(rows, row => row / clusterSize);
        double[] Clustered(double[] values) =>
            values.Plus(Synthetic.Normals(random, Rows).At(clusters)).Times(Math.Sqrt(0.5));
        var x = Matrices.OfRows(
            [.. Enumerable.Range(0, columns).Select(_ => Clustered(Synthetic.Normals(random, Rows)))])
            .Transpose();
        var age = Synthetic.Normals(random, Rows);
        var shared = Synthetic.Normals(random, Rows);

        Response OfTask(int k)
        {
            double Eta(int i) => k == 2 && i % 9 == 0
                ? double.NaN
                : (effect * (x[i, 0] + x[i, 1] + x[i, 2])) + (0.3 * age[i]);
            var errors = Clustered(Synthetic.Normals(random, Rows).Plus(shared).Times(Math.Sqrt(0.5)));
            return family.StudyLaw(Array.ConvertAll(rows, Eta), mean: null, dispersion: 0).Draw(errors, random);
        }

        var observed = Array.ConvertAll(Arrays.Indices(3), OfTask);
        CovariateColumn[] covariates = [new("age", age, null), new("site", null, [.. rows.Select(i => $"{i % 3}")])];
        return new(x, covariates, ["a", "b", "c"], Response.WorkingOf(observed), rows, clusters)
        { Observed = observed };
    }
}
