using System.Globalization;

namespace MtlSi.Spec;

/// <summary>Binds <c>split</c> and <c>preprocess</c>.</summary>
internal static class PreparationSections
{
    public static SplitSettings Split(Entry? section, SplitSettings defaults, MistakeList mistakes)
    {
        if (section is null)
            return defaults;
        if (section.Kind == EntryKind.Scalar)
            return SplitSettings.None;
        var split = defaults with { GroupBy = section["group_by"]?.Text, Column = section["column"]?.Text };
        var train = section["train"]?.Number;
        var validation = section["validation"]?.Number;
        var test = section["test"]?.Number;
        if ((train ?? validation ?? test) is null || !section.IsSound)
            return split;
        if (split.Column is not null)
        {
            mistakes.Reject(section["column"]!, "give a 'column' or shares, but not both");
            return split;
        }

        // Shares left out divide what train leaves; without train they keep their defaults, and train takes the rest.
        var unstated = (validation is null ? 1 : 0) + (test is null ? 1 : 0);
        var left = 1 - train - (validation ?? 0) - (test ?? 0);
        var each = left is null ? split.Test : Math.Max(0, Math.Round(left.Value / Math.Max(1, unstated), 12));
        split = split with { Validation = validation ?? each, Test = test ?? each };
        split = split with { Train = train ?? Math.Round(1 - split.Validation - split.Test, 12) };
        var sum = Math.Round(split.Train + split.Validation + split.Test, 9);
        if (sum != 1)
            mistakes.Reject(section, $"the shares of the split add up to {Words.Of(sum)}; they must add up to 1");
        else if (split.Train <= 0)
            mistakes.Reject(section, "the validation and test shares leave no rows to train on");
        return split;
    }

    public static PreprocessSpec Preprocess(Entry section, MistakeList mistakes)
    {
        var pca = section["pca"];
        var share = pca?.Number < 1 ? pca.Number : null;
        if (pca?.Text.Trim() is [.. var percent, '%'])
            share = Math.Round(double.Parse(percent, CultureInfo.InvariantCulture) / 100, 14);
        if (share is <= 0 or > 1)
            mistakes.Reject(pca!, $"a share of variance must be above 0% and at most 100%, not {pca!.Text}");
        else if (pca?.Number == 1 && pca.Text.Contains('.'))
            mistakes.Reject(pca, "write 1 for one component, or 100% for all the variance");
        return SettingsMap.Read(section, new PreprocessSpec()) with
        {
            PcaCount = pca?.Number >= 1 ? pca.Whole() : null,
            PcaShare = share,
            PcaIsAuto = pca?.Text == "auto",
        };
    }
}
