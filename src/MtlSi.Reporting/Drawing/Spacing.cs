namespace MtlSi.Reporting.Drawing;

internal static class Spacing
{
    /// <summary>Moves ascending centres until each has its height to itself, between 0 and the size.</summary>
    public static double[] Apart(double[] centres, double height, double size)
    {
        var places = (double[])centres.Clone();
        for (var i = 0; i < places.Length; i++)
            places[i] = Math.Max(places[i], i == 0 ? height / 2 : places[i - 1] + height);
        for (var i = places.Length - 1; i >= 0; i--)
            places[i] = Math.Min(places[i], i == places.Length - 1 ? size - height / 2 : places[i + 1] - height);
        return places;
    }
}
