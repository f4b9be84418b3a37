using MtlSi.Engine;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Caches the <see cref="WholeTerms"/>, which need the prepared rows and nothing of a method.</summary>
internal static class TermsStage
{
    private const int SinceVersion = 3;

    public static bool IsDue(FitSettings fit) => Math.Max(fit.Version, fit.Inference.Method.Version) >= SinceVersion;

    public static Stage<WholeTerms> Define(Stage<Preprocessed> preprocess) =>
        Stage.Create("evaluate[terms]", 1, new NoSettings(), preprocess, Run);

    private static WholeTerms Run(NoSettings none, Preprocessed prepared, StageContext context)
    {
        var data = prepared.Data;
        return WholeTerms.Of(data, [.. data.Rows!.Terms, .. prepared.Columns.KeptTerms(first: data.Names.Length)]);
    }
}
