namespace MtlSi.Numerics.Tests;

// The tables were computed with mpmath at 400 digits.
public class NormalTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData(-10000.0, 0.0, -50000010.12927891)]
    [InlineData(-37.3, 8.205494844930773e-305, -700.1836493302922)]
    [InlineData(-20.7, 1.7318518790197378e-95, -218.1963925481476)]
    [InlineData(-16.01, 5.44049092737468e-58, -131.85606609285585)]
    [InlineData(-15.97, 1.0339294841311978e-57, -131.2139837240651)]
    [InlineData(-8.3, 5.205569744890254e-17, -37.49421742374825)]
    [InlineData(-3.06, 0.0011066849574092466, -6.806386257078992)]
    [InlineData(-0.9, 0.18406012534675947, -1.6924928065613383)]
    [InlineData(-0.0624, 0.4751221474807816, -0.7441833554144371)]
    [InlineData(0, 0.5, -0.6931471805599453)]
    [InlineData(1e-09, 0.5000000003989423, -0.6931471797620608)]
    [InlineData(0.7, 0.758036347776927, -0.2770239422771313)]
    [InlineData(2.2, 0.9860965524865014, -0.014001005759384578)]
    [InlineData(8.3, 1.0, -5.205569744890254e-17)]
    [InlineData(30.1, 1.0, -2.4226672179857586e-199)]
    public void The_distribution_function_is_accurate_in_both_tails(double z, double cdf, double logCdf)
    {
        Assert.Equal(cdf, Normal.Cdf(z), 2e-15 * cdf);
        Assert.Equal(logCdf, Normal.LogCdf(z), -2e-15 * logCdf);
    }

    [Theory]
    [InlineData(-1e-12, 2e-12, -27.45134736046511)]
    [InlineData(-0.12, 0.12, -2.3484525858988325)]
    [InlineData(-0.01, 0.25, -2.275985207745989)]
    [InlineData(0, 0.26, -2.2772281820571214)]
    [InlineData(0.9, 1.14, -2.8661616557329834)]
    [InlineData(1, 1.25, -2.937359969556651)]
    [InlineData(5, 5.0000000001, -36.44478938065476)]
    [InlineData(8, 9, -35.01361859343715)]
    [InlineData(40, 40.006, -806.1525411371139)]
    [InlineData(40, 40.007, -806.0175267290808)]
    [InlineData(300, 1000, -45006.62273211866)]
    [InlineData(-9, 8.5, -9.592393662798702e-18)]
    [InlineData(-2, 0.5, -0.4024013123385751)]
    public void Narrow_and_far_intervals_are_accurate(double low, double high, double expected)
    {
        Assert.Equal(expected, Normal.LogInterval(low, high), -3e-15 * expected);
        Assert.Equal(expected, Normal.LogInterval(-high, -low), -3e-15 * expected);
    }

    [Fact]
    public void Every_cell_of_the_table_agrees_with_another_implementation()
    {
        for (var z = -18.0; z < 6; z += 0.013)
            Assert.Equal(1, Normal.Cdf(z) / MathNet.Numerics.Distributions.Normal.CDF(0, 1, z), 1e-9);
    }

    [Fact]
    public void Infinite_arguments_give_the_limits()
    {
        Assert.Equal(
            [0, 1, -Infinity, 0],
            new[] { Normal.Cdf(-Infinity), Normal.Cdf(Infinity), Normal.LogCdf(-Infinity), Normal.LogCdf(Infinity) });
        Assert.Equal(0, Normal.LogInterval(-Infinity, Infinity));
        Assert.Equal(-Infinity, Normal.LogInterval(2, 2));
        Assert.Equal(Normal.LogCdf(-50), Normal.LogInterval(50, Infinity));
        Assert.Equal(Normal.LogCdf(1), Normal.LogInterval(-Infinity, 1), 1e-16);
        Assert.Equal([-Infinity, 0, Infinity], new[] { Normal.Quantile(0), Normal.Quantile(0.5), Normal.Quantile(1) });
    }

    [Fact]
    public void Quantiles_invert_the_distribution_function()
    {
        Assert.Equal(1.959963984540054, Normal.Quantile(0.975), 2e-15);
        for (var z = -37.0; z < 2; z += 0.37)
            Assert.Equal(z, Normal.Quantile(Normal.Cdf(z)), 3e-14);
    }
}
