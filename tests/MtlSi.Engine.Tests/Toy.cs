using System.Collections.Concurrent;
using MtlSi.Engine.Execution;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Tests;

/// <summary>A small graph over one file: read, then two branches, then their sum.</summary>
internal sealed class Toy : IDisposable, IRunObserver
{
    public Toy()
    {
        Scratch.Write("spec.yaml", "");
        Scratch.Write("number.txt", "10");
        Cache = new StageCache(Scratch["cache"]);
    }

    public Scratch Scratch { get; } = new();

    public StageCache Cache { get; }

    public ConcurrentQueue<Notice> Notices { get; } = new();

    public static Stage<int> Sum(int left = 2, int right = 3)
    {
        var read = Stage.Create("read", 1, new NoSettings(), static (_, context) =>
            int.Parse(File.ReadAllText(Path.Combine(context.SpecFolder, "number.txt")))).Reading("number.txt");
        return Stage.Create(
            "sum", 1, new NoSettings(), Input.All([Scale("left", left), Scale("right", right)]),
            static (_, parts, _) => parts.Sum());

        Stage<int> Scale(string branch, int by) =>
            Stage.Create(
                $"scale[{branch}]", 1, new Scaling(by), read, static (settings, number, _) => number * settings.ScaleBy)
                .InArray("scale");
    }

    public StageGraph Graph(IStage last, string build = "a") =>
        new(last, new Project(Scratch["spec.yaml"], "run", build, key => $"spec.yaml:{key}"));

    public Plan Plan(IStage last, params string[] force)
    {
        var graph = Graph(last);
        return new Plan(graph, Cache, Engine.Planning.Plan.Force(graph, force));
    }

    public (T Output, string Ran) Run<T>(Stage<T> last, IExecutor executor = null, params string[] force)
    {
        var run = new GraphRun(Plan(last, force), this);
        var output = (T)run.Execute(executor ?? new LocalExecutor());
        return (output, string.Join(' ', run.Statuses.Where(stage => stage.Ran).Select(stage => stage.Name)));
    }

    public string EntryOf(IStage last, string name) =>
        Cache.PathOf(Graph(last).Stages.Single(stage => stage.Name == name));

    public void Noticed(Notice notice) => Notices.Enqueue(notice);

    public void Dispose() => Scratch.Dispose();

    private sealed record Scaling(int ScaleBy);
}
