using MtlSi.Engine;
using MtlSi.Engine.Execution;
using MtlSi.Engine.Planning;
using MtlSi.Engine.Storage;
using MtlSi.Pipeline.Analysis;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Running;

/// <summary>
/// A spec with its stages and their keys: what <c>run</c>, <c>plan</c>, <c>lock</c> and <c>verify</c> all start from.
/// </summary>
internal sealed record CompiledSpec(LoadedSpec Spec, Compiler Compiler, StageGraph Graph)
{
    public string DefaultResultsFolder => Path.Combine(Spec.Folder, "results", Spec.Name + Compiler.FolderSuffix);

    /// <summary>Reads the spec and hashes its input files.</summary>
    public static CompiledSpec Load(string path, string[]? sets = null, Compiler? compiler = null) =>
        Of(SpecReader.Load(path, sets, spec => CheckHeaders(spec)), compiler ?? Compiler.Run);

    /// <summary>As <see cref="Load"/>, for a spec that has been read.</summary>
    public static CompiledSpec Of(LoadedSpec written, Compiler compiler)
    {
        var spec = OddColumns.Quote(written);
        var graph = new StageGraph(Compile(spec, compiler), ProjectOf(spec.File, spec, compiler));
        return new CompiledSpec(spec, compiler, graph);
    }

    /// <summary>
    /// Checks the spec against the data's headers. Under <c>by</c> it also tries the tasks, which takes the rows.
    /// </summary>
    public static (LoadedSpec Spec, Notice[] Notices) Check(string path, string[]? sets = null)
    {
        var spec = Read(path, sets);
        var notices = CheckHeaders(spec);
        Compiler.Run.Compile(spec);
        return (spec, [.. notices, .. SmallTasks(path, spec)]);
    }

    /// <summary>
    /// Names are checked before any computing, unless the data were loaded before with the same settings.
    /// </summary>
    public Plan Plan(StageCache? cache, string[] force)
    {
        var plan = new Plan(Graph, cache, Engine.Planning.Plan.Force(Graph, force));
        if (plan.ToRun.Any(stage => stage.Inputs.Length == 0))
            CheckHeaders(Spec);
        return plan;
    }

    /// <param name="cache">Null to compute everything and store nothing.</param>
    /// <param name="force">Names of stages to run even if they are cached.</param>
    /// <param name="executor">This process, by default.</param>
    /// <param name="observer">Hears of progress.</param>
    public RunResult Run(
        StageCache? cache = null, string[]? force = null, IExecutor? executor = null, IRunObserver? observer = null)
    {
        var run = new GraphRun(Plan(cache, force ?? []), observer);
        var output = (RunOutput)run.Execute(executor ?? new LocalExecutor())!;
        return new RunResult(this, output, run.Statuses);
    }

    public static Project ProjectOf(string path, LoadedSpec spec, Compiler compiler) =>
        new(Path.GetFullPath(path), compiler.Purpose, Product.Build, key => spec.Locate(key));

    private static Notice[] SmallTasks(string path, LoadedSpec spec)
    {
        if (spec.Settings.Study is not null || new AnalysisCompiler(spec).SmallTasks is not { } smallTasks)
            return [];
        var plan = new Plan(new StageGraph(smallTasks, ProjectOf(path, spec, Compiler.Run)), null, []);
        return ((SmallTasks)new GraphRun(plan, null).Execute(new LocalExecutor())!).Notices;
    }

    private static LoadedSpec Read(string path, string[]? sets) =>
        OddColumns.Quote(SpecReader.Load(path, sets, spec => CheckHeaders(spec)));

    private static Notice[] CheckHeaders(LoadedSpec spec) => spec.Settings.Study is null ? DataCheck.Run(spec) : [];

    private static Stage<RunOutput> Compile(LoadedSpec spec, Compiler compiler)
    {
        try
        {
            return compiler.Compile(spec);
        }
        catch (InputException)
        {
            // A compiler stops at its first mistake; the check tells all of the data's at once.
            CheckHeaders(spec);
            throw;
        }
    }
}
