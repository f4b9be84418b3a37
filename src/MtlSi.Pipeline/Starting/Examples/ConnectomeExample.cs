using System.Text;
using MtlSi.Numerics;

namespace MtlSi.Pipeline.Starting.Examples;

/// <summary>
/// The tutorial's connectomes: a correlation matrix for each simulated subject. Subjects differ in how strongly each
/// pair of networks is connected, and two of those strengths move their scores.
/// </summary>
internal static class ConnectomeExample
{
    private const int Subjects = 300;
    private const int RegionsInNetwork = 6;
    private const int Default = 0;
    private const int Control = 1;
    private const int Attention = 2;

    private static readonly string[] Networks = ["Default", "Control", "Attention", "Visual", "Motor"];
    private static readonly string[] Sites = ["A", "B", "C"];

    private static readonly string[] Regions =
        [.. Networks.SelectMany(
            _ => Enumerable.Range(1, RegionsInNetwork), (network, number) => $"{network}_{number}")];

    public static Dictionary<string, string> Files()
    {
        var files = new Dictionary<string, string>();
        var people = new StringBuilder("participant_id\tsite\tage\tmotion\treading\tmemory\tspeed\n");
        for (var number = 1; number <= Subjects; number++)
        {
            var id = $"sub-{number:000}";
            var random = new KeyedRandom(0, "example", "connectomes", id);
            var strengths = Symmetric(Networks.Length, (_, _) => random.NextNormal());
            var motion = 0.05 + (0.25 * random.NextUniform());
            people.AppendJoin('\t', Person(id, strengths, motion, random)).Append('\n');
            files[$"scans/{id}_relmat.tsv"] = Scan(strengths, motion, random);
        }

        files["participants.tsv"] = people.ToString();
        var regions = Regions.Select((name, region) => $"{name},{Networks[region / RegionsInNetwork]}\n");
        files["regions.csv"] = "name,network\n" + string.Concat(regions);
        return files;
    }

    private static string[] Person(string id, double[,] strengths, double motion, KeyedRandom random)
    {
        var site = random.NextInt(Sites.Length);
        var age = 8 + (10 * random.NextUniform());
        var ability = random.NextNormal();
        string Score(double effect) =>
            $"{90 + site + age - (20 * motion) + effect + (4 * ability) + (7 * random.NextNormal()):0}";

        var within = strengths[Default, Default];
        var between = strengths[Control, Attention];
        string[] scores = [Score(4 * within), Score(3 * (within - between)), Score(0)];
        return [id, Sites[site], $"{age:0.0}", $"{motion:0.000}", .. scores];
    }

    private static string Scan(double[,] strengths, double motion, KeyedRandom random)
    {
        var matrix = Symmetric(Regions.Length, (a, b) =>
        {
            var first = a / RegionsInNetwork;
            var second = b / RegionsInNetwork;
            var usual = first == second ? 0.5 : 0.05;

            // Each pair of networks varies by its own amount, so that the components do not mix them.
            var spread = 0.2 * Math.Pow(0.8, first + second) * (first == second ? 1 : 0.8);
            var z = usual + (spread * strengths[first, second]) + (0.3 * motion) + (0.1 * random.NextNormal());
            return a == b ? 1 : Math.Tanh(z);
        });
        var text = new StringBuilder("Node\t").AppendJoin('\t', Regions).Append('\n');
        foreach (var (a, name) in Regions.Index())
            text.Append($"{name}\t").AppendJoin('\t', Regions.Select((_, b) => $"{matrix[a, b]:0.0000}")).Append('\n');
        return text.ToString();
    }

    private static double[,] Symmetric(int size, Func<int, int, double> cell)
    {
        var matrix = new double[size, size];
        for (var a = 0; a < size; a++)
        {
            for (var b = a; b < size; b++)
                matrix[a, b] = matrix[b, a] = cell(a, b);
        }

        return matrix;
    }
}
