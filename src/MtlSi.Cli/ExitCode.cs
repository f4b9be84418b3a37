namespace MtlSi.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The run failed, or <c>verify</c> found a difference.</summary>
    public const int Failed = 1;

    /// <summary>The spec, the data or the command line is wrong.</summary>
    public const int WrongInput = 2;

    /// <summary>What shells give for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
