namespace MtlSi.Numerics.Sampling;

/// <summary>
/// Marsaglia and Tsang's cover of exp(-x^2 / 2) by 256 layers of equal area.
/// Layer i spans Heights[i] to Heights[i + 1].
/// </summary>
internal static class Ziggurat
{
    public const int Layers = 256;
    public const double TailStart = 3.654152885361009;

    private const double HeightAtTail = 0.0012602859304985975;
    private const double Area = 0.004928673233974655;

    static Ziggurat()
    {
        // The lowest layer holds the tail, and counts as a rectangle of the same area.
        Widths[0] = Area / HeightAtTail;
        Widths[1] = TailStart;
        Heights[1] = HeightAtTail;
        Heights[Layers] = 1;
        for (var i = 2; i < Layers; i++)
        {
            Heights[i] = Heights[i - 1] + (Area / Widths[i - 1]);
            Widths[i] = Math.Sqrt(-2 * PortableMath.Log(Heights[i]));
        }
    }

    public static double[] Widths { get; } = new double[Layers + 1];

    public static double[] Heights { get; } = new double[Layers + 1];
}
