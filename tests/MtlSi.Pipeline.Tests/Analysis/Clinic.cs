namespace MtlSi.Pipeline.Tests;

/// <summary>
/// The known case with clusters, a kept treatment and three families, as cells that a test may change.
/// </summary>
internal sealed class Clinic : IDisposable
{
    public Scratch Folder { get; } = new();

    /// <summary>The header, and then the rows.</summary>
    public List<string[]> Lines { get; set; } =
        [.. File.ReadLines(Places.KnownCase("direct-clinic/clinic.csv")).Select(line => line.Split(','))];

    public void Dispose() => Folder.Dispose();

    public string[] Column(string name) => [.. Lines.Skip(1).Select(line => line[Array.IndexOf(Lines[0], name)])];

    public Clinic Change(string name, Func<string, int, string> change)
    {
        var column = Array.IndexOf(Lines[0], name);
        for (var row = 1; row < Lines.Count; row++)
            Lines[row][column] = change(Lines[row][column], row - 1);
        return this;
    }

    public string Write()
    {
        Folder.Write("clinic.csv", string.Join('\n', Lines.Select(line => string.Join(',', line))));
        return Folder.Write("spec.yaml", File.ReadAllText(Places.KnownCase("direct-clinic/spec.yaml")));
    }

    public Outcome Run(params string[] sets) =>
        Outcome.Of(
            Write(), ["report.formats=[]", "evaluate.cross_validation=false", "inference.contrasts=null", .. sets]);

    public string Mistake(params string[] sets) => Assert.Throws<InputException>(() => Run(sets)).Message;
}
