using MtlSi.Pipeline.Running;

namespace MtlSi.Pipeline.Tests.Studies;

internal static class Simulations
{
    public const string Small = """
        version: 1
        study:
          replications: 6
          methods: [exact, mle, split(0.5), lasso, naive]
          design: { n: 120, p: 20, tasks: 4, global_sparsity: 0.8, task_sparsity: 0.5 }
        groups: { first: [1, 2], second: [3, 4] }
        noise: { sd: 1 }
        selection: { penalty: [1, 2, 3, 6] }
        report: { formats: [] }
        """;

    public static RunResult Run(params string[] sets)
    {
        using var scratch = new Scratch();
        return CompiledSpec.Load(scratch.Write("study.yaml", Small), sets).Run();
    }

    /// <summary>The rows of a results file in which no cell holds a comma.</summary>
    public static Row[] Table(this RunResult result, string name)
    {
        var lines = result.Text($"{name}.csv")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return [.. lines[1..].Select(line => new Row(lines[0].Split(',').Zip(line.Split(',')).ToDictionary()))];
    }

    public static Row Of(this Row[] rows, string method) => Assert.Single(rows, row => row.Cells["method"] == method);

    internal sealed record Row(Dictionary<string, string> Cells)
    {
        public double this[string column] => double.TryParse(Cells[column], out var value) ? value : double.NaN;
    }
}
