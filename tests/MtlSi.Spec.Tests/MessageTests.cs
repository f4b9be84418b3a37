namespace MtlSi.Spec.Tests;

/// <summary>
/// Samples/mistakes.txt holds wrong specs, each followed by its exact message. A + at the start stands for the shortest
/// valid spec. After a deliberate change, run with MTLSI_UPDATE_GOLDEN=1 and read the diff.
/// </summary>
public class MessageTests
{
    private const string Divider = "-->\n";

    [Fact]
    public void Each_wrong_spec_gives_its_message()
    {
        var stored = Specs.Stored("mistakes.txt");
        var actual = string.Concat(stored.Split("=== ", StringSplitOptions.RemoveEmptyEntries).Select(sample =>
        {
            var question = sample.Split(Divider)[0];
            var yaml = question[(question.IndexOf('\n') + 1)..];
            var error = Record.Exception(() => Specs.Read(yaml.StartsWith('+') ? Specs.Shortest + yaml[1..] : yaml));
            return "=== " +
                $"{question}{Divider}{(error is InputException ? error.Message : error?.ToString() ?? "no error")}\n";
        }));
        if (Environment.GetEnvironmentVariable("MTLSI_UPDATE_GOLDEN") == "1")
            File.WriteAllText(Places.InRepository("tests/MtlSi.Spec.Tests/Samples/mistakes.txt"), actual);
        Assert.Equal(stored, actual);
    }

    [Theory]
    [InlineData("selection.v=0", "--set selection.v=0: 'v' must be a number above 0")]
    [InlineData("selection.penalti=2", "--set selection.penalti=2: unknown key 'penalti'; did you mean 'penalty'?")]
    [InlineData("seed", "--set seed: expected key.path=value")]
    [InlineData("tasks.5=c", "--set tasks.5=c: 'tasks' is a list of 2 items")]
    [InlineData("compare=[mle", "--set compare=[mle: this [ is never closed")]
    public void A_mistake_in_an_override_is_located_at_the_flag(string set, string message) =>
        Assert.StartsWith(message, Specs.Error(Specs.Shortest, set));

    [Fact]
    public void Misspelt_columns_join_the_other_mistakes()
    {
        var error =
            Assert.Throws<InputException>(() =>
                SpecReader.Parse($"{Specs.Shortest}sed: 1\nwhere: b > 1 and aeg < 4", "s.yaml", [], spec =>
        {
            var mistakes = new Mistakes(spec);
            spec.Settings.Where!.Bind(Table.Of("a", "b", "age"), mistakes, "where");
            mistakes.ThrowIfAny();
        }));
        Assert.Equal(
            "s.yaml:4:1: unknown key 'sed'; did you mean 'seed'?\ns.yaml:5:18: unknown column 'aeg'; " +
            "did you mean 'age'?", error.Message);
    }

    [Theory]
    [InlineData("selection.penalty", null, "spec.yaml:27:3")]
    [InlineData("tasks.1.response", "reaction_time", "spec.yaml:19:35")]
    [InlineData("tasks.0.response", null, "spec.yaml:18:5")]
    [InlineData("data.edges.sheet", null, "spec.yaml:6:3")]
    [InlineData("covariates", "motion^2", "spec.yaml:16:43")]
    public void Keys_and_words_are_located(string path, string? near, string place) =>
        Assert.Equal(place, Specs.Read(Specs.Analysis).Locate(path, near));

    [Fact]
    public void Input_past_the_limits_is_refused()
    {
        var laughs = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
            + string.Concat(
                Enumerable.Range(1, 12)
                    .Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9))}]\n"));
        Assert.Contains("aliases expand the spec past the limit", Specs.Error(laughs));
        Assert.Contains("limit of 20 levels", Specs.Error($"a: {new string('[', 30)}{new string(']', 30)}"));
        Assert.Contains("limit of 20 levels", Specs.Error($"a: {new string('[', 500_000)}"));
        Assert.Contains(
            "limit of 50 levels",
            Specs.Error(Specs.Shortest, $"selection.ridge={new string('(', 60)}1{new string(')', 60)}"));
        Assert.Contains(
            "limit of 50 levels", Specs.Error($"{Specs.Shortest}selection:\n  ridge: 1{new string('-', 50_000)}1"));
        Assert.Contains("limit of 1,000 operators",
            Specs.Error($"{Specs.Shortest}selection:\n  ridge: 1{string.Concat(Enumerable.Repeat("+1", 1001))}"));
        Assert.Equal(
            1001,
            Specs.With($"selection.ridge=1{string.Concat(Enumerable.Repeat("+1", 1000))}").Selection.Ridge.Value(
                new(1, 1, 1)));
        Assert.EndsWith(
            "and 150 more mistakes",
            Specs.Error(Specs.Shortest + string.Concat(Enumerable.Range(0, 200).Select(i => $"unheard{i}: 1\n"))));

        using var scratch = new Scratch();
        var large = scratch.Write("large.yaml", Specs.Shortest + new string('\n', SpecText.MostBytes));
        Assert.Contains("at most 1 MiB", Assert.Throws<InputException>(() => SpecReader.Load(large)).Message);
        Assert.EndsWith(
            "no such file; did you mean 'large.yaml'?",
            Assert.Throws<InputException>(() => SpecReader.Load(scratch["large"])).Message);
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => SpecReader.Load(scratch.Folder)).Message);
    }
}
