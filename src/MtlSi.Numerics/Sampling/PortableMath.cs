namespace MtlSi.Numerics.Sampling;

/// <summary>
/// Functions built from exactly rounded operations. The system's own may differ in the last bit from machine to
/// machine.
/// </summary>
internal static class PortableMath
{
    private const double LogTwo = 0.6931471805599453;
    private const double RootTwo = 1.4142135623730951;
    private const int HighestPower = 23;

    /// <summary>The natural logarithm of a positive normal number.</summary>
    public static double Log(double x)
    {
        var exponent = Math.ILogB(x);
        var mantissa = Math.ScaleB(x, -exponent);
        if (mantissa > RootTwo)
        {
            mantissa /= 2;
            exponent++;
        }

        // log m = 2 atanh((m - 1) / (m + 1)).
        var ratio = (mantissa - 1) / (mantissa + 1);
        var square = ratio * ratio;
        double series = 0;
        for (var odd = HighestPower; odd > 0; odd -= 2)
            series = (series * square) + (1.0 / odd);
        return (exponent * LogTwo) + (2 * ratio * series);
    }
}
