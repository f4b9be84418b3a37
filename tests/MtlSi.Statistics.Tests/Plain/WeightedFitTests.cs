using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class WeightedFitTests
{
    [Theory]
    [InlineData("binomial")]
    [InlineData("poisson")]
    [InlineData("ordinal")]
    [InlineData("survival")]
    public void A_small_group_is_corrected_for_bias_alike_whatever_its_weight(string name)
    {
        const int Rows = 900;
        var (family, random) = (ResponseFamily.Named(name), new KeyedRandom(8));
        var group = Matrix.Create(Rows, 1, (i, _) => i < 25 ? 1 : 0);
        var eta = Array.ConvertAll(group.Values, inside => family.Baseline(0.5).Eta - (0.7 * inside));
        var response = family.StudyLaw(eta, 0.5, 0).Draw(Synthetic.Normals(random, Rows), random);

        double Correction(double weight)
        {
            var sample = new Sample(group, [], ["y"], [response.Values], Arrays.Indices(Rows))
            {
                Weights = Array.ConvertAll(group.Values, inside => inside > 0 ? weight : 1),
            };
            var task = new TaskRows("y", new AdjustedDesign(sample, Arrays.Indices(Rows)).WithRows, response);
            double Estimate(bool isCorrected) => new PlainFit(task, [0], isCorrected).InfluencesOn([0]).Estimates[0];
            return Estimate(true) - Estimate(false);
        }

        // Events that were added with no regard to the weight would make it fifty times as large.
        Assert.InRange(Correction(0.02) / Correction(1), 0.8, 1.25);
    }
}
