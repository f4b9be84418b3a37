using System.Runtime.InteropServices;
using System.Text;

namespace MtlSi.Benchmarks;

/// <summary>Writes the files of a benchmark's folder: x.npy, y.csv, regions.csv and spec.yaml.</summary>
internal static class DataFiles
{
    private const int MostRowsAtOnce = 256;
    private const int MostValuesAtOnce = 32 << 20;
    private const byte NpyHeaderLength = 118;
    private const int Networks = 16;

    /// <summary>As float32, row by row. <paramref name="block"/> gives the values of some rows.</summary>
    public static void Predictors(string folder, int rows, int columns, Func<int[], Matrix> block)
    {
        using var file = File.Create(Path.Combine(folder, "x.npy"));
        var header = $"{{'descr': '<f4', 'fortran_order': False, 'shape': ({rows}, {columns}), }}";
        file.Write([0x93, .. "NUMPY"u8, 1, 0, NpyHeaderLength, 0]);
        file.Write(Encoding.ASCII.GetBytes(header.PadRight(NpyHeaderLength - 1) + "\n"));

        var rowsAtOnce = Math.Clamp(MostValuesAtOnce / columns, 1, MostRowsAtOnce);
        foreach (var some in Enumerable.Range(0, rows).Chunk(rowsAtOnce))
            file.Write(MemoryMarshal.AsBytes<float>(Array.ConvertAll(block(some).Values, value => (float)value)));
    }

    /// <summary>The tasks are y1, y2 and so on. With levels, a last column `group` takes them in turn.</summary>
    public static void Responses(string folder, Matrix responses, int levels = 0)
    {
        var header = string.Join(',', TaskNames(responses.Columns)) + (levels > 0 ? ",group" : "");
        string Line(int i) => Cells(responses.Row(i), ',') + (levels > 0 ? $",g{i % levels}" : "");
        var lines = Enumerable.Range(0, responses.Rows).Select(Line);
        File.WriteAllLines(Path.Combine(folder, "y.csv"), [header, .. lines]);
    }

    public static void Regions(string folder, int regions)
    {
        var lines = Enumerable.Range(0, regions).Select(r => $"r{r + 1},net{(r * Networks / regions) + 1}");
        File.WriteAllLines(Path.Combine(folder, "regions.csv"), ["name,network", .. lines]);
    }

    /// <summary>A spec that leaves all but <paramref name="settings"/> at its default.</summary>
    public static void Spec(
        string folder, int tasks, string settings = "", bool isConnectome = false, string? taskLine = null)
    {
        var connectome = isConnectome ? ", connectome: { regions: regions.csv, order: numpy-triu }" : "";
        File.WriteAllText(Path.Combine(folder, "spec.yaml"), $$"""
            version: 3
            data:
              x: { file: x.npy{{connectome}} }
              people: y.csv
            predictors: x
            tasks: {{taskLine ?? $"[{string.Join(", ", TaskNames(tasks))}]"}}
            {{settings}}
            """);
    }

    /// <summary>With six decimals.</summary>
    public static string Cells(ReadOnlySpan<double> values, char separator)
    {
        var line = new StringBuilder();
        foreach (var value in values)
            line.Append(double.IsNaN(value) ? null : (decimal?)Math.Round(value * 1e6) * 0.000001m).Append(separator);
        return line.ToString(0, line.Length - 1);
    }

    private static IEnumerable<string> TaskNames(int tasks) => Enumerable.Range(1, tasks).Select(task => $"y{task}");
}
