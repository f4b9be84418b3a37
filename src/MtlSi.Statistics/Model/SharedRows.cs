namespace MtlSi.Statistics;

internal static class SharedRows
{
    /// <summary>The positions, in each of two lists of subjects, of those who are in both.</summary>
    public static List<(int First, int Second)> Of(int[]? first, int[]? second)
    {
        List<(int, int)> shared = [];
        if (first is null || second is null || first.Length == 0)
            return shared;
        var position = new int[first.Max() + 1];
        for (var i = 0; i < first.Length; i++)
            position[first[i]] = i + 1;
        for (var i = 0; i < second.Length; i++)
        {
            if (second[i] < position.Length && position[second[i]] > 0)
                shared.Add((position[second[i]] - 1, i));
        }

        return shared;
    }
}
