using System.Diagnostics;

namespace MtlSi.Benchmarks;

/// <summary>A finished program. Memory is in GiB, sampled on Linux only; private memory leaves out mapped files.</summary>
internal sealed record Measured(double Seconds, double PeakMemory, double PeakPrivateMemory, string Output)
{
    public double LastFigure => double.Parse(Output.Trim().Split('\n')[^1]);

    public static double Median(int turns, Action work) => Median(turns, () =>
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    });

    public static double Median(int turns, Func<double> measure) =>
        Enumerable.Range(0, turns).Select(_ => measure()).Order().ElementAt(turns / 2);

    /// <summary>The median after two seconds of unmeasured turns, in which the runtime optimizes the code.</summary>
    public static double Warm(int turns, Action work)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 2;)
            work();
        return Median(turns, work);
    }

    public static Measured Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // These would keep a peer's OpenBLAS from choosing its best kernels.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        double peak = 0, peakPrivate = 0;
        while (!process.WaitForExit(20))
        {
            var status = Status(process.Id);
            (peak, peakPrivate) = (Math.Max(peak, Gibibytes(status, "VmHWM:")), Math.Max(peakPrivate, Gibibytes(status, "RssAnon:")));
        }

        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0 ? new(seconds, peak, peakPrivate, output.Result)
            : throw new ComputationException($"{program} {string.Join(' ', arguments)} failed:\n{output.Result}{errors.Result}");
    }

    private static string[] Status(int process)
    {
        try
        {
            return File.ReadAllLines($"/proc/{process}/status");
        }
        catch (IOException)
        {
            return [];
        }
    }

    private static double Gibibytes(string[] status, string field) =>
        status.Where(line => line.StartsWith(field, StringComparison.Ordinal))
            .Sum(line => double.Parse(line[field.Length..^2])) / (1 << 20);
}
