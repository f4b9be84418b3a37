using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Tests.Loading;

/// <summary>A folder of small files, and specs loaded from it.</summary>
internal sealed class LoadBench : IDisposable
{
    public Scratch Scratch { get; } = new();

    /// <summary>Spaces in <paramref name="rows"/> end its lines.</summary>
    public void File(string name, string rows) => Scratch.Write(name, rows.Replace(' ', '\n') + "\n");

    public void Npy(string name, string shape, double[] values) => Scratch.Write(name,
    [
        0x93, .. "NUMPY"u8, 1, 0, 118, 0,
        .. System.Text.Encoding.ASCII.GetBytes(
            $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}".PadRight(117) + "\n"),
        .. System.Runtime.InteropServices.MemoryMarshal.AsBytes(values.AsSpan()),
    ]);

    public int Version { get; init; } = 1;

    public LoadedSpec Spec(params string[] lines) =>
        SpecReader.Load(Scratch.Write("spec.yaml", string.Join('\n', [$"version: {Version}", .. lines])));

    public Dataset Load(params string[] lines)
    {
        var spec = Spec(lines);
        DataCheck.Run(spec);
        return Loader.Load(LoadSettings.Of(spec));
    }

    public string Refusal(params string[] lines) =>
        Assert.Throws<InputException>(() => Load(lines)).Message.Replace(
            Scratch.Folder + Path.DirectorySeparatorChar, "");

    public double[] Values(Dataset data)
    {
        var (source, values) =
            (data.Predictors.Open(Scratch.Folder), new double[data.Subjects.Length * data.PredictorNames.Length]);
        source.Read([.. Enumerable.Range(0, source.Rows)], 0, source.Columns, values);
        return values;
    }

    public void Dispose() => Scratch.Dispose();
}

internal static class DatasetNotices
{
    public static Notice Notice(this Dataset data, string code) =>
        Assert.Single(data.Notices, notice => notice.Code == code);
}
