using System.Reflection;
using MtlSi.Engine.Storage;

namespace MtlSi.Pipeline.Running;

/// <summary>Which program this is.</summary>
internal static class Product
{
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);

    /// <summary>
    /// Changes with any of our code, embedded templates included, and with the version of any library that it calls.
    /// </summary>
    public static string Build => field ??= Hashes.OfText(string.Join('\n', Identify(typeof(Product).Assembly, [])));

    private static SortedSet<string> Identify(Assembly assembly, SortedSet<string> seen)
    {
        seen.Add(assembly.ManifestModule.ModuleVersionId.ToString());
        foreach (var reference in assembly.GetReferencedAssemblies())
        {
            if (seen.Add($"{reference.Name} {reference.Version}")
                && reference.Name!.StartsWith("MtlSi.", StringComparison.Ordinal))
                Identify(Assembly.Load(reference), seen);
        }

        return seen;
    }
}
