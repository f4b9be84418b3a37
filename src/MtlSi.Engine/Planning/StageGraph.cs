using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Planning;

/// <summary>Where a graph comes from. Only the build enters keys.</summary>
/// <param name="SpecPath">The spec's full path. Input files are found from its folder.</param>
/// <param name="Purpose">Tells apart the graphs that several commands make from one spec.</param>
/// <param name="Build">Differs between any two builds of the program.</param>
/// <param name="Locate">Gives the position of a key in the spec.</param>
internal sealed record Project(string SpecPath, string Purpose, string Build, Func<string, string> Locate)
{
    public string Folder => Path.GetDirectoryName(SpecPath)!;
}

/// <summary>A stage with its key.</summary>
internal sealed class PlannedStage(StageDefinition definition, PlannedStage[] inputs, KeyPart[] parts)
{
    public StageDefinition Definition => definition;

    public string Name => definition.Name;

    /// <summary>In the order of <see cref="StageDefinition.Inputs"/>.</summary>
    public PlannedStage[] Inputs => inputs;

    public KeyPart[] Parts => parts;

    public string Key { get; } = KeyPart.KeyOf(parts);
}

/// <summary>
/// Stages with their keys. This is the one rule for reruns: a key is the hash of the program's build, the stage's name
/// and version, every field of its settings, the names and contents of its files, and the keys of its inputs.
/// </summary>
internal sealed class StageGraph
{
    private readonly Dictionary<string, HashedFile> files;

    public StageGraph(IStage last, Project project)
    {
        Project = project;
        var order = InputsFirst(last, stage => stage.Definition.Inputs);
        string[] paths = [.. order.SelectMany(stage => stage.Definition.Files).SelectMany(set => set.Paths).Distinct()];
        files = Work.Map(paths.Length, i => HashedFile.Read(project.Folder, paths[i])).ToDictionary(file => file.Path);

        var byName = new Dictionary<string, PlannedStage>();
        foreach (var definition in order.Select(stage => stage.Definition))
        {
            var inputs = Array.ConvertAll(definition.Inputs, input => byName[input.Definition.Name]);
            var stage = new PlannedStage(definition, inputs, [.. PartsOf(definition, inputs)]);
            if (byName.TryAdd(stage.Name, stage))
                Stages.Add(stage);
            else if (byName[stage.Name].Key != stage.Key)
                throw new InvalidOperationException($"two different stages are named {stage.Name}");
        }
    }

    public Project Project { get; }

    /// <summary>Each comes after its inputs.</summary>
    public List<PlannedStage> Stages { get; } = [];

    public PlannedStage Last => Stages[^1];

    public IEnumerable<HashedFile> Files => files.Values;

    /// <summary>The file of that name, or those that the pattern of that name matches.</summary>
    public HashedFile[] FilesOf(string name) =>
        Array.ConvertAll(FileSetsOf(Stages).Single(set => set.Name == name).Paths, path => files[path]);

    public StageContext ContextOf(PlannedStage stage)
    {
        var upstream = InputsFirst(stage, other => other.Inputs);
        var summaries = FileSetsOf(upstream)
            .Select(set => HashedFile.Summarize(set.Name, Array.ConvertAll(set.Paths, path => files[path])));
        var links = upstream.Select(other =>
            new StageLink(other.Name, [.. other.Inputs.Select(input => input.Name).Distinct()]));
        return new StageContext(Project.Folder, [.. summaries], [.. links], Project.Locate);
    }

    /// <summary>
    /// Runs a stage's function, and refuses its output if a file that it may have read is no longer the one in its key.
    /// </summary>
    public object? Compute(PlannedStage stage, Func<PlannedStage, object?> valueOf)
    {
        var inputs = stage.Inputs.DistinctBy(input => input.Name).ToDictionary(input => input.Name);
        var output = stage.Definition.Compute(input => valueOf(inputs[input.Definition.Name]), ContextOf(stage));

        // A later stage may map a single file again, but a pattern's thousands of files are read by their own stage
        // alone.
        var single = FileSetsOf(InputsFirst(stage, other => other.Inputs)).Where(set => set.Paths.Length == 1);
        var paths = single.Union(stage.Definition.Files).SelectMany(set => set.Paths);
        if (paths.FirstOrDefault(path => files[path].HasChanged()) is not { } changed)
            return output;
        throw new ComputationException(
            $"{changed}: the file changed while it was in use; run again once nothing is writing to it");
    }

    private static IEnumerable<FileSet> FileSetsOf(List<PlannedStage> stages) =>
        stages.SelectMany(stage => stage.Definition.Files).DistinctBy(set => set.Name)
            .OrderBy(set => set.Name, StringComparer.Ordinal);

    private static List<T> InputsFirst<T>(T last, Func<T, T[]> inputsOf)
        where T : class
    {
        var (order, seen) = (new List<T>(), new HashSet<T>());
        Visit(last);
        return order;

        void Visit(T stage)
        {
            if (!seen.Add(stage))
                return;
            Array.ForEach(inputsOf(stage), Visit);
            order.Add(stage);
        }
    }

    private IEnumerable<KeyPart> PartsOf(StageDefinition stage, PlannedStage[] inputs) =>
    [
        new(PartKind.Program, "build", Project.Build),
        new(PartKind.Program, "stage", $"{stage.Name} {stage.Version} {Shape.Of(stage.OutputType).Fingerprint}"),
        .. KeyPart.OfSettings(stage.Settings),
        .. stage.Files.SelectMany(set => set.Paths).Select(path => new KeyPart(PartKind.File, path, files[path].Hash)),
        .. inputs.Select(input => new KeyPart(PartKind.Input, input.Name, input.Key)),
    ];
}
