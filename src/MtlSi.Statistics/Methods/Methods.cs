namespace MtlSi.Statistics;

/// <summary>The list of methods.</summary>
internal static class Methods
{
    /// <summary>One of each, with the arguments that messages give as an example.</summary>
    public static Method[] All { get; } =
    [
        new DirectMethod(),
        new OlsMethod(),
        new ExactMethod(),
        new MleMethod(),
        new LassoMethod(),
        new SplitMethod(0.67),
        new NaiveMethod(),
        new GroupedMethod(new ExactMethod()),
    ];

    public static Method? Named(string name) => Array.Find(All, method => method.Name == name);
}
