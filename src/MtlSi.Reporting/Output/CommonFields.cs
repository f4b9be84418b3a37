using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>The parts of results.json that analyses and studies share.</summary>
internal static class CommonFields
{
    public static Fields Start(string kind, string title, Notice[] notices) => new()
    {
        ["format_version"] = JsonFile.FormatVersion,
        ["kind"] = kind,
        ["title"] = title,
        ["warnings"] = Notices(notices, Severity.Warning),
        ["notes"] = Notices(notices, Severity.Note),
    };

    public static Fields Provenance(Provenance provenance) => new()
    {
        ["version"] = provenance.Version,
        ["libraries"] = Array.ConvertAll(
            provenance.Libraries, library => new Fields { ["name"] = library.Name, ["version"] = library.Version }),
        ["inputs"] =
            Array.ConvertAll(provenance.Inputs, input => new Fields { ["file"] = input.File, ["hash"] = input.Hash }),
        ["stages"] =
            Array.ConvertAll(provenance.Stages, stage => new Fields { ["name"] = stage.Name, ["needs"] = stage.Needs }),
        ["spec"] = provenance.ResolvedSpec,
    };

    private static Fields[] Notices(Notice[] notices, Severity severity) =>
        [.. notices.Where(notice => notice.Severity == severity)
            .Select(n => new Fields { ["code"] = n.Code, ["message"] = n.Message })];
}
