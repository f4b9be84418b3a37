namespace MtlSi.Benchmarks;

/// <summary>Writes the inputs of the loading benchmarks.</summary>
internal static class TextFiles
{
    private const int RowsAtOnce = 256;

    public static void WideTable(string folder, int rows, int columns)
    {
        using var file = new StreamWriter(Path.Combine(folder, "wide.csv"));
        file.WriteLine("y," + string.Join(',', Enumerable.Range(1, columns).Select(j => $"x{j}")));
        foreach (var some in Enumerable.Range(0, rows).Chunk(RowsAtOnce))
        {
            var block = Draws.Noise(some.Length, columns + 1, $"table from {some[0]}");
            foreach (var line in Work.Map(some.Length, i => DataFiles.Cells(block.Row(i), ',')))
                file.WriteLine(line);
        }

        File.WriteAllText(Path.Combine(folder, "spec.yaml"), "version: 2\ndata: wide.csv\ntasks: [y]\n");
    }

    public static void Matrices(string folder, int subjects, int regions)
    {
        Work.For(subjects, subject => WriteMatrix(folder, subject, regions));
        var scores = Enumerable.Range(0, subjects).Select(subject => $"sub-{subject:D5},{subject % 17}");
        File.WriteAllLines(Path.Combine(folder, "scores.csv"), ["id,y", .. scores]);
        DataFiles.Regions(folder, regions);
        File.WriteAllText(Path.Combine(folder, "spec.yaml"), """
            version: 2
            data:
              scans: { files: "{id}.tsv", connectome: { regions: regions.csv } }
              people: { file: scores.csv, id: id }
            tasks: [y]
            """);
    }

    private static void WriteMatrix(string folder, int subject, int regions)
    {
        var half = Draws.Noise(regions, regions, $"subject {subject}");
        double Correlation(int i, int j) => i == j ? 1 : Math.Tanh(0.3 * half[Math.Min(i, j), Math.Max(i, j)]);
        var matrix = Matrix.Create(regions, regions, Correlation);

        string[] names = [.. Enumerable.Range(1, regions).Select(r => $"r{r}")];
        var lines = names.Select((name, i) => $"{name}\t{DataFiles.Cells(matrix.Row(i), '\t')}");
        var header = "Node\t" + string.Join('\t', names);
        File.WriteAllLines(Path.Combine(folder, $"sub-{subject:D5}.tsv"), [header, .. lines]);
    }
}
