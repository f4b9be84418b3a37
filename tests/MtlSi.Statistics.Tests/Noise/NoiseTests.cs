using MathNet.Numerics.LinearAlgebra;
using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class NoiseTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Noise_and_robust_covariance_equal_those_of_a_plain_regression(bool withDependentColumn)
    {
        var random = new KeyedRandom(1);
        var (independent, age) = (Synthetic.Predictors(random, 120, 6, 0.5), Synthetic.Normals(random, 120));
        var x = withDependentColumn
            ? Matrix.Create(120, 7, (i, j) => j < 6 ? independent[i, j] : independent[i, 0] + independent[i, 3])
            : independent;
        var responses = Synthetic.Errors(random, 120, 2, 0.5);
        var training = Synthetic.Training(
            x, responses, [.. Enumerable.Range(0, 120).Select(i => i / 3)], [new("age", age, null)]);
        var fitted = training.Fit(responses, null, ErrorModel.Robust);

        var plain = Matrix<double>.Build.Dense(120, 8, (i, j) => j == 6 ? 1 : j == 7 ? age[i] : independent[i, j]);
        var hat = plain * plain.PseudoInverse();
        var residuals = responses.Select(y => Vector<double>.Build.Dense(y)).Select(y => y - (hat * y)).ToArray();
        double[] sigma = [.. residuals.Select(e => e.L2Norm() / Math.Sqrt(112))];
        var unit = training.Designs[0].Design.Columns;
        double Sum(int task, int cluster, int j)
        {
            var first = 3 * cluster;
            var block = (Matrix<double>.Build.DenseIdentity(3) - hat.SubMatrix(first, 3, first, 3)).Evd();
            var inverseRoot = block.EigenVectors * block.D.Map(d => d > 0 ? 1 / Math.Sqrt(d) : 0)
                * block.EigenVectors.Transpose();
            var corrected = inverseRoot * residuals[task].SubVector(first, 3);
            return Enumerable.Range(0, 3).Sum(i => unit[first + i, j] * corrected[i] / sigma[task]);
        }

        Assert.Equal(112, fitted.Noise[0].Freedom);
        Assert.Equal(sigma[1], fitted.Problem.Tasks[1].Sigma, 1e-12);
        Assert.Equal(residuals[0].Normalize(2) * residuals[1].Normalize(2), fitted.Problem.Correlation[0, 1], 1e-12);
        Assert.Equal(
            Enumerable.Range(0, 40).Sum(g => Sum(0, g, 2) * Sum(1, g, 4)),
            new ScoreCovariance(fitted.Problem, 0, [2], Matrix.Identity(1)).With(1)[0, 4], 1e-12);
    }

    [Theory]
    [InlineData(100, 74, false)]
    [InlineData(100, 75, true)]
    [InlineData(20, 9, false)]
    [InlineData(20, 10, true)]
    public void The_scaled_lasso_takes_over_below_a_quarter_of_the_rows_or_ten(int rows, int predictors, bool scaled)
    {
        var random = new KeyedRandom(2);
        var responses = Synthetic.Errors(random, rows, 1);
        var fitted = Synthetic.Training(Synthetic.Predictors(random, rows, predictors), responses)
            .Fit(responses, null, ErrorModel.Correlated);
        Assert.Equal(scaled, fitted.Noise[0].UsedScaledLasso);
    }

    [Fact]
    public void Many_predictors_of_low_rank_still_get_least_squares()
    {
        var random = new KeyedRandom(3);
        var x = Products.Multiply(Synthetic.Predictors(random, 60, 7), Synthetic.Predictors(random, 7, 200));
        var responses = Synthetic.Errors(random, 60, 1);
        Assert.Equal(52, Synthetic.Training(x, responses).Fit(responses, null, ErrorModel.Correlated).Noise[0].Freedom);
    }

    [Fact]
    public void The_scaled_lasso_finds_the_noise_under_strong_sparse_signals()
    {
        var random = new KeyedRandom(4);
        var x = Synthetic.Predictors(random, 150, 400);
        var means = Synthetic.Means(x, 1, 4, 15);
        var training = Synthetic.Training(x, means);
        double[] estimates = [.. Enumerable.Range(0, 200).Select(_ =>
            training.Fit(Synthetic.Add(means, Synthetic.Errors(random, 150, 1)), null,
                ErrorModel.Correlated).Noise[0].Sigma)];
        Assert.Equal(1, estimates.Average(), 4 / Math.Sqrt(2.0 * 145 * estimates.Length));
    }

    [Fact]
    public void Pairwise_correlations_that_contradict_each_other_are_repaired_with_a_warning()
    {
        // Each pair of tasks shares a third of the rows; the first two pairs agree, the third disagrees.
        var random = new KeyedRandom(5);
        var common = Synthetic.Normals(random, 300);
        double[][] responses = [.. Enumerable.Range(0, 3).Select(k => common.Select((value, i) =>
            i / 100 == k ? double.NaN : (k == 2 && i < 100 ? -value : value) + (0.1 * random.NextNormal())).ToArray())];
        var training = Synthetic.Training(Synthetic.Predictors(random, 300, 3), responses);
        var fitted = training.Fit(responses, null, ErrorModel.Correlated);
        var correlation = fitted.Problem.Correlation;
        Assert.Equal(0, SymmetricEigen.All(correlation).Values[^1], 1e-12);
        Assert.Equal([1, 0.5, 0.5, 0.5, 1, -0.5, 0.5, -0.5, 1], correlation.Values, (a, b) => Math.Abs(a - b) < 0.02);
        Assert.Contains("correlation-repaired", Codes(training, fitted));
    }

    [Theory]
    [InlineData(9, false)]
    [InlineData(10, true)]
    public void A_correlation_needs_ten_shared_rows(int shared, bool estimated)
    {
        var random = new KeyedRandom(6);
        var responses = Synthetic.Errors(random, 200, 2, 0.9);
        Array.Fill(responses[0], double.NaN, 100 + shared, 100 - shared);
        Array.Fill(responses[1], double.NaN, 0, 100);
        var problem = Synthetic.Training(Synthetic.Predictors(random, 200, 3), responses)
            .Fit(responses, null, ErrorModel.Correlated).Problem;
        Assert.Equal(estimated, problem.Correlation[0, 1] != 0);
    }

    [Fact]
    public void Each_threat_to_coverage_gets_its_warning_and_sound_data_get_none()
    {
        var random = new KeyedRandom(7);
        var x = Synthetic.Predictors(random, 1000, 2);
        var responses = Synthetic.Errors(random, 1000, 2, 0.5);
        string[] Told(
            double[][] y, double[] sigma = null, ErrorModel errors = ErrorModel.Correlated, int[] clusters = null)
        {
            var training = Synthetic.Training(x, y, clusters);
            return Codes(training, training.Fit(y, sigma, errors));
        }

        Assert.Empty(Told(responses));
        Assert.Empty(Told(responses, sigma: [1, 1]));
        Assert.Empty(Told(Synthetic.Errors(random, 1000, 2), errors: ErrorModel.Independent));
        Assert.Equal(["noise-understated"], Told(responses, sigma: [1, 0.7]));
        Assert.Equal(["errors-not-independent"], Told(responses, errors: ErrorModel.Independent));
        Assert.Equal(["noise-unequal"], Told([[.. responses[0].Select((e, i) => e * x[i, 0])]]));
        Assert.Equal(
            ["few-clusters"],
            Told(responses, errors: ErrorModel.Robust, clusters: [.. Enumerable.Range(0, 1000).Select(i => i % 49)]));
        Assert.Equal(["noise-few-dof"], Told([[.. responses[0].Select((e, i) => i < 32 ? e : double.NaN)]]));
        Assert.Empty(Told(responses, errors: ErrorModel.Robust));
        x = Matrix.Create(1000, 2, (i, j) => j == 0 ? x[i, j] : i < 3 ? 1 : 0);
        Assert.Equal(["few-clusters-for-predictor"], Told(responses, errors: ErrorModel.Robust));
    }

    private static string[] Codes(TrainingSet training, FittedResponses fitted) =>
        [.. new NoiseNotices(training, fitted).All().Select(notice => notice.Code)];
}
