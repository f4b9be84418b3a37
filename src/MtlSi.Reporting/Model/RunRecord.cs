using MtlSi.Reporting.Figures;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>The last section of every report: versions, inputs and stages.</summary>
internal static class RunRecord
{
    public static Section Of(Provenance provenance)
    {
        var libraries = provenance.Libraries.Select(library => $"{library.Name} {library.Version}");
        var inputs = provenance.Inputs.Length == 0 ? null : new Table(
            "inputs", "Input files", "A file with the same hash has the same content.",
            [new("File", ColumnKind.Text), new("Hash", ColumnKind.Code)],
            Array.ConvertAll(provenance.Inputs, input => new Row([new(input.File), new(input.Hash)])));
        var text = "Made by MtlSi "
            + $"{provenance.Version}{(provenance.Libraries.Length > 0 ? $" with {Wording.List(libraries, 50)}" : "")}.";
        return Section.Of("record", "Provenance", text, inputs, StageFigure.Of(provenance.Stages));
    }
}
