using System.Text;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Slurm;

/// <summary>One stage on the cluster.</summary>
/// <param name="Stage">What it runs.</param>
/// <param name="Name">What the worker is told, and what its outcome is filed under.</param>
/// <param name="Batch">The id that sbatch gave.</param>
/// <param name="Id">The id of this job or array task.</param>
/// <param name="Log">The file that holds its output.</param>
/// <param name="After">The batches that it waits for, each as a whole.</param>
internal sealed record Job(PlannedStage Stage, string Name, string Batch, string Id, string Log, List<string> After);

/// <summary>Sends a plan's stages out as jobs and job arrays, each after the jobs that it reads from.</summary>
internal sealed class Submission(Plan plan, StageCache cache, ICluster cluster, SlurmSettings settings)
{
    private readonly string name = Guid.NewGuid().ToString("N")[..12];

    /// <summary>Those sent so far.</summary>
    public Dictionary<PlannedStage, Job> Jobs { get; } = [];

    public void Send()
    {
        var depths = new Dictionary<PlannedStage, int>();
        foreach (var stage in plan.ToRun)
            depths[stage] = 1 + stage.Inputs.Select(input => depths.GetValueOrDefault(input)).DefaultIfEmpty(0).Max();

        // The first job goes alone, since it settles which cluster's limit on arrays applies.
        var ordered = plan.ToRun.OrderBy(stage => depths[stage]).ToList();
        Send([ordered[0]]);
        var largest = cluster.LargestArray();

        // Stages of one depth cannot depend on each other, however they were marked.
        var families = ordered.Skip(1).GroupBy(stage => (depths[stage], stage.Definition.Array ?? stage.Key));
        foreach (var batch in families.SelectMany(family => family.Chunk(Math.Max(1, largest))))
        {
            Work.ThrowIfCancelled();
            Send(batch);
        }
    }

    private static string Quote(string word) => $"'{word.Replace("'", @"'\''")}'";

    private void Send(PlannedStage[] batch)
    {
        var isArray = batch.Length > 1;
        var logName = $"{batch[0].Key}.{name}";
        var after = batch.SelectMany(stage => stage.Inputs).Where(Jobs.ContainsKey).Select(input => Jobs[input].Batch)
            .Distinct().ToList();
        List<string> arguments =
        [
            .. settings.Arguments(), "--ntasks=1", "--export=ALL", $"--job-name=mtlsi-{Plan.Family(batch[0].Name)}",
            $"--chdir={cache.Jobs}", $"--output={cache.Jobs.Replace("%", "%%")}/{logName}{(isArray ? ".%a" : "")}.log",
        ];
        if (isArray)
            arguments.Add($"--array=0-{batch.Length - 1}");
        if (after.Count > 0)
            arguments.AddRange([$"--dependency=afterok:{string.Join(':', after)}", "--kill-on-invalid-dep=yes"]);

        var id = cluster.Submit(Script(batch), arguments);
        for (var i = 0; i < batch.Length; i++)
        {
            var log = Path.Combine(cache.Jobs, $"{logName}{(isArray ? $".{i}" : "")}.log");
            Jobs[batch[i]] = new Job(batch[i], $"{batch[i].Key}.{name}", id, isArray ? $"{id}_{i}" : id, log, after);
        }
    }

    private string Script(PlannedStage[] batch)
    {
        var script = new StringBuilder("#!/bin/sh\n");
        if (batch.Length == 1)
            script.Append($"key={batch[0].Key}\n");
        else
        {
            script.Append("case \"$SLURM_ARRAY_TASK_ID\" in\n");
            for (var i = 0; i < batch.Length; i++)
                script.Append($"  {i}) key={batch[i].Key} ;;\n");
            script.Append("esac\n");
        }

        var words = settings.Worker(name).Select(word => word == name ? $"\"$key.{name}\"" : Quote(word));
        return script.Append($"cd {Quote(Environment.CurrentDirectory)} && exec {string.Join(' ', words)}\n")
            .ToString();
    }
}
