namespace MtlSi.Statistics.Methods;

/// <summary>
/// A way to fit the prepared data. To add one, derive from this or from <see cref="SelectingMethod"/>, and list it in
/// <see cref="All"/>. Its fields enter cache keys, so they hold its arguments and nothing else.
/// </summary>
internal abstract record Method
{
    /// <summary>One of each, with the arguments that messages give as an example.</summary>
    public static Method[] All { get; } =
    [
        new AutoMethod(), new BorrowMethod(), new DirectMethod(), new OlsMethod(), new ExactMethod(), new MleMethod(),
        new LassoMethod(), new SplitMethod(0.67), new NaiveMethod(), new GroupedMethod(new ExactMethod()),
    ];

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

    public virtual bool Selects => false;

    /// <summary>
    /// Whether it selects among the coefficients of the model with all predictors, and adjusts its own p-values. Then
    /// the penalty serves only its predictions.
    /// </summary>
    public virtual bool SelectsInFullModel => false;

    /// <summary>The version of the spec that it came with, whose columns its results then have.</summary>
    public virtual int Version => 2;

    /// <summary>Whether it fits each task in its family, and gives kept predictors an interval.</summary>
    public virtual bool TakesAnyFamily => true;

    /// <summary>Whether its robust errors come from the jackknife, and not from a sandwich of the scores.</summary>
    public virtual bool UsesJackknife => true;

    /// <summary>Whether its network means are those of the model with all predictors.</summary>
    public virtual bool MapsFullModel => true;

    /// <summary>A method whose fits predict as its own do. Methods that name the same one can share stages.</summary>
    public virtual Method Predicting() => this;

    /// <summary>Its model of the errors where the spec leaves that open and names no cluster.</summary>
    public virtual ErrorModel UsualErrors => ErrorModel.Correlated;

    public static Method? Named(string name) => Array.Find(All, method => method.Name == name);

    /// <summary>What it needs of the data.</summary>
    public virtual Preparation Preparation(NoiseSettings noise)
    {
        var errors = noise.Errors ?? (noise.Cluster is null ? UsualErrors : ErrorModel.Robust);
        return new(noise with { Errors = errors }, TakesAnyFamily, UsesJackknife);
    }

    /// <summary>How it selects, if it does. Methods that agree on this and their preparation share it.</summary>
    public virtual Selecting? Selecting(SelectionSettings settings) => null;

    /// <param name="step">Which tasks to fit, and how any selection was made.</param>
    /// <param name="data">The data.</param>
    /// <param name="selection">Set if the method selects. Only an admissible one can predict or infer.</param>
    public abstract Fit Fit(SelectStep step, Prepared data, Selection? selection);

    /// <summary>One fit for each selection of the path, or the only one of a method that selects nothing.</summary>
    public Fit[] Fits(SelectionPath path, Prepared data) => Selects
        ? Array.ConvertAll(path.Selections, selection => Fit(path.Step, data, selection))
        : [Fit(path.Step, data, selection: null)];

    /// <summary>The sentences of a Methods paragraph on its intervals.</summary>
    public virtual string DescribeIntervals(IntervalWords words) =>
        $"For each {words.Noun} we formed {Description}, at level {words.Level}.";

    /// <summary>The method with the arguments that a spec writes after its name.</summary>
    /// <exception cref="InputException">It takes others.</exception>
    public virtual Method WithArguments(MethodArgument[] arguments) =>
        arguments is [] ? this : throw new InputException($"{Name} takes no argument, since it is not randomized");

    /// <summary>The method as it runs under these settings, in the one form that equal methods share.</summary>
    public virtual Method Under(FitSettings settings) => this;

    /// <summary>The method that it comes to on these data.</summary>
    public virtual Method On(Prepared data) => this;

    public bool SharesSelectionWith(Method other, FitSettings settings) =>
        FitsGroupsApart == other.FitsGroupsApart
        && Preparation(settings.Noise) == other.Preparation(settings.Noise)
        && Predicting() == other.Predicting()
        && Selecting(settings.Selection) == other.Selecting(settings.Selection);
}

/// <summary>A number after a method's name, with the name that it was given, if any.</summary>
internal sealed record MethodArgument(string? Name, double Value);

/// <summary>The parts of an analysis, in the report's words, that a method builds its sentences of.</summary>
/// <param name="Noun">predictor, or component.</param>
/// <param name="Level">95%.</param>
/// <param name="Kind">The target.</param>
/// <param name="Target">The same in words.</param>
/// <param name="HasKept">Whether there are kept predictors.</param>
/// <param name="Slack">The penalty plus one.</param>
internal sealed record IntervalWords(
    string Noun, string Level, TargetKind Kind, string Target, bool HasKept, string Slack);
