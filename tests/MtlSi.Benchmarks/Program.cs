using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using MtlSi.Benchmarks;
using MtlSi.Numerics.Kernels;

string[] specsToCalibrate = [];
OrderedDictionary<string, Action<Bench>> parts = new()
{
    ["connectome"] = WholeRuns.Connectome,
    ["square"] = WholeRuns.Square,
    ["glmnet"] = WholeRuns.Glmnet,
    ["nested"] = WholeRuns.Nested,
    ["tall"] = WholeRuns.Tall,
    ["factor"] = WholeRuns.Factor,
    ["scaling"] = WholeRuns.Scaling,
    ["calibrate"] = bench => WholeRuns.Calibrate(bench, specsToCalibrate),
    ["study"] = WholeRuns.Study,
    ["tecator"] = WholeRuns.Tecator,
    ["product"] = InProcess.Product,
    ["loading"] = InProcess.Loading,
};
string[] usual = [.. parts.Keys];
parts["beyond-memory"] = WholeRuns.BeyondMemory;

var chosen = new Argument<string[]>("parts") { Description = "What to measure. Default: all but beyond-memory." };
chosen.AcceptOnlyFromAmong([.. parts.Keys]);
var data = new Option<string>("--data")
{
    Description = "A folder for about 8 GB of synthetic data, which later runs reuse.",
    DefaultValueFactory = _ => Path.Combine(Bench.Repository, "artifacts", "benchmarks"),
};
var tool = new Option<string?>("--tool")
{
    Description = "An installed mtlsi. Default: pack this checkout and install it in the data folder.",
};
var python = new Option<string>("--python")
{
    Description = "A Python with numpy, scipy, scikit-learn and pandas.",
    DefaultValueFactory = _ => "python3",
};
var calibrate = new Option<string[]>("--calibrate")
{
    Description = "A spec for the part calibrate, in place of its synthetic ones. Repeatable.",
};

var turns = new Option<int>("--turns")
{
    Description = "How often each side runs, where there is a peer.",
    DefaultValueFactory = _ => 3,
};

var command = new RootCommand("Times MtlSi and its peers in one run.") { chosen, data, tool, python, calibrate, turns };
command.SetAction(parsed =>
{
    specsToCalibrate = parsed.GetValue(calibrate) ?? [];
    var bench = new Bench(
        parsed.GetRequiredValue(data), parsed.GetValue(tool), parsed.GetRequiredValue(python), parsed.GetValue(turns));
    var runtime = RuntimeInformation.FrameworkDescription;
    Console.WriteLine($"{Environment.ProcessorCount} cores, {Product.Widest} vectors, {runtime}");
    Console.WriteLine($"numpy's BLAS: {bench.Python("blas")?.Output.Trim()}\n");

    Table.Heading();
    foreach (var part in parsed.GetValue(chosen) is { Length: > 0 } some ? some : usual)
    {
        var clock = Stopwatch.StartNew();
        parts[part](bench);
        Console.Error.WriteLine($"{part} took {clock.Elapsed.TotalSeconds:F0} s");
    }
});
return command.Parse(args).Invoke();
