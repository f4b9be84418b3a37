using System.Text.Json;

namespace MtlSi.Spec.Tests;

internal static class Specs
{
    public const string Shortest = "version: 1\ndata: d.csv\ntasks: [a, b]\n";

    /// <summary>A spec that gives every key of an analysis a value other than its default.</summary>
    public static string Analysis { get; } = Stored("analysis-v1.yaml");

    public static string Study { get; } = Stored("study-v1.yaml");

    public static LoadedSpec Read(string yaml, params string[] sets) => SpecReader.Parse(yaml, "spec.yaml", sets);

    public static Specification With(params string[] sets) => Read(Shortest, sets).Settings;

    public static string Error(string yaml, params string[] sets) =>
        Assert.Throws<InputException>(() => Read(yaml, sets)).Message;

    /// <summary>Every field of the records, written by code other than the product's.</summary>
    public static string Dump(object settings) => JsonSerializer.Serialize(settings);

    public static string Stored(string name) =>
        File.ReadAllText(Places.InRepository($"tests/MtlSi.Spec.Tests/Samples/{name}"));
}

/// <summary>Columns of doubles or strings, by name.</summary>
internal sealed class Table : Dictionary<string, Array>, IColumnNames, IColumnValues
{
    public IEnumerable<string> Names => Keys;

    public int Rows => Values.First().Length;

    public static Table Of(params string[] names)
    {
        var table = new Table();
        Array.ForEach(names, name => table[name] = new[] { 1.0 });
        return table;
    }

    public bool Has(string name) => ContainsKey(name);

    public ColumnValues Column(string name) => new(this[name] as double[], this[name] as string?[]);

    public BoundExpression Bind(string expression)
    {
        var spec = Specs.Read($"{Specs.Shortest}where: {YamlWriter.Scalar(expression)}");
        var mistakes = new Mistakes(spec);
        var bound = spec.Settings.Where!.Bind(this, mistakes, "where");
        mistakes.ThrowIfAny();
        return bound!;
    }

    public double[] Numbers(string expression) => Bind(expression).Evaluate(this).Numbers!;

    public Term[] Terms(string yaml)
    {
        var spec = Specs.Read($"{Specs.Shortest}covariates: {yaml}");
        var mistakes = new Mistakes(spec);
        var terms = spec.Settings.Covariates!.Bind(this, mistakes, "covariates");
        mistakes.ThrowIfAny();
        return terms;
    }
}
