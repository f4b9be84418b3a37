using System.CommandLine;
using MtlSi.Spec;

namespace MtlSi.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create(Session session)
    {
        var command = new Command(
            "schema", "Prints the JSON Schema of specs, which gives editors completion and help.");
        command.SetAction(_ => session.Terminal.Output.Write(SpecSchema.Text));
        return command;
    }
}
