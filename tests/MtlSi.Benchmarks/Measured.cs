using System.Diagnostics;

namespace MtlSi.Benchmarks;

/// <summary>
/// A finished program. Memory is in GiB, and is sampled on Linux only. Private memory leaves out mapped files.
/// </summary>
internal sealed record Measured(double Seconds, double PeakMemory, double PeakPrivateMemory, string Output)
{
    private const int MillisecondsBetweenSamples = 20;
    private const double WarmUpSeconds = 2;
    private const double KibibytesPerGibibyte = 1 << 20;

    public double LastFigure => double.Parse(Output.Trim().Split('\n')[^1]);

    public static double Median(int turns, Action work)
    {
        var seconds = new double[turns];
        for (var turn = 0; turn < turns; turn++)
        {
            var clock = Stopwatch.StartNew();
            work();
            seconds[turn] = clock.Elapsed.TotalSeconds;
        }

        return seconds.Order().ElementAt(turns / 2);
    }

    /// <summary>The median after some unmeasured turns, in which the runtime optimizes the code.</summary>
    public static double Warm(int turns, Action work)
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed.TotalSeconds < WarmUpSeconds)
            work();
        return Median(turns, work);
    }

    public static Measured Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // These would keep a peer's OpenBLAS from choosing its best kernels.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        double peak = 0;
        double peakPrivate = 0;
        while (!process.WaitForExit(MillisecondsBetweenSamples))
        {
            var status = Status(process.Id);
            peak = Math.Max(peak, Gibibytes(status, "VmHWM:"));
            peakPrivate = Math.Max(peakPrivate, Gibibytes(status, "RssAnon:"));
        }

        var seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
        {
            throw new ComputationException(
                $"{program} {string.Join(' ', arguments)} failed:\n{output.Result}{errors.Result}");
        }

        return new(seconds, peak, peakPrivate, output.Result);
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

    private static double Gibibytes(string[] status, string field)
    {
        var line = status.FirstOrDefault(line => line.StartsWith(field, StringComparison.Ordinal));
        return line is null ? 0 : double.Parse(line[field.Length..^"kB".Length]) / KibibytesPerGibibyte;
    }
}
