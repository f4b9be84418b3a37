using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>
/// Checks the predictors that contrasts name, as far as headers can. Only the rows can confirm an indicator's level,
/// and only the PCA the count that a share of variance comes to, so inference checks the names again.
/// </summary>
internal static class ContrastCheck
{
    public static void Run(Specification spec, Cohort cohort, Mistakes mistakes)
    {
        foreach (var contrast in spec.Inference.Contrasts)
        {
            foreach (var name in contrast.Terms.Select(term => term.Predictor).Distinct())
            {
                if (WhatIsWrong(name, spec.Preprocess, cohort) is { } message)
                    mistakes.Add($"inference.contrasts.{contrast.Name}", message, name);
            }
        }
    }

    private static string? WhatIsWrong(string name, PreprocessSpec preprocess, Cohort cohort)
    {
        var hasPca = preprocess.HasPca;
        var isPredictor = hasPca
            ? IsComponent(name.Trim(), preprocess.PcaCount)
            : cohort.Predictors.Any(term => Begins(name, term));
        var isBuilt = cohort.Recipes
            .Where(recipe => recipe.Role == TermRole.Kept || (recipe.Role == TermRole.Predictor && !hasPca))
            .Any(recipe => Begins(name, new(recipe.Parts[0].Name, null)));
        if (isPredictor || isBuilt || cohort.Covariates.Any(term => term.IsKept && Begins(name, term)))
            return null;
        if (Array.Find(cohort.Covariates, term => Begins(name, term)).Name is { } covariate)
            return $"'{covariate}' is a covariate, which gets no interval; move it from 'covariates' to 'keep'";
        if (!hasPca)
        {
            var known = cohort.Predictors.Concat(cohort.Covariates.Where(term => term.IsKept))
                .Select(term => term.Name);
            return $"unknown predictor '{name}'{Wording.DidYouMean(name, known)}";
        }

        var rest = preprocess.PcaCount is { } count ? $" to PC{count}" : ", PC2 and so on";
        return $"unknown predictor '{name}'; after the PCA they are PC1{rest}";
    }

    private static bool IsComponent(string name, int? count) =>
        name.StartsWith("PC", StringComparison.OrdinalIgnoreCase)
        && int.TryParse(name.AsSpan(2), out var number)
        && number >= 1
        && !(number > count);

    // An indicator's name starts with its column's, and goes on with a level.
    private static bool Begins(string name, Chosen term)
    {
        bool IsStart(string? known) => known is not null
            && name.StartsWith(known, StringComparison.OrdinalIgnoreCase)
            && (name.Length == known.Length || !char.IsLetterOrDigit(name[known.Length]));
        return IsStart(term.Name) || IsStart(term.Column?.QualifiedName);
    }
}
