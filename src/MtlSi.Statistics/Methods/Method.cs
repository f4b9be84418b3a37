namespace MtlSi.Statistics;

/// <summary>
/// A way to select and then infer. To add one, derive from this and list it in <see cref="Methods"/>. Its fields
/// enter cache keys, so they hold its arguments and nothing else.
/// </summary>
internal abstract record Method
{
    /// <summary>Its word in a spec.</summary>
    public abstract string Name { get; }

    /// <summary>What it does, as a noun phrase for a Methods paragraph.</summary>
    public abstract string Description { get; }

    /// <summary>Its name in results, with any argument: mle, split(0.67), mle(v = 1).</summary>
    public virtual string Label => Name;

    /// <summary>False if its intervals ignore a selection that was made on the same rows.</summary>
    public virtual bool IsValid => true;

    /// <summary>Whether its findings depend on the draws z.</summary>
    public virtual bool IsRandomized => false;

    /// <summary>Whether it reruns the selection along a line for each interval, which is slow.</summary>
    public virtual bool SearchesLine => false;

    /// <summary>Whether it runs on each group of tasks apart.</summary>
    public virtual bool FitsGroupsApart => false;

    /// <summary>Whether it fits models to the rows, and so takes any family and infers kept predictors.</summary>
    public virtual bool FitsRows => false;

    /// <summary>Its model of the errors where the spec leaves that open and names no cluster.</summary>
    public virtual ErrorModel UsualErrors => ErrorModel.Correlated;

    /// <summary>What it needs of the data.</summary>
    public virtual Preparation Preparation(NoiseSettings noise)
    {
        var errors = noise.Errors ?? (noise.Cluster is null ? UsualErrors : ErrorModel.Robust);
        return new(noise with { Errors = errors }, FitsRows);
    }

    /// <summary>How it selects. Methods that agree on this and on their preparation share one selection.</summary>
    public abstract Selecting Selecting(SelectionSettings settings);

    /// <summary>One interval for each target, or null where it is not estimable.</summary>
    public abstract Interval?[] Infer(Procedure procedure, Selection selection, Question question);

    /// <summary>Where its own intervals are weak on these data.</summary>
    public virtual IEnumerable<Notice> Cautions(Procedure procedure, Selection selection, TargetKind kind) => [];

    /// <summary>The method with the arguments that a spec writes after its name.</summary>
    /// <exception cref="InputException">It takes others.</exception>
    public virtual Method WithArguments(MethodArgument[] arguments) =>
        arguments is [] ? this : throw new InputException($"{Name} takes no argument, since it is not randomized");

    /// <summary>The method as it runs under these settings, in the one form that equal methods share.</summary>
    public virtual Method Under(FitSettings settings) => this;

    public bool SharesSelectionWith(Method other, FitSettings settings) =>
        FitsGroupsApart == other.FitsGroupsApart
        && Preparation(settings.Noise) == other.Preparation(settings.Noise)
        && Selecting(settings.Selection) == other.Selecting(settings.Selection);
}

/// <summary>A number after a method's name, with the name that it was given, if any.</summary>
internal sealed record MethodArgument(string? Name, double Value);
