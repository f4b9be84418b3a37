namespace MtlSi.Engine.Tests;

public class SharedInputTests
{
    [Fact]
    public void Readers_get_one_object_until_any_output_that_it_is_made_of_is_another()
    {
        static Stage<int[]> Source(string name) => Stage.Create(name, 1, new NoSettings(), (_, _) => new[] { 0 });
        var (first, second) = (Source("first"), Source("second"));
        var shared = Input.Shared(Input.Select(Input.Join(first, second), parts => parts.Item1.Concat(parts.Item2)));
        Dictionary<IStage, object> outputs = new() { [first] = new[] { 1 }, [second] = new[] { 2 } };

        var before = shared.Resolve(stage => outputs[stage]);
        Assert.Same(before, shared.Resolve(stage => outputs[stage]));
        outputs[second] = new[] { 3 };
        Assert.Equal([1, 3], shared.Resolve(stage => outputs[stage]));
    }
}
