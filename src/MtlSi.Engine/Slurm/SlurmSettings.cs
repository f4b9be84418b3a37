namespace MtlSi.Engine.Slurm;

/// <summary>How jobs are asked for. None of it enters a key; null leaves a choice to the cluster.</summary>
/// <param name="Worker">
/// The command line that runs one stage through <see cref="JobWorker"/>, given a word that stands for the job's name.
/// </param>
internal sealed record SlurmSettings(Func<string, string[]> Worker)
{
    /// <summary>NFS trusts what it knows of a folder for up to 60 seconds, unless it is mounted otherwise.</summary>
    public static readonly TimeSpan DefaultLag = TimeSpan.FromSeconds(90);

    public string? Partition { get; init; }

    public string? Account { get; init; }

    public string? Time { get; init; }

    public string? Memory { get; init; }

    public int? Cores { get; init; }

    /// <summary>Further arguments for sbatch.</summary>
    public string[] Extra { get; init; } = [];

    /// <summary>How long a file that one machine wrote may take to show on another.</summary>
    public TimeSpan Lag { get; init; } = DefaultLag;

    /// <summary>Between the first two questions about the jobs' states.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(2);

    public IEnumerable<string> Arguments()
    {
        (string Name, string? Value)[] options =
        [
            ("partition", Partition), ("account", Account), ("time", Time), ("mem", Memory),
            ("cpus-per-task", Cores?.ToString()),
        ];
        return options
            .Where(option => option.Value is not null)
            .Select(option => $"--{option.Name}={option.Value}")
            .Concat(Extra);
    }
}
