using System.Runtime.CompilerServices;

namespace MtlSi.Engine;

/// <summary>What a stage reads: one stage, or several put together.</summary>
internal abstract class Input
{
    public abstract IEnumerable<IStage> Stages { get; }

    public static Input<T[]> All<T>(IEnumerable<Input<T>> inputs)
    {
        Input<T>[] all = [.. inputs];
        return new Combined<T[]>(all, of => [.. all.Select(input => input.Resolve(of))]);
    }

    /// <summary>Gives null where the graph has no such stage.</summary>
    public static Input<T?> Optional<T>(Input<T>? input)
        where T : class => new Combined<T?>(input is null ? [] : [input], of => input?.Resolve(of));

    public static Input<(TA, TB)> Join<TA, TB>(Input<TA> a, Input<TB> b) =>
        new Combined<(TA, TB)>([a, b], of => (a.Resolve(of), b.Resolve(of)));

    public static Input<(TA, TB, TC)> Join<TA, TB, TC>(Input<TA> a, Input<TB> b, Input<TC> c) =>
        new Combined<(TA, TB, TC)>([a, b, c], of => (a.Resolve(of), b.Resolve(of), c.Resolve(of)));

    /// <summary>
    /// Gives the parts of an input a type of their own. The function must only regroup them, since it is in no key.
    /// </summary>
    public static Input<TResult> Select<T, TResult>(Input<T> input, Func<T, TResult> regroup) =>
        new Combined<TResult>([input], of => regroup(input.Resolve(of)));

    /// <summary>
    /// Gives its readers one and the same object while the outputs that it is made of stay in memory, so that they can
    /// share what they derive from it.
    /// </summary>
    public static Input<T> Shared<T>(Input<T> input)
    {
        ConditionalWeakTable<object, Made<T>> known = [];
        return new Combined<T>([input], of =>
        {
            object?[] parts = [.. input.Stages.Select(of)];
            lock (known)
            {
                known.TryGetValue(parts[0]!, out var made);
                if (made?.Parts.SequenceEqual(parts, ReferenceEqualityComparer.Instance) != true)
                    known.AddOrUpdate(parts[0]!, made = new(parts, input.Resolve(of)));
                return made.Value;
            }
        });
    }

    private sealed record Made<T>(object?[] Parts, T Value);

    private sealed class Combined<T>(Input[] parts, Func<Func<IStage, object?>, T> resolve) : Input<T>
    {
        public override IEnumerable<IStage> Stages => parts.SelectMany(part => part.Stages);

        public override T Resolve(Func<IStage, object?> valueOf) => resolve(valueOf);
    }
}

/// <inheritdoc/>
internal abstract class Input<T> : Input
{
    public abstract T Resolve(Func<IStage, object?> valueOf);
}
