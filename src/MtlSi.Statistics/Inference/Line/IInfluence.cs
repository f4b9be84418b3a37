namespace MtlSi.Statistics;

/// <summary>
/// How much a stretch of the line could matter, were all of it put on the wrong side of the region: its probability
/// over the region's.
/// </summary>
internal interface IInfluence
{
    /// <summary>At the worst of the true values that the interval spans.</summary>
    double OnInterval(Piece stretch);

    /// <summary>At a true value of zero.</summary>
    double OnPValue(Piece stretch);
}

/// <summary>Every stretch matters, so that the whole line is scanned at full resolution.</summary>
internal sealed class FullInfluence : IInfluence
{
    private static readonly FullInfluence Instance = new();

    /// <summary>The influence given any region.</summary>
    public static IInfluence Given(Piece[] _) => Instance;

    public double OnInterval(Piece stretch) => double.PositiveInfinity;

    public double OnPValue(Piece stretch) => double.PositiveInfinity;
}
