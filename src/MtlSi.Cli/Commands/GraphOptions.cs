using System.CommandLine;
using MtlSi.Engine.Execution;
using MtlSi.Engine.Slurm;
using MtlSi.Engine.Storage;
using MtlSi.Pipeline.Running;

namespace MtlSi.Cli.Commands;

/// <summary>What the commands that run a cached graph share: their options, and the choice of executor.</summary>
internal sealed class GraphOptions(Session session, Compiler compiler)
{
    private readonly CommonOptions common = new();

    private readonly Option<string?> executor =
        CommonOptions.Choice(
            "--executor", "Where stages run: in this process (the default), or as Slurm jobs.", "local", "slurm");

    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        Description = "With Slurm: one more argument for sbatch, as in --sbatch=--qos=short. Repeatable.",
        HelpName = "ARGUMENT",
    };

    private readonly Option<double?> lag = new("--lag")
    {
        Description = "With Slurm: how long a file may take to show on another node. Default: 90.",
        HelpName = "SECONDS",
        CustomParser = result =>
            CommonOptions.Number(result, "a number of seconds from 0 to 3600", seconds => seconds is >= 0 and <= 3600),
    };

    /// <summary>A Slurm job repeats the user's command line with this added, and so compiles the same graph.</summary>
    private readonly Option<string?> job = new("--as-slurm-job") { Hidden = true };

    /// <summary>
    /// Adds the options, and makes the command run the graph and then call <paramref name="finish"/>.
    /// </summary>
    /// <param name="command">The command.</param>
    /// <param name="prepare">Refuses what would make <paramref name="finish"/> fail, before any computing.</param>
    /// <param name="finish">Gives the exit code.</param>
    public Command Attach(
        Command command, Action<ParseResult, CompiledSpec> prepare, Func<ParseResult, RunResult, int> finish)
    {
        command.Add(common.Spec);
        Option[] options = [common.Cache, common.Set, common.Jobs, common.Force, executor, sbatch, lag, job];
        foreach (var option in options)
            command.Add(option);
        int? Jobs(ParseResult parsed) => parsed.GetValue(job) is null ? parsed.GetValue(common.Jobs) : CoresOfJob();
        command.SetAction(parsed => session.Guard(Jobs(parsed), () =>
        {
            Rehearsal.Start();
            var cache = common.OpenCache(parsed);
            CompiledSpec Load() =>
                CompiledSpec.Load(parsed.GetRequiredValue(common.Spec), parsed.GetValue(common.Set), compiler);
            if (parsed.GetValue(job) is { } name)
            {
                JobWorker.Run(() => Load().Graph, cache, name, Lag(parsed));
                return ExitCode.Done;
            }

            var compiled = Load();
            prepare(parsed, compiled);
            return finish(parsed, Run(parsed, compiled, cache));
        }));
        return command;
    }

    private static int CoresOfJob() =>
        int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"), out var cores) ? cores : 1;

    private TimeSpan Lag(ParseResult parsed) =>
        parsed.GetValue(lag) is { } seconds ? TimeSpan.FromSeconds(seconds) : SlurmSettings.DefaultLag;

    private RunResult Run(ParseResult parsed, CompiledSpec compiled, StageCache cache)
    {
        using var progress = session.Terminal.ShowProgress();
        return compiled.Run(cache, parsed.GetValue(common.Force), ChooseExecutor(parsed, compiled, cache), progress);
    }

    private IExecutor ChooseExecutor(ParseResult parsed, CompiledSpec compiled, StageCache cache)
    {
        if (parsed.GetValue(executor) != "slurm")
        {
            return parsed.GetResult(sbatch) is null && parsed.GetResult(lag) is null
                ? new LocalExecutor()
                : throw new InputException("--sbatch and --lag are for Slurm; add --executor slurm");
        }

        // Cancelling the jobs needs an answer from the controller.
        session.TimeToStop = TimeSpan.FromSeconds(60);
        var program = Environment.ProcessPath!;
        string[] start = Path.GetFileNameWithoutExtension(program) == "dotnet"
            ? [program, typeof(GraphOptions).Assembly.Location]
            : [program];
        string[] sameCache = parsed.GetValue(common.Cache) is null ? [common.Cache.Name, cache.Folder] : [];
        var wanted = compiled.Spec.Settings.Slurm;
        var settings = new SlurmSettings(
            name => [.. start, session.Arguments[0], job.Name, name, .. sameCache, .. session.Arguments[1..]])
        {
            Partition = wanted.Partition,
            Account = wanted.Account,
            Time = wanted.Time,
            Memory = wanted.Memory,
            Cores = wanted.Cores,
            Extra = parsed.GetValue(sbatch) ?? [],
            Lag = Lag(parsed),
        };
        return new SlurmExecutor(settings, new SlurmCommands());
    }
}
