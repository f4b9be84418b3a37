using MtlSi.Engine.Planning;

namespace MtlSi.Engine.Tests.Planning;

public sealed class KeyTests : IDisposable
{
    private readonly Toy toy = new();

    public void Dispose() => toy.Dispose();

    [Fact]
    public void Each_field_at_any_depth_moves_the_key()
    {
        var plain = new Settings();
        Settings[] variants =
        [
            plain, plain with { Level = Math.BitIncrement(0.9) }, plain with { Name = "none" },
            plain with { Name = "" },
            plain with { Names = ["a", "b"] }, plain with { Names = ["a\", \"b"] }, plain with { Names = ["b", "a"] },
            plain with { Names = null },
            plain with { Rule = new Rule(1) }, plain with { Rule = new Rule(2) },
            plain with { Rule = new StrictRule(1) },
            plain with { Rules = [new(1), new(2)] }, plain with { Rules = [new(2), new(1)] },
            plain with { Rules = [null] },
            plain with { Weights = new() { ["a"] = 1 } }, plain with { Weights = new() { ["a"] = 2 } },
            plain with { Weights = new() { ["b"] = 1 } },
        ];
        Assert.Equal(variants.Length, variants.Select(KeyOf).Distinct().Count());
        Assert.Equal(KeyOf(plain), KeyOf(new Settings { Position = 7 }));
    }

    [Fact]
    public void Fields_are_named_as_in_a_spec() => Assert.Contains(
        new KeyPart(PartKind.Setting, "rules[2].max_weight", "5"),
        KeyPart.OfSettings(new Settings { Rules = [new(1), new(5)] }));

    [Fact]
    public void A_new_build_or_version_moves_the_key()
    {
        static Stage<int> One(int version) => Stage.Create("one", version, new NoSettings(), static (_, _) => 1);
        Assert.NotEqual(toy.Graph(One(1), build: "a").Last.Key, toy.Graph(One(1), build: "b").Last.Key);
        Assert.NotEqual(toy.Graph(One(1)).Last.Key, toy.Graph(One(2)).Last.Key);
    }

    [Fact]
    public void Content_moves_the_key_and_neither_time_nor_place_does()
    {
        var (path, key) = (toy.Scratch["number.txt"], toy.Graph(Toy.Sum()).Last.Key);
        var time = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        using var elsewhere = new Toy();
        File.SetLastWriteTimeUtc(path, time);
        Assert.Equal(key, toy.Graph(Toy.Sum()).Last.Key);
        Assert.Equal(key, elsewhere.Graph(Toy.Sum()).Last.Key);

        File.WriteAllText(path, "11");
        File.SetLastWriteTimeUtc(path, time);
        Assert.NotEqual(key, toy.Graph(Toy.Sum()).Last.Key);
    }

    [Fact]
    public void A_pattern_is_keyed_by_its_files_and_shown_without_their_names()
    {
        toy.Scratch.Write("sub-01.tsv", "1");
        toy.Scratch.Write("sub-02.tsv", "1");
        StageGraph Matching(params string[] files) => toy.Graph(Toy.Sum().ReadingPattern("{id}.tsv", files));
        var both = Matching("sub-01.tsv", "sub-02.tsv");
        Assert.Equal(both.Last.Key, Matching("sub-02.tsv", "sub-01.tsv").Last.Key);
        Assert.NotEqual(Matching("sub-01.tsv").Last.Key, Matching("sub-02.tsv").Last.Key);
        Assert.Equal(
            [("number.txt", 2), ("{id}.tsv", 2)],
            both.ContextOf(both.Last).Files.Select(file => (file.Path, file.Bytes)));
    }

    [Fact]
    public void A_function_that_captures_a_value_is_refused()
    {
        var hidden = toy.GetHashCode();
        Assert.Throws<ArgumentException>(() => Stage.Create("leaky", 1, new NoSettings(), (_, _) => hidden));
    }

    private string KeyOf(Settings settings) => toy.Graph(Stage.Create("one", 1, settings, static (_, _) => 1)).Last.Key;

    private record Rule(int MaxWeight);

    private sealed record StrictRule(int MaxWeight) : Rule(MaxWeight);

    private sealed record Settings
    {
        public double Level { get; init; } = 0.9;

        public string Name { get; init; }

        public string[] Names { get; init; } = [];

        public Rule Rule { get; init; }

        public Rule[] Rules { get; init; } = [];

        public Dictionary<string, int> Weights { get; init; } = [];

        [field: NonSerialized]
        public int Position { get; init; }
    }
}
