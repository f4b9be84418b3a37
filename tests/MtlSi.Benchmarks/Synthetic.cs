using System.Runtime.InteropServices;
using System.Text;

namespace MtlSi.Benchmarks;

/// <summary>Writes the benchmarks' data.</summary>
internal static class Synthetic
{
    public const int Subjects = 5937, Regions = 418;

    private const int RowsAtOnce = 256;

    public static Matrix Noise(int rows, int columns, string name)
    {
        var matrix = Matrix.Zeros(rows, columns);
        Work.For(rows, i => new KeyedRandom(i, name).FillNormal(matrix.Row(i)));
        return matrix;
    }

    /// <summary>Each of the first <paramref name="signals"/> predictors matters to about five tasks in eight.</summary>
    public static double[] Effects(int signals, int task, double size)
    {
        var random = new KeyedRandom(task, "effects");
        return [.. Enumerable.Range(0, signals).Select(_ => random.NextInt(8) < 5 ? size * ((2 * random.NextInt(2)) - 1) : 0)];
    }

    /// <summary>
    /// A stand-in for the ABCD files: edges driven by 1,500 factors of falling strength, and scores that follow 75 of them.
    /// </summary>
    public static void Connectomes(string folder)
    {
        const int Factors = 1500, Edges = Regions * (Regions - 1) / 2;
        Matrix factors = Noise(Subjects, Factors, "factors"), patterns = Noise(Factors, Edges, "patterns");
        for (var f = 0; f < Factors; f++)
            Vectors.Scale(patterns.Row(f), 0.02 / Math.Pow(f + 1, 0.45));
        WriteArray(Path.Combine(folder, "edges.npy"), Subjects, Edges, rows =>
        {
            var block = Products.Multiply(factors.SelectRows(rows), patterns);
            Vectors.AddScaled(block.Values, 0.05, Noise(rows.Length, Edges, $"edges from {rows[0]}").Values);
            return block;
        });
        var signals = factors.SelectColumns([.. Enumerable.Range(0, 75).Select(f => 4 * f)]);
        WriteScores(folder, ["reading", "vocabulary", "matrix", "memory"], signals, 0.055);
    }

    public static void RegionTable(string folder, int regions) => File.WriteAllLines(
        Path.Combine(folder, "regions.csv"),
        ["name,network", .. Enumerable.Range(0, regions).Select(r => $"r{r + 1},net{(r * 16 / regions) + 1}")]);

    /// <summary>Independent predictors with 30 signals of six standard errors, and a spec that leaves all else at its default.</summary>
    public static void Regression(string folder, int rows, int predictors, int tasks, string settings)
    {
        var signals = Matrix.Zeros(rows, 30);
        WriteArray(Path.Combine(folder, "x.npy"), rows, predictors, some =>
        {
            var block = Noise(some.Length, predictors, $"x from {some[0]}");
            block.Read([.. Enumerable.Range(0, some.Length)], 0, signals.Columns, signals.Values.AsSpan(some[0] * signals.Columns));
            return block;
        });
        string[] names = [.. Enumerable.Range(1, tasks).Select(k => $"y{k}")];
        WriteScores(folder, names, signals, 6 / Math.Sqrt(rows));
        File.WriteAllText(
            Path.Combine(folder, "spec.yaml"),
            $"version: 1\ndata: {{ x: x.npy, y: scores.csv }}\ntasks: [{string.Join(", ", names)}]\n{settings}\n");
    }

    public static void WideTable(string folder, int rows, int columns)
    {
        using var file = new StreamWriter(Path.Combine(folder, "wide.csv"));
        file.WriteLine("y," + string.Join(',', Enumerable.Range(1, columns).Select(j => $"x{j}")));
        foreach (var some in Enumerable.Range(0, rows).Chunk(RowsAtOnce))
        {
            var block = Noise(some.Length, columns + 1, $"table from {some[0]}");
            foreach (var line in Work.Map(some.Length, i => Cells(block.Row(i), ',')))
                file.WriteLine(line);
        }

        File.WriteAllText(Path.Combine(folder, "spec.yaml"), "version: 1\ndata: wide.csv\ntasks: [y]\n");
    }

    public static void MatrixFiles(string folder, int subjects, int regions)
    {
        string[] names = [.. Enumerable.Range(1, regions).Select(r => $"r{r}")];
        Work.For(subjects, subject =>
        {
            var half = Noise(regions, regions, $"subject {subject}");
            var matrix = Matrix.Create(regions, regions, (i, j) => i == j ? 1 : Math.Tanh(0.3 * half[Math.Min(i, j), Math.Max(i, j)]));
            File.WriteAllLines(
                Path.Combine(folder, $"sub-{subject:D5}.tsv"),
                ["Node\t" + string.Join('\t', names), .. names.Select((name, i) => $"{name}\t{Cells(matrix.Row(i), '\t')}")]);
        });
        File.WriteAllLines(
            Path.Combine(folder, "scores.csv"), ["id,y", .. Enumerable.Range(0, subjects).Select(s => $"sub-{s:D5},{s % 17}")]);
        RegionTable(folder, regions);
        File.WriteAllText(Path.Combine(folder, "spec.yaml"), """
            version: 1
            data:
              scans: { files: "{id}.tsv", connectome: { regions: regions.csv } }
              people: { file: scores.csv, id: id }
            tasks: [y]
            """);
    }

    private static string Cells(ReadOnlySpan<double> values, char separator)
    {
        var line = new StringBuilder();
        foreach (var value in values)
            line.Append((decimal)Math.Round(value * 1e6) * 0.000001m).Append(separator);
        return line.ToString(0, line.Length - 1);
    }

    // The errors of two tasks correlate 0.4.
    private static void WriteScores(string folder, string[] tasks, Matrix signals, double size)
    {
        var errors = Noise(signals.Rows, tasks.Length + 1, "errors");
        double[][] means = [.. tasks.Select((_, k) => Products.Multiply(signals, Effects(signals.Columns, k, size)))];
        var scores = Matrix.Create(
            signals.Rows, tasks.Length, (i, k) => means[k][i] + (Math.Sqrt(0.4) * errors[i, 0]) + (Math.Sqrt(0.6) * errors[i, k + 1]));
        File.WriteAllLines(
            Path.Combine(folder, "scores.csv"),
            [string.Join(',', tasks), .. Enumerable.Range(0, scores.Rows).Select(i => Cells(scores.Row(i), ','))]);
    }

    private static void WriteArray(string path, int rows, int columns, Func<int[], Matrix> block)
    {
        using var file = File.Create(path);
        file.Write([0x93, .. "NUMPY"u8, 1, 0, 118, 0]);
        file.Write(
            Encoding.ASCII.GetBytes($"{{'descr': '<f4', 'fortran_order': False, 'shape': ({rows}, {columns}), }}".PadRight(117) + "\n"));
        foreach (var some in Enumerable.Range(0, rows).Chunk(Math.Clamp((32 << 20) / columns, 1, RowsAtOnce)))
            file.Write(MemoryMarshal.AsBytes<float>(Array.ConvertAll(block(some).Values, value => (float)value)));
    }
}
