using System.Runtime.InteropServices;
using MtlSi.Pipeline.Running;

namespace MtlSi.Cli.Tests.Packages;

/// <summary>
/// What tools/package builds for this machine, once for all tests, and a place with no .NET to use it in.
/// </summary>
public sealed class Release : IDisposable
{
    private const string PythonModules = "ensurepip, pandas, pytest, sklearn";
    private const string CanBuild = "import build, setuptools; assert int(setuptools.__version__.split('.')[0]) >= 77";
    private const string RPackages =
        "bit64 broom data.table ggplot2 haven hms jsonlite knitr lubridate processx survival testthat withr xml2";

    private readonly Lazy<string> lack;
    private readonly Lazy<Outcome> built;
    private readonly Lazy<string> programs;
    private string python;
    private string builder;

    public Release()
    {
        lack = new(FindLack);
        built = new(Build);
        programs = new(LinkProgramsButDotnet);
        PythonTests = new(() => Suite.OfPython(this));
        CurrentPythonTests = new(() => Suite.OfCurrentPython(this));
        RTests = new(() => Suite.OfR(this));
    }

    public static string Rid { get; } = $"linux-{RuntimeInformation.OSArchitecture.ToString().ToLowerInvariant()}";

    internal static string CurrentPython => Environment.GetEnvironmentVariable("MTLSI_CURRENT_PYTHON");

    internal Workspace Workspace { get; } = new(Workspace.Analysis + "report: { formats: [html, latex] }\n");

    internal Lazy<Suite> PythonTests { get; }

    internal Lazy<Suite> CurrentPythonTests { get; }

    internal Lazy<Suite> RTests { get; }

    internal string Python => python;

    /// <summary>Skips the test where the packages cannot be built.</summary>
    internal Release Built()
    {
        Assert.SkipWhen(lack.Value is not null, lack.Value ?? "");
        built.Value.Succeeded();
        return this;
    }

    internal string Artifact(string pattern) =>
        Assert.Single(Directory.GetFiles(Workspace.Scratch["artifacts"], pattern.Replace("VERSION", Product.Version)));

    /// <summary>
    /// Runs a program with no dotnet to be found, and with <paramref name="folder"/> first on the path.
    /// </summary>
    internal Outcome Run(string program, string[] arguments, string folder = null, params (string, string)[] more)
    {
        (string, string)[] environment =
        [
            ("PATH", folder is null ? programs.Value : $"{Workspace.Scratch[folder]}:{programs.Value}"),
            ("DOTNET_ROOT", Workspace.Scratch["nowhere"]),
            ("MTLSI_PROGRAM", null),
            ("LC_ALL", "C.UTF-8"),
            .. more,
        ];
        return Workspace.Start(program, arguments, environment).Finish();
    }

    public void Dispose() => Workspace.Dispose();

    private static IEnumerable<string> OnPath(string name) =>
        Environment.GetEnvironmentVariable("PATH").Split(':').Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, name));

    private string FindLack()
    {
        if (!OperatingSystem.IsLinux())
            return "needs Linux";
        python = OnPath("python3").FirstOrDefault(one => Works(one, "-c", $"import {PythonModules}"));
        builder = OnPath("python3").Prepend(CurrentPython).OfType<string>()
            .FirstOrDefault(one => Works(one, "-c", CanBuild));
        var loadAll = $"for (name in scan(text = '{RPackages}', what = '')) loadNamespace(name)";
        return python is null ? $"needs a python3 on PATH that has {PythonModules}"
            : builder is null ? "needs build and setuptools 77 or later, in MTLSI_CURRENT_PYTHON or a python3 on PATH"
            : !OnPath("Rscript").Any() || !Works("Rscript", "-e", loadAll) ? $"needs Rscript on PATH, with {RPackages}"
            : null;

        bool Works(string program, params string[] arguments) =>
            Workspace.Start(program, arguments).Finish().ExitCode == 0;
    }

    private Outcome Build() =>
        Workspace.Start(Places.InRepository("tools/package"), [Rid, "--out", "artifacts"], ("PYTHON", builder))
            .Finish();

    private string LinkProgramsButDotnet()
    {
        var folder = Directory.CreateDirectory(Workspace.Scratch["programs"]).FullName;
        foreach (var program in OnPath("*").DistinctBy(Path.GetFileName))
        {
            if (Path.GetFileName(program) is not ("dotnet" or "mtlsi") and var name)
                File.CreateSymbolicLink(Path.Combine(folder, name), program);
        }

        return folder;
    }
}
