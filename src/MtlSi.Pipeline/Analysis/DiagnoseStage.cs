using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Caches the <see cref="Diagnosis"/> of the main method.</summary>
internal static class DiagnoseStage
{
    public static Stage<Diagnosis> Define(Specification spec, Input<SplitData> data, Stage<Findings> infer)
    {
        var inference = spec.Inference.OfCoefficients(spec.Inference.Method) with { Contrasts = [] };
        var plan = new FitSettings { Noise = spec.Noise, Inference = inference };
        return Stage.Create("evaluate[rows]", 1, new Settings(plan, spec.Preprocess.Scale), data, infer, Run);
    }

    private static Diagnosis Run(Settings settings, SplitData input, Findings findings, StageContext context)
    {
        var (data, split, components) = input;
        Sample SampleOf(Dataset source) => SplitData.InputsOf(source, split, context.SpecFolder);

        // A product with a rare level is nearly all zero, which is no mistake, and a spline hides one.
        var sample = SampleOf(data);
        var read = data.Unbuilt is { } unbuilt ? SampleOf(unbuilt) : sample;
        var coefficients = Multiplicity.Adjust(findings.Coefficients, settings.Fit.Inference.Adjust);
        var analysed = components?.InPlaceOfColumns(sample) ?? sample;
        var searched = components?.InPlaceOfColumns(read) ?? read;
        var diagnosis = Diagnosis.Of(analysed, split, data.Subjects, coefficients, settings.Fit, searched);
        if (components is null)
            return diagnosis;

        // An extreme cell of a column shows in a component too, but only the column can be mended.
        Notice[] ofColumns =
            [.. PcaInputs.Notices(sample, split.Train, data.Subjects, analysed.Names.Length, settings.IsScaled)];
        var others = diagnosis.Notices.ExceptBy(ofColumns.Select(notice => notice.Code), notice => notice.Code);
        return diagnosis with { Notices = [.. ofColumns, .. others] };
    }

    private sealed record Settings(FitSettings Fit, bool IsScaled);
}
