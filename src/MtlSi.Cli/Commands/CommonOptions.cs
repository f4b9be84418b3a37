using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using MtlSi.Engine.Storage;

namespace MtlSi.Cli.Commands;

/// <summary>
/// The arguments that several commands take. Each command has an instance of its own, and adds those that it wants.
/// </summary>
internal sealed class CommonOptions
{
    public const int MostJobs = 4096;

    public Argument<string> Spec { get; } = new("SPEC") { Description = "The spec, a YAML file." };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Changes one key of the spec for this command, as in --set inference.level=0.95. Repeatable.",
        HelpName = "KEY=VALUE",
    };

    public Option<string?> Cache { get; } = Folder(
        "--cache", "Where stages are kept. Default: $MTLSI_CACHE, or mtlsi in your user's cache folder.");

    public Option<string[]> Force { get; } = new("--force")
    {
        Description =
            "Runs a stage and what follows it even if they are cached: infer, 'infer[exact]' or all. Repeatable.",
        HelpName = "STAGE",
    };

    public Option<int?> Jobs { get; } = new("--jobs", "-j")
    {
        Description = "The most threads to use. It changes no result. Default: one for each core.",
        HelpName = "N",
        CustomParser = result => (int?)Number(
            result, $"a whole number from 1 to {MostJobs}", n => n is >= 1 and <= MostJobs && n % 1 == 0),
    };

    public static Option<string?> Folder(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "DIR",
        CustomParser = result => result.Tokens is [{ Value: { Length: > 0 } path }]
            && !path.StartsWith("--", StringComparison.Ordinal)
            ? path
            : Refuse<string>(result, "a folder"),
    };

    public static double? Number(ArgumentResult result, string wanted, Func<double, bool> isValid) =>
        result.Tokens is [var token]
        && double.TryParse(token.Value, NumberStyles.Float, null, out var number)
        && isValid(number)
            ? number
            : Refuse<double?>(result, wanted);

    /// <summary>An option that takes one of a few words.</summary>
    public static Option<string?> Choice(string name, string description, params string[] words) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', words),
        CustomParser = result => result.Tokens is [var token] && words.Contains(token.Value)
            ? token.Value
            : Refuse<string>(result, string.Join(" or ", words)),
    };

    public StageCache OpenCache(ParseResult parsed) => OpenCache(parsed.GetValue(Cache));

    public static StageCache OpenCache(string? given) =>
        (given ?? StageCache.DefaultFolder()) is var folder && File.Exists(folder)
        ? throw new InputException(
            $"{folder}: the cache must be a folder, and this is a file; choose another place with --cache")
        : new StageCache(folder);

    private static T? Refuse<T>(ArgumentResult result, string wanted)
    {
        result.AddError($"{(result.Parent as OptionResult)?.Option.Name} needs {wanted}, "
            + $"not {Wording.Quoted(result.Tokens.Select(token => token.Value))}");
        return default;
    }
}
