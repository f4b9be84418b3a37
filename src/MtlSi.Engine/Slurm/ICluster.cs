namespace MtlSi.Engine.Slurm;

/// <summary>What the executor asks of a cluster.</summary>
internal interface ICluster
{
    /// <summary>
    /// The cluster that took the first job, and so takes all. Null for the local one, and before any job.
    /// </summary>
    string? Name { get; }

    /// <summary>
    /// The most tasks in one job array; 0 where arrays are turned off. Known once a job is submitted.
    /// </summary>
    int LargestArray();

    /// <returns>The job's id.</returns>
    string Submit(string script, IEnumerable<string> arguments);

    /// <summary>
    /// The state of each job (<c>12</c>) or array task (<c>12_0</c>) that the controller still knows, or null if it did
    /// not answer.
    /// </summary>
    Dictionary<string, string>? States(IEnumerable<string> jobs);

    bool Cancel(IEnumerable<string> jobs);
}
