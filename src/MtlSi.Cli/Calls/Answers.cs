using System.Text.Json.Nodes;
using MtlSi.Cli.Commands;
using MtlSi.Cli.Display;
using MtlSi.Data;
using MtlSi.Engine.Publishing;
using MtlSi.Engine.Storage;
using MtlSi.Pipeline.Prediction;
using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Studies;
using MtlSi.Reporting;
using MtlSi.Spec;

namespace MtlSi.Cli.Calls;

/// <summary>Carries out a request, and fills in the reply.</summary>
internal sealed class Answers(Request request, Terminal terminal, JsonObject reply)
{
    public int Give() => request.Command switch
    {
        "run" => Run(Compiler.Run),
        "calibrate" => Run(CalibrationCompiler.Compiler),
        "predict" => Predict(SpecReader.Load(request.Spec.GetString()!), NewData.Given(request)),
        "fitted" => Fitted(),
        "save" => Save(),
        "lock" => Lock(),
        "verify" => VerifyCommand.Verify(terminal, CompiledSpec.Load(request.Spec.GetString()!), tolerance: null),
        var other => throw new InputException($"this mtlsi has no call '{other}'; update it"),
    };

    private int Run(Compiler compiler)
    {
        var composed = new ComposedSpec(request.Spec, request.Data);
        var hasTemporaryData = composed.Paths.Any(path => ComposedSpec.IsIn(request.Folder, path));
        var file = composed.File ?? SavedSpec.Name;
        var place = hasTemporaryData ? Path.Combine(request.Folder, Path.GetFileName(file)) : file;
        var compiled = CompiledSpec.Of(composed.At(place), compiler);
        var folder = Path.GetFullPath(request.Out ?? Path.Combine(request.Folder, "results"));
        ResultsFolder.CheckPlace(folder);

        // A cache holds the data, which must not outlast the call unless the caller asks.
        var result = Compute(compiled, hasTemporaryData && request.Cache is null ? null : OpenCache());
        terminal.Tell([.. composed.Notices, .. result.Output.Notices, .. result.Publish(folder)]);
        terminal.Print(result.Output.Findings);

        reply["tables"] = ReplyTable.AllOf(result.Output.Files);
        reply["readings"] = ReplyTable.AllOf(result.Output.Readings);
        reply["folder"] = folder;
        reply["files"] = new JsonArray([.. result.Output.Files.Select(one => one.Name), "run.json", Manifest.FileName]);
        reply["saved_results"] = $"results/{Path.GetFileNameWithoutExtension(SavedSpec.Name)}{compiler.FolderSuffix}";
        reply["spec"] = composed.Yaml(request.Folder, path => path);
        reply["stamp"] = SavedSpec.Stamp(compiled);
        return ExitCode.Done;
    }

    private int Lock()
    {
        var compiled = CompiledSpec.Load(request.Spec.GetString()!);
        LockCommand.CheckPlace(compiled);
        return LockCommand.Write(terminal, Compute(compiled, OpenCache()));
    }

    private int Save()
    {
        terminal.Tell(SavedSpec.Complete(new ComposedSpec(request.Spec, data: null), request.Stamp));
        return ExitCode.Done;
    }

    private int Fitted()
    {
        var path = request.Spec.GetString()!;
        if (SavedSpec.Stamp(CompiledSpec.Load(path)) != request.Stamp)
            throw new InputException("the data have changed since the run; run it again, or give them to predict");
        var spec = SpecReader.Load(path);
        return Predict(spec, NewData.Own(spec));
    }

    private int Predict(LoadedSpec spec, NewData data)
    {
        var model = ModelFile.Read(DataFile.In(request.Folder, ModelFile.Name));
        var predictor = new Predictor(spec, model, request.Folder) { Times = request.Times };
        var predictions = predictor.Predict(data.Files, data.Ids);
        var path = Path.Combine(request.Folder, PredictionsFile.Name);
        PredictionsFile.Write(path, predictions);
        terminal.Tell(predictor.Notices);
        var file = new ResultFile(PredictionsFile.Name, File.ReadAllBytes(path), TextColumns: [0, 1]);
        reply["tables"] = ReplyTable.AllOf(file);

        // Ids reorder the rows and 'where' drops some, so a package cannot tell which of its rows was predicted.
        if (data.Files.Length == 1)
        {
            var places = predictions.SelectMany(task => task.InSource.Rows).Select(row => JsonValue.Create(row));
            reply["places"] = new JsonArray([.. places]);
            reply["row_count"] = predictions[0].InSource.Count;
        }

        return ExitCode.Done;
    }

    private StageCache OpenCache() => CommonOptions.OpenCache(request.Cache);

    private RunResult Compute(CompiledSpec compiled, StageCache? cache)
    {
        using var progress = terminal.ShowProgress();
        return compiled.Run(cache, observer: progress);
    }
}
