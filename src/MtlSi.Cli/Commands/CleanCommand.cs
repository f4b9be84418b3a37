using System.CommandLine;
using MtlSi.Cli.Display;
using MtlSi.Engine.Storage;

namespace MtlSi.Cli.Commands;

internal static class CleanCommand
{
    public static Command Create(Session session)
    {
        var common = new CommonOptions();
        var specs = new Argument<string[]>("SPEC")
        {
            Description = "Specs whose latest runs go too.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var all = new Option<bool>("--all") { Description = "Removes every entry." };
        var dryRun = new Option<bool>("--dry-run") { Description = "Shows the sizes and removes nothing." };
        var command = new Command(
            "clean", "Frees the cache of all but the latest run of each spec that still exists. Leaves results alone.")
        {
            specs, common.Cache, all, dryRun,
        };

        // Else a misspelt --dry-run would be taken for a spec, and the cleaning would be real.
        specs.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => !File.Exists(token.Value)))
                result.AddError($"no spec is at '{token.Value}'");
        });
        command.SetAction(parsed =>
        {
            var cache = common.OpenCache(parsed);
            var cleaning = CacheCleaner.Survey(
                cache, Array.ConvertAll(parsed.GetValue(specs) ?? [], Path.GetFullPath), parsed.GetValue(all));
            var freed =
                $"{Columns.Size(cleaning.Unused.Sum(file => file.Length))} in "
                + $"{Wording.Count(cleaning.Unused.Length, "file")}";
            if (!parsed.GetValue(dryRun))
                Array.ForEach(cleaning.Unused, file => file.Delete());

            var uses = cleaning.Kept.Select(
                use => new[] { "  " + Columns.Size(use.Bytes), Wording.Count(use.Entries, "stage"), use.SpecPath });
            session.Terminal.Print(
                $"Cache: {cache.Folder}\nKept: {Columns.Size(cleaning.KeptBytes)}\n{Columns.Align(uses)}"
                + (parsed.GetValue(dryRun) ? $"Would free: {freed}" : $"Freed: {freed}"));
        });
        return command;
    }
}
