namespace MtlSi.Data;

/// <summary>Matches the labels of a matrix with the regions.</summary>
internal static class RegionLabels
{
    /// <summary>The position of each region among the labels; null where the labels name none of the regions.</summary>
    public static int[]? Align(string place, string[] labels, Regions regions)
    {
        if (labels.AsSpan().SequenceEqual(regions.Names))
            return [.. Enumerable.Range(0, labels.Length)];
        var index = new NameIndex(labels);
        var names = regions.OtherNames.Prepend(regions.Names)
            .MaxBy(choice => choice.Count(name => index.Find(name).Length > 0))!;
        var found = Array.ConvertAll(names, index.Find);
        if (found.All(positions => positions.Length == 0))
            return null;
        if (Array.FindIndex(found, positions => positions.Length != 1) is >= 0 and var region)
        {
            var name = names[region];
            throw new InputException(found[region].Length > 1
                ? $"{place}: the label '{name}' is there twice; give each region its own label"
                : $"{place}: no label is '{name}', a region of {regions.Origin}; the labels and the regions must be "
                    + $"the same names{Wording.DidYouMean(name, labels.Except(names))}");
        }

        var order = Array.ConvertAll(found, positions => positions[0]);
        return order.Distinct().Count() == order.Length ? order : throw new InputException(
            $"{place}: two regions of {regions.Origin} differ only in case and match one label; spell them alike");
    }

    public static Notice Unmatched(string source, Regions regions) => Notice.Warning(
        "labels-unmatched",
        $"No label in {source} is a name in {regions.Origin}, so the regions were taken to be in the same order. "
            + "Check that they are.");
}
