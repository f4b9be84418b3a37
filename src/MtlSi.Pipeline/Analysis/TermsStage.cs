using MtlSi.Engine;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Caches the <see cref="WholeTerms"/>, which need the prepared rows and nothing of a method.</summary>
internal static class TermsStage
{
    private const int SinceVersion = 3;

    /// <summary>Earlier versions have the tests only with a spline or an interaction, which came with them.</summary>
    public static Input<WholeTerms?> Define(Specification spec, Func<Stage<Preprocessed>> preprocess)
    {
        var settings = new Settings(IsDue: Math.Max(spec.Version, spec.Inference.Method.Version) >= SinceVersion);
        var stage = settings.IsDue || BuildTermsStage.MayBuild(spec)
            ? Stage.Create("evaluate[terms]", 1, settings, preprocess(), Run)
            : null;
        return Input.Select(Input.Optional(stage), static result => result?.Terms);
    }

    private static Result Run(Settings settings, Preprocessed prepared, StageContext context)
    {
        var terms = prepared.Columns.Terms;
        var isDue = settings.IsDue || terms.Any(term => term.Built is not null);
        return new(isDue ? WholeTerms.Of(prepared.Data, terms.Among(prepared.Data.TermNames())) : null);
    }

    private sealed record Settings(bool IsDue);

    private sealed record Result(WholeTerms? Terms);
}
