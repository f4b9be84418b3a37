using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using MtlSi.Cli.Display;
using MtlSi.Engine.Storage;

namespace MtlSi.Cli.Calls;

/// <summary>
/// How the Python and R packages use the program: they write a request and the caller's data to a private folder, and
/// read a reply there. Progress goes to standard error as it does for any command.
/// </summary>
internal static class CallCommand
{
    private const string ReplyFile = "reply.json";

    public static Command Create(Session session)
    {
        var folder = new Argument<string>("FOLDER");
        var command = new Command("call") { folder };
        command.Hidden = true;
        command.SetAction(parsed => Call(session, Path.GetFullPath(parsed.GetRequiredValue(folder))));
        return command;
    }

    private static int Call(Session session, string folder)
    {
        using var lifeline = Lifeline.Hold(folder);
        var reply = new JsonObject();
        var output = new StringWriter();
        var terminal = new Terminal(output, session.Terminal.Error) { KeptWarnings = [] };
        void Fail(string message) => reply["error"] = Terminal.Harmless(message);

        var exitCode = session.Guard(null, Answer, Fail);
        reply["text"] = output.ToString().TrimEnd();
        reply["warnings"] = new JsonArray([.. terminal.KeptWarnings.Select(warning => new JsonObject
        {
            ["code"] = warning.Code,
            ["message"] = Terminal.Harmless(Terminal.WithSubjects(warning)),
        })]);
        AtomicFile.Write(Path.Combine(folder, ReplyFile), isPrivate: true, stream =>
        {
            using var writer = new Utf8JsonWriter(stream);
            reply.WriteTo(writer);
        });
        return exitCode;

        int Answer()
        {
            var request = Request.Read(folder);
            terminal.ShowsProgress = request.ShowsProgress;
            return session.Guard(request.Jobs, () => new Answers(request, terminal, reply).Give(), Fail);
        }
    }
}
