using CsCheck;
using MathNet.Numerics.Distributions;

namespace MtlSi.Numerics.Tests;

public class StudentTests
{
    [Fact]
    public void Tails_are_those_of_another_implementation() =>
        // Beside 0 the other loses t to rounding, so a closed form checks that stretch.
        Gen.Select(Gen.Double[0, 4], Gen.Double[-25, 25].Where(t => Math.Abs(t) > 0.01)).ForAll(500, sample =>
        {
            var freedom = Math.Pow(10, sample.Item1);
            var expected = StudentT.CDF(0, 1, freedom, -sample.Item2);
            Assert.Equal(1, new Student(freedom).Tail(sample.Item2) / expected, 1e-8);
        });

    [Theory]
    [InlineData(0)]
    [InlineData(2e-8)]
    [InlineData(0.3)]
    [InlineData(7)]
    [InlineData(1e100)]
    public void One_degree_of_freedom_is_Cauchy(double t) =>
        Assert.Equal(Math.Log(Math.Atan2(1, t) / Math.PI), new Student(1).LogTail(t), 1e-12);

    // Abramowitz and Stegun 26.7.4 is a finite sum. The tail is what it lacks of the infinite one.
    [Fact]
    public void Even_degrees_of_freedom_follow_their_power_series() =>
        Gen.Select(Gen.Int[20, 400], Gen.Double[0.5, 12]).ForAll(300, sample =>
        {
            var (half, t) = sample;
            var squaredCosine = 2 * half / ((2 * half) + (t * t));
            double term = 1, rest = 0;
            for (var k = 1; k <= half || term > 1e-18 * rest; k++)
            {
                term *= squaredCosine * ((2 * k) - 1) / (2 * k);
                rest += k >= half ? term : 0;
            }

            var expected = t / Math.Sqrt((2 * half) + (t * t)) * rest / 2;
            Assert.Equal(1, new Student(2 * half).Tail(t) / expected, 1e-11);
        });

    [Fact]
    public void A_tail_that_would_underflow_falls_at_the_rate_of_its_density()
    {
        // Far out, the slope of the log tail is that of the log density, to within 1 / t^2.
        const double Freedom = 5000, T = 80;
        var student = new Student(Freedom);
        Assert.InRange(student.LogTail(T), -2100, -2000);
        var slope = (student.LogTail(T + 0.001) - student.LogTail(T - 0.001)) / 0.002;
        Assert.Equal(1, slope / (-(Freedom + 1) * T / (Freedom + (T * T))), 1e-3);
    }

    [Theory]
    [InlineData(1, 12.7062047362)]
    [InlineData(10, 2.22813885199)]
    [InlineData(double.PositiveInfinity, 1.95996398454)]
    public void Quantiles_are_those_of_the_tables(double freedom, double quantile)
    {
        var student = new Student(freedom);
        Assert.Equal(quantile, student.UpperQuantile(0.025), 1e-9);
        Assert.Equal(Math.Log(0.95), student.LogInterval(-quantile, quantile), 1e-9);
        Assert.Equal(Math.Log(0.475), student.LogInterval(-quantile, 0), 1e-9);
    }
}
