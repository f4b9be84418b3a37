using CsCheck;
using MathNet.Numerics.Integration;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace MtlSi.Statistics.Tests;

public class PivotTests
{
    [Fact]
    public void Both_tails_match_the_high_precision_table_to_a_millionth()
    {
        static double Number(string text) => double.Parse(text.Replace("inf", "Infinity"));
        var rows = File.ReadLines(Places.KnownCase("pivots.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal(26, rows.Count);
        foreach (var row in rows)
        {
            Piece[] region =
                [.. row[3].Split(' ').Select(piece => piece.Split(':'))
                    .Select(ends => new Piece(Number(ends[0]), Number(ends[1])))];
            var (below, above) = new Pivot(Number(row[0]), Number(row[1]), Number(row[2]), region)
                .LogTails(Number(row[4]));
            Assert.Equal(Math.Log(Number(row[5])), below, 1e-6);
            Assert.Equal(Math.Log(Number(row[6])), above, 1e-6);
        }
    }

    [Fact]
    public void The_pivot_equals_a_plain_integral_over_the_estimate_for_any_ratio_of_noise_to_spread() =>
        Gen.Select(Gen.Double[-2, 2], Gen.Double[-2, 1.3], Gen.Double[-2, 2], Gen.Double[0.01, 2], Gen.Double[-3, 3])
            .ForAll(100, sample =>
            {
                var (observed, logNoise, low, width, beta) = sample;
                var noise = Math.Pow(10, logNoise);
                Piece[] region = [new(low, low + width), new(low + width + 1, double.PositiveInfinity)];
                double Density(double x) =>
                    Gaussian.PDF(beta, 1, x) * region.Sum(p =>
                        Gaussian.CDF(p.Low, noise, x) - Gaussian.CDF(0, 1, (x - p.High) / noise));
                double under = SimpsonRule.IntegrateComposite(Density, -14, observed, 20_000),
                    over = SimpsonRule.IntegrateComposite(Density, observed, 14, 20_000);
                Assert.Equal(
                    under / (under + over), Math.Exp(new Pivot(observed, 1, noise, region).LogTails(beta).Below), 1e-7);
            });

    [Theory]
    [InlineData(3)]
    [InlineData(-30)]
    [InlineData(1e7)]
    public void With_no_truncation_the_interval_is_walds(double observed)
    {
        var interval = new Pivot(observed, 2, 0.7, [new(double.NegativeInfinity, double.PositiveInfinity)]).Infer(0.95);
        Assert.Equal(observed, interval.Estimate, 1e-6);
        Assert.Equal(observed - (2 * 1.959963985), interval.Lower, 1e-6);
        Assert.Equal(observed + (2 * 1.959963985), interval.Upper, 1e-6);
        var pValue = 2 * Gaussian.CDF(0, 2, -Math.Abs(observed));
        Assert.Equal(pValue, interval.PValue, 1e-8 * pValue);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.7)]
    [InlineData(30)]
    public void A_region_that_is_nearly_a_point_gives_the_interval_conditional_on_t(double noise)
    {
        // Given t, theta' is normal around (beta w^2 + t s^2) / (s^2 + w^2), with variance s^2 w^2 / (s^2 + w^2).
        var t = 2 + noise;
        var interval = new Pivot(2, 1, noise, [new(t - 1e-7, t + 1e-7)]).Infer(0.9);
        var (centre, half) = (((2 * (1 + (noise * noise))) - t) / (noise * noise),
            1.644853627 * Math.Sqrt(1 + (noise * noise)) / noise);
        Assert.Equal(centre - half, interval.Lower, 1e-4 * half);
        Assert.Equal(centre + half, interval.Upper, 1e-4 * half);
    }

    [Fact]
    public void Holm_and_bh_give_the_textbook_values()
    {
        double[] pValues = [0.04, 0.01, 0.03, 0.005, 0.6];
        Assert.Equal([0.09, 0.04, 0.09, 0.025, 0.6], Multiplicity.Holm(pValues), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal(
            [0.05, 0.025, 0.05, 0.025, 0.6], Multiplicity.BenjaminiHochberg(pValues),
            (a, b) => Math.Abs(a - b) < 1e-15);
    }
}
