using Xunit;

namespace MtlSi.TestSupport;

/// <summary>Finds what tests need, and skips a test with the reason where it is missing.</summary>
public static class Places
{
    public static string Repository { get; } = FindRepository();

    public static string InRepository(string path) => Path.Combine(Repository, path);

    /// <summary>A path under <c>tests/KnownCases</c>.</summary>
    public static string KnownCase(string path) => Path.Combine(Repository, "tests", "KnownCases", path);

    /// <summary>A path under the folder <c>shared</c> beside the checkout, whose real data cannot be shipped.</summary>
    public static string Shared(string path)
    {
        var shared = Path.GetFullPath(Path.Combine(Repository, "..", "shared"));

        // .ci/run looks for these words.
        Assert.SkipUnless(Directory.Exists(Path.Combine(shared, "cases")), "needs the real data in ../shared");
        return Path.Combine(shared, path);
    }

    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name)
    {
        var found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, $"needs {name} on PATH");
        return found!;
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "MtlSi.Pipeline.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("the tests must run inside the checkout");
        return folder.FullName;
    }
}
