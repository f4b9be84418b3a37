using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

internal sealed record PairValue(string NetworkA, string NetworkB, double Value, string Tip)
{
    public bool IsMarked { get; init; }
}

/// <summary>A value for each pair of networks, coloured as a share of a limit, or else of the largest.</summary>
internal static class NetworkPanel
{
    public static Canvas Draw(string title, string remark, ConnectomeMap map, PairValue[] pairs, double? limit = null)
    {
        var names = Array.ConvertAll(ConnectomePanel.Networks(map), network => network.Key);
        var largest = limit ?? pairs.Max(pair => Math.Abs(pair.Value));
        var cells = new HeatCell?[names.Length, names.Length];
        foreach (var pair in pairs)
        {
            var a = Array.IndexOf(names, pair.NetworkA);
            var b = Array.IndexOf(names, pair.NetworkB);
            var share = Math.Clamp(pair.Value / largest, -1, 1);
            var colour = Colour.Diverging(double.IsFinite(share) ? share : 0);
            cells[Math.Max(a, b), Math.Min(a, b)] = new(colour, "", pair.Tip) { IsMarked = pair.IsMarked };
        }

        return HeatMap.Panel(
            title, remark, names, hasDiagonal: true, (row, column) => cells[row, column], isSmall: true);
    }
}
