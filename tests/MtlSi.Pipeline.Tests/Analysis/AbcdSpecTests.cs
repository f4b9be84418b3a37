using System.Runtime.InteropServices;
using System.Text;
using MtlSi.Numerics;

namespace MtlSi.Pipeline.Tests;

public class AbcdSpecTests
{
    private const int Subjects = 300, Regions = 10, Edges = 45;

    [Theory]
    [InlineData("exact", "preprocess.pca=12")]
    [InlineData("mle", "preprocess.pca=12", "inference.method=mle", "noise.errors=independent")]
    public void The_papers_analysis_finds_an_edge_planted_in_a_small_stand_in(string main, params string[] sets)
    {
        using var scratch = new Scratch();
        var (random, edges) = (new KeyedRandom(0, "abcd"), Matrix.Zeros(Subjects, Edges));
        random.FillNormal(edges.Values);
        for (var i = 0; i < Subjects; i++)
            edges[i, 2] *= 3;
        var header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({Subjects}, {Edges}), }}".PadRight(117) +
            "\n";
        scratch.Write(
            "abcd/edges.npy",
            [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header),
                .. MemoryMarshal.AsBytes<double>(edges.Values)]);
        scratch.Write(
            "abcd/regions.csv",
            "name,network\n" + string.Concat(Enumerable.Range(1, Regions).Select(r => $"r{r},n{r % 2}\n")));
        scratch.Write("abcd/scores.csv",
            "reading,vocabulary,matrix,memory\n" + string.Concat(Enumerable.Range(0, Subjects).Select(i =>
            string.Join(',', Enumerable.Range(0, 4).Select(_ => edges[i, 2] + random.NextNormal())) + "\n")));
        File.Copy(Places.InRepository("specs/abcd.yaml"), scratch["abcd.yaml"]);

        var outcome = Outcome.Of(scratch["abcd.yaml"], sets);

        Assert.Equal(
            new[] { main, "mle", "split(0.67)", "split(0.5)", "grouped" }.Distinct(), outcome.Coefficients.Select(
                row => row["method"]).Distinct());
        var strongest = outcome.Table("edges.csv").GroupBy(row => row["task"])
            .Select(map => map.MaxBy(row => row.Number("estimate")));
        Assert.Equal(Enumerable.Repeat("r1 r4", 4), strongest.Select(row => $"{row["region_a"]} {row["region_b"]}"));
    }
}
