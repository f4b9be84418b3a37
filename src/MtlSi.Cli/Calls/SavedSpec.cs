using MtlSi.Engine.Storage;
using MtlSi.Pipeline.Running;
using MtlSi.Spec;

namespace MtlSi.Cli.Calls;

/// <summary>Finishes the folder in which a package has saved a run's spec and the data that were in memory.</summary>
internal static class SavedSpec
{
    public const string Name = "spec.yaml";

    /// <summary>Changes with the content of any file that the spec reads, and not with its place.</summary>
    public static string Stamp(CompiledSpec compiled)
    {
        // A calibration, which is saved as a run is, may not read the templates.
        var templates = ReportSettings.TemplateFiles(compiled.Spec).ToHashSet();
        var hashes = compiled.Graph.Files.Where(file => !templates.Contains(file.Path)).Select(file => file.Hash);
        return Hashes.OfText(string.Join('\n', hashes.Distinct().Order(StringComparer.Ordinal)));
    }

    /// <summary>Copies in the other files that the spec names, and checks that the data are those of the run.</summary>
    public static Notice[] Complete(ComposedSpec spec, string? stamp)
    {
        var file = Path.GetFullPath(spec.File!);
        var folder = Path.GetDirectoryName(file)!;
        var outside = spec.Paths.Where(path => !ComposedSpec.IsIn(folder, path)).ToArray();
        var copies = outside.Except(spec.Templates).Where(File.Exists).ToDictionary(path => path, CopyIn);
        File.WriteAllText(file, spec.Yaml(folder, path => copies.GetValueOrDefault(path, path)));
        if (Stamp(CompiledSpec.Load(file)) != stamp)
            throw new InputException("the data have changed since the run; run it again, and then save it");

        string[] left = [.. outside.Except(copies.Keys)];
        var message = $"Patterns and templates are not copied. The saved spec reads {Wording.Quoted(left)} in place.";
        return left is [] ? [] : [Notice.Warning("not-copied", message)];

        string CopyIn(string path)
        {
            var name = Path.GetFileName(path);
            var copy = Path.Combine(folder, name);
            for (var number = 2; Path.Exists(copy); number++)
                copy = Path.Combine(folder, $"{number}-{name}");
            File.Copy(path, copy);
            return copy;
        }
    }
}
