using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MtlSi.Cli.Tests.Packages;

/// <summary>One run of the Python or R tests, on a fresh install of the package, and how each test ended.</summary>
internal sealed partial class Suite(Outcome run, string junitFile)
{
    private const string PythonFolder = "tests/python";
    private const string CurrentFolder = "tests/python/current";
    private const string TypesFile = "test_types.py";
    private const string RFolder = "src/r/tests/testthat";

    public static IEnumerable<string> PythonNames => Names(PythonFolder, "test_*.py", PythonTest());

    public static IEnumerable<string> CurrentPythonNames =>
        [.. Names(PythonFolder, TypesFile, PythonTest()), .. Names(CurrentFolder, "test_*.py", PythonTest())];

    public static IEnumerable<string> RNames => Names(RFolder, "test-*.R", RTest());

    public static Suite OfPython(Release release)
    {
        // The system's pandas is used, so that nothing is downloaded.
        release.Run(release.Python, ["-m", "venv", "--system-site-packages", "venv"]).Succeeded();
        var python = release.Workspace.Scratch["venv/bin/python"];
        release.Run(python, ["-m", "pip", "install", "--no-index", release.Artifact("*.whl")]).Succeeded();
        string[] tests = [Places.InRepository(PythonFolder), $"--ignore={Places.InRepository(CurrentFolder)}"];
        return Pytest(release, python, "python", tests);
    }

    /// <summary>The tests of types and scikit-learn's checks, on the current releases of those libraries.</summary>
    public static Suite OfCurrentPython(Release release)
    {
        var python = Release.CurrentPython;
        Assert.SkipWhen(
            python is null, "needs MTLSI_CURRENT_PYTHON, with pandas 3, pyarrow, polars, scikit-learn and pytest");
        string[] install = ["-m", "pip", "install", "--no-index", "--no-deps", "--target", "wheel"];
        release.Run(python, [.. install, release.Artifact("*.whl")]).Succeeded();
        string[] tests = [Places.InRepository($"{PythonFolder}/{TypesFile}"), Places.InRepository(CurrentFolder)];
        return Pytest(release, python, "current", tests, ("PYTHONPATH", release.Workspace.Scratch["wheel"]));
    }

    public static Suite OfR(Release release)
    {
        var scratch = release.Workspace.Scratch;
        var library = Directory.CreateDirectory(scratch["library"]).FullName;
        var package = release.Artifact($"mtlsi_VERSION_{Release.Rid}.tar.gz");
        (string, string)[] environment = [("R_LIBS", library), ("MTLSI_PROJECT", Places.Repository)];
        var install = $"install.packages('{package}', repos = NULL, type = 'source', INSTALL_opts = '--install-tests')";
        release.Run("Rscript", ["-e", "options(warn = 2)", "-e", install], null, environment).Succeeded();
        var test = $"testthat::test_dir('library/mtlsi/tests/testthat', package = 'mtlsi', load_package = 'installed', "
            + $"reporter = testthat::JunitReporter$new(file = '{scratch["r.xml"]}'))";
        return new Suite(release.Run("Rscript", ["-e", test], null, environment), scratch["r.xml"]);
    }

    /// <summary>
    /// Fails unless the test ran and passed. testthat lists each of a test's expectations under its name, and
    /// pytest each of its cases, with the parameters in brackets.
    /// </summary>
    public void Check(string name)
    {
        Assert.True(File.Exists(junitFile), run.Output + run.Error);
        var cases = XDocument.Load(junitFile).Descendants("testcase")
            .Where(one => Letters(((string)one.Attribute("name")).Split('[')[0]) == Letters(name)).ToList();
        Assert.True(cases.Count > 0, $"the test did not run\n{run.Output}{run.Error}");
        var faults = cases.Elements().Where(element => element.Name.LocalName is "failure" or "error" or "skipped");
        Assert.True(!faults.Any(), string.Join('\n', faults));
    }

    public void CheckAll() => run.Succeeded();

    private static Suite Pytest(
        Release release, string python, string name, string[] tests, params (string, string)[] environment)
    {
        string[] options = ["-p", "no:cacheprovider", $"--basetemp=pytest-{name}", $"--junit-xml={name}.xml"];
        var run = release.Run(python, ["-B", "-m", "pytest", .. options, .. tests], "venv/bin", environment);
        return new Suite(run, release.Workspace.Scratch[$"{name}.xml"]);
    }

    private static IEnumerable<string> Names(string folder, string files, Regex test) =>
        Directory.GetFiles(Places.InRepository(folder), files).Order()
            .SelectMany(file => test.Matches(File.ReadAllText(file)), (_, match) => match.Groups[1].Value);

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit));

    [GeneratedRegex(@"^def (test_\w+)", RegexOptions.Multiline)]
    private static partial Regex PythonTest();

    [GeneratedRegex("^test_that\\(\"(.*)\"", RegexOptions.Multiline)]
    private static partial Regex RTest();
}
