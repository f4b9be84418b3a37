using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>The tree of the results.json of a study or a calibration.</summary>
internal static class StudyDocument
{
    public static Fields Of(StudyResults results, Fields tables)
    {
        var settings = results.Settings;
        var document = CommonFields.Start(
            settings.IsCalibration ? "calibration" : "study", results.Title, results.Notices);
        document["settings"] = new Fields
        {
            ["seed"] = settings.Fit.Seed,
            ["level"] = settings.Level,
            ["target"] = Words.Of(settings.Fit.Inference.Kind),
            ["v"] = settings.Fit.Selection.V,
            ["replications"] = settings.Replications,
            ["tuned_in_each_replication"] = settings.TunedInEachReplication,
            ["noise_estimated"] = settings.Fit.Noise.Sd is null,
        };
        document["design"] = Array.ConvertAll(
            settings.Design, entry => new Fields { ["key"] = entry.Key, ["value"] = entry.Value });
        document["swept_keys"] = results.SweptKeys;
        foreach (var (name, table) in tables)
            document.Add(name, table);
        document["provenance"] = CommonFields.Provenance(results.Provenance);
        return document;
    }
}
