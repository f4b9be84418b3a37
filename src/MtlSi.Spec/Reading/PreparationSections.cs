using System.Globalization;

namespace MtlSi.Spec;

/// <summary>Binds <c>split</c> and <c>preprocess</c>.</summary>
internal static class PreparationSections
{
    public static SplitSpec Split(Entry split, MistakeList mistakes)
    {
        if (split.Kind == EntryKind.Scalar)
            return new SplitSpec { Train = 1, Validation = 0, Test = 0 };
        var spec = new SplitSpec { GroupBy = split["group_by"]?.Text, Column = split["column"]?.Text };
        var (train, validation, test) = (split["train"]?.Number, split["validation"]?.Number, split["test"]?.Number);
        if ((train ?? validation ?? test) is null || !split.IsSound)
            return spec;
        if (spec.Column is not null)
        {
            mistakes.Reject(split["column"]!, "give a 'column' or shares, but not both");
            return spec;
        }

        // Shares left out divide what train leaves; without train they keep their defaults, and train takes the rest.
        var unstated = (validation is null ? 1 : 0) + (test is null ? 1 : 0);
        var each = train is null
            ? spec.Test
            : Math.Max(0, Math.Round((1 - train.Value - (validation ?? 0) - (test ?? 0)) / Math.Max(1, unstated), 12));
        spec = spec with { Validation = validation ?? each, Test = test ?? each };
        spec = spec with { Train = train ?? Math.Round(1 - spec.Validation - spec.Test, 12) };
        var sum = Math.Round(spec.Train + spec.Validation + spec.Test, 9);
        if (sum != 1)
            mistakes.Reject(split, $"the shares of the split add up to {Words.Of(sum)}; they must add up to 1");
        else if (spec.Train <= 0)
            mistakes.Reject(split, "the validation and test shares leave no rows to train on");
        return spec;
    }

    public static PreprocessSpec Preprocess(Entry section, MistakeList mistakes)
    {
        var pca = section["pca"];
        var percent = pca?.Text.Trim() is [.. var digits, '%'] ? double.Parse(digits, CultureInfo.InvariantCulture) : (double?)null;
        var share = percent is { } value ? Math.Round(value / 100, 14) : pca?.Number < 1 ? pca.Number : null;
        if (share is <= 0 or > 1)
            mistakes.Reject(pca!, $"a share of variance must be above 0% and at most 100%, not {pca!.Text}");
        else if (pca?.Number == 1 && pca.Text.Contains('.'))
            mistakes.Reject(pca, "write 1 for one component, or 100% for all the variance");
        return new PreprocessSpec
        {
            PcaCount = pca?.Number >= 1 ? pca.Whole() : null,
            PcaShare = share,
            Scale = section["scale"]?.Truth ?? false,
            Incomplete = section["incomplete"].Choice<IncompleteSetting>() ?? default,
        };
    }
}
