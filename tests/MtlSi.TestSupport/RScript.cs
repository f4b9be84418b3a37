using System.Diagnostics;
using System.Globalization;
using Xunit;

namespace MtlSi.TestSupport;

/// <summary>Runs R as a separate implementation, and skips the test where R or a package is missing.</summary>
public static class RScript
{
    private const int MissingPackage = 42;

    /// <summary>What the code prints, run in a folder with a package attached.</summary>
    public static string Run(Scratch folder, string package, string code)
    {
        var script = folder.Write("script.R", $"""
            if (!requireNamespace("{package}", quietly = TRUE)) quit(status = {MissingPackage})
            library({package})
            show <- function(...) cat(sprintf("%.15g", c(...)), "\n")
            {code}
            """);
        using var process = Process.Start(new ProcessStartInfo(Places.Program("Rscript"), [script])
        {
            WorkingDirectory = folder.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.SkipWhen(process.ExitCode == MissingPackage, $"needs R's package {package}");
        Assert.True(process.ExitCode == 0, errors.Result);
        return output;
    }

    /// <summary>The numbers of each call of <c>show</c>.</summary>
    public static double[][] Numbers(Scratch folder, string package, string code)
    {
        static double[] Parse(string line) =>
            [.. line.Trim().Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        return [.. Run(folder, package, code).Trim().Split('\n').Select(Parse)];
    }
}
