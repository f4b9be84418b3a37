using System.IO.Compression;

namespace MtlSi.Data.Tests;

/// <summary>Files to read, and ways to read them whole.</summary>
internal sealed class Samples : IDisposable
{
    public static readonly Regions FourRegions = new(["A", "B", "C", "D"], null, "regions.csv");

    public Scratch Scratch { get; } = new();

    public static byte[] Fixture(string name) =>
        File.ReadAllBytes(Places.InRepository($"tests/MtlSi.Data.Tests/Fixtures/{name}"));

    public static byte[] Gzipped(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.Optimal))
            stream.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Npy(string shape, double[] values, string type = "<f8") =>
    [
        0x93, .. "NUMPY"u8, 1, 0, 118, 0,
        .. System.Text.Encoding.ASCII.GetBytes(
            $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({shape}), }}".PadRight(117) + "\n"),
        .. System.Runtime.InteropServices.MemoryMarshal.AsBytes(values.AsSpan()),
    ];

    public static double[][] Cells(Table table) =>
        [.. Enumerable.Range(0, table.Rows)
            .Select(row => Enumerable.Range(0, table.Names.Length).Select(j => table.Numbers.Cell(row, j)).ToArray())];

    public static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    public Table Text(string text, params string[] missing) =>
        Table("t.csv", System.Text.Encoding.UTF8.GetBytes(text), new() { Missing = missing });

    public Table Table(string name, byte[] bytes = null, ReadOptions options = null) =>
        TableReader.Open(new DataFile(Scratch.Write(name, bytes ?? Fixture(name)), name), options ?? new());

    public Source Open(
        string name, byte[] bytes = null, ConnectomeOptions connectome = null, ReadOptions read = null,
        string ids = null)
    {
        Scratch.Write(name, bytes ?? Fixture(name));
        return Source.Open(new SourceOptions("s", Scratch.Folder, read ?? new())
        {
            File = name,
            Connectome = connectome,
            IdsFile = ids is null ? null : Path.GetFileName(Scratch.Write("ids.txt", ids)),
        });
    }

    public Source OpenFiles(string pattern, ConnectomeOptions connectome = null) =>
        Source.Open(new SourceOptions("s", Scratch.Folder, new()) { Pattern = pattern, Connectome = connectome });

    public void Dispose() => Scratch.Dispose();
}
