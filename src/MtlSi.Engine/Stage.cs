using System.Reflection;

namespace MtlSi.Engine;

/// <summary>A node of the graph: a pure function of its settings, its input stages and its input files.</summary>
internal interface IStage
{
    StageDefinition Definition { get; }
}

/// <summary>A stage without its types, as the planner and the executors see it.</summary>
/// <param name="Name">Unique in its graph, with the branch in brackets: <c>infer[exact]</c>.</param>
/// <param name="Version">Raised when the same settings and inputs would give another output.</param>
/// <param name="Settings">Every field enters the key.</param>
/// <param name="Inputs">The stages whose outputs it reads, in order.</param>
/// <param name="OutputType">What it stores.</param>
/// <param name="Compute">Makes the output from a way to get each input's value.</param>
internal sealed record StageDefinition(
    string Name, int Version, object Settings, IStage[] Inputs, Type OutputType,
    Func<Func<IStage, object?>, StageContext, object?> Compute)
{
    /// <summary>Their names and contents enter the key.</summary>
    public FileSet[] Files { get; init; } = [];

    /// <summary>Stages with one array name go to a cluster as one job array.</summary>
    public string? Array { get; init; }
}

/// <summary>One file, or the files that a pattern matches, as paths from the spec's folder.</summary>
internal sealed record FileSet(string Name, string[] Paths);

/// <inheritdoc cref="IStage"/>
internal sealed class Stage<T>(StageDefinition definition) : Input<T>, IStage
{
    public StageDefinition Definition => definition;

    public string Name => definition.Name;

    public override IEnumerable<IStage> Stages => [this];

    /// <summary>A copy that also depends on these files: paths from the spec's folder.</summary>
    public Stage<T> Reading(params IEnumerable<string> files) =>
        new(definition with { Files = [.. definition.Files, .. files.Select(file => new FileSet(file, [file]))] });

    /// <summary>
    /// A copy that also depends on a pattern's files. Results name the pattern alone, since file names hold subject
    /// ids.
    /// </summary>
    public Stage<T> ReadingPattern(string pattern, IEnumerable<string> files)
    {
        var matched = new FileSet(pattern, [.. files.Order(StringComparer.Ordinal)]);
        return new(definition with { Files = [.. definition.Files, matched] });
    }

    /// <summary>
    /// A copy that goes to a cluster in one job array with its siblings, which must not depend on each other.
    /// </summary>
    public Stage<T> InArray(string array) => new(definition with { Array = array });

    public override T Resolve(Func<IStage, object?> valueOf) => (T)valueOf(this)!;
}

/// <summary>
/// Defines stages. The function must be static, so that it sees nothing that is not in the key, and must not change its
/// inputs, which other stages share. Settings and outputs are plain records.
/// </summary>
internal static class Stage
{
    public static Stage<T> Create<TSettings, T>(
        string name, int version, TSettings settings, Func<TSettings, StageContext, T> compute)
        where TSettings : notnull =>
        Define(name, version, settings, compute, [], (_, context) => compute(settings, context));

    public static Stage<T> Create<TSettings, TA, T>(
        string name, int version, TSettings settings, Input<TA> a, Func<TSettings, TA, StageContext, T> compute)
        where TSettings : notnull =>
        Define(name, version, settings, compute, [a], (of, context) => compute(settings, a.Resolve(of), context));

    public static Stage<T> Create<TSettings, TA, TB, T>(
        string name, int version, TSettings settings,
        Input<TA> a, Input<TB> b, Func<TSettings, TA, TB, StageContext, T> compute)
        where TSettings : notnull =>
        Define(
            name, version, settings, compute, [a, b],
            (of, context) => compute(settings, a.Resolve(of), b.Resolve(of), context));

    public static Stage<T> Create<TSettings, TA, TB, TC, T>(
        string name, int version, TSettings settings, Input<TA> a, Input<TB> b, Input<TC> c,
        Func<TSettings, TA, TB, TC, StageContext, T> compute)
        where TSettings : notnull =>
        Define(name, version, settings, compute, [a, b, c],
            (of, context) => compute(settings, a.Resolve(of), b.Resolve(of), c.Resolve(of), context));

    public static Stage<T> Create<TSettings, TA, TB, TC, TD, T>(
        string name, int version, TSettings settings, Input<TA> a, Input<TB> b, Input<TC> c, Input<TD> d,
        Func<TSettings, TA, TB, TC, TD, StageContext, T> compute)
        where TSettings : notnull =>
        Define(name, version, settings, compute, [a, b, c, d],
            (of, context) => compute(settings, a.Resolve(of), b.Resolve(of), c.Resolve(of), d.Resolve(of), context));

    private static Stage<T> Define<T>(
        string name, int version, object settings, Delegate given, Input[] inputs,
        Func<Func<IStage, object?>, StageContext, T> compute)
    {
        const BindingFlags AnyInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        if (given.Target?.GetType().GetFields(AnyInstance).Length > 0)
        {
            throw new ArgumentException(
                $"the function of stage {name} captures values that are not in its key; make it static");
        }
        IStage[] stages = [.. inputs.SelectMany(input => input.Stages)];
        object? Compute(Func<IStage, object?> valueOf, StageContext context) =>
            context.Locating(() => compute(valueOf, context));
        return new Stage<T>(new StageDefinition(name, version, settings, stages, typeof(T), Compute));
    }
}

/// <summary>The settings of a stage that has none.</summary>
internal sealed record NoSettings;
