using System.Text;
using MtlSi.Numerics;

namespace MtlSi.Pipeline.Starting.Examples;

/// <summary>The tutorial's table: three test scores of simulated children, and what may predict them.</summary>
internal static class TableExample
{
    private const int Children = 500;
    private const int AgeInYears = 10;
    private const double NoiseSd = 7;
    private const double OneMissingIn = 25;

    private static readonly string[] Schools = ["North", "South", "East", "West"];
    private static readonly string[] Scores = ["reading", "maths", "memory"];

    /// <summary>Effects are points of each score for one unit of the predictor.</summary>
    private static readonly (string Name, double Mean, double Sd, double[] Effects)[] Predictors =
    [
        ("sleep_hours", 9, 1, [2, 2, 3]),
        ("screen_hours", 3, 0.8, [-2, -2, 0]),
        ("reading_hours", 4, 1, [3, 0, 0]),
        ("sport_hours", 5, 1.2, [0, 0, 0]),
        ("music_hours", 2, 0.5, [0, 0, 0]),
        ("homework_hours", 4, 1, [0, 0, 0]),
        ("outdoor_hours", 8, 2, [0, 0, 0]),
        ("commute_minutes", 25, 6, [0, 0, 0]),
        ("class_size", 26, 3, [0, 0, 0]),
        ("parent_schooling", 14, 2, [0, 0, 0]),
        ("height_cm", 138, 7, [0, 0, 0]),
        ("birth_weight_kg", 3.4, 0.5, [0, 0, 0]),
    ];

    public static Dictionary<string, string> Files()
    {
        string[] header = ["id", "school", "age", .. Predictors.Select(predictor => predictor.Name), .. Scores];
        var csv = new StringBuilder().AppendJoin(',', header).Append('\n');
        for (var child = 1; child <= Children; child++)
            csv.AppendJoin(',', Row($"c{child:000}")).Append('\n');
        return new() { ["children.csv"] = csv.ToString() };
    }

    private static string[] Row(string id)
    {
        var random = new KeyedRandom(0, "example", "table", id);
        var school = random.NextInt(Schools.Length);
        var age = Math.Round(AgeInYears + (4 * (random.NextUniform() - 0.5)), 1);

        // One draw in all predictors correlates them, and another does so for the scores' noise.
        var home = random.NextNormal();
        var ability = random.NextNormal();
        double Correlated(double shared, double weight) =>
            (weight * shared) + (Math.Sqrt(1 - (weight * weight)) * random.NextNormal());
        var values = Array.ConvertAll(Predictors, one => Math.Round(one.Mean + (one.Sd * Correlated(home, 0.25)), 1));

        string Score(int task)
        {
            var effect = Predictors.Zip(values, (one, value) => one.Effects[task] * (value - one.Mean)).Sum();
            var score = 100 + (2 * school) + (3 * (age - AgeInYears)) + effect + (NoiseSd * Correlated(ability, 0.6));
            return random.NextUniform() < 1 / OneMissingIn ? "" : $"{score:0}";
        }

        var scores = Enumerable.Range(0, Scores.Length).Select(Score);
        return [id, Schools[school], $"{age:0.0}", .. values.Select(value => $"{value:0.0}"), .. scores];
    }
}
