using System.Text;

namespace MtlSi.Cli.Display;

/// <summary>
/// Findings go to standard output; progress, notices and errors to standard error. No text can act on the terminal.
/// </summary>
/// <param name="output">Standard output.</param>
/// <param name="error">Standard error.</param>
/// <param name="isInteractive">Whether a person watches standard error on a terminal that can redraw lines.</param>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isInteractive = false)
{
    private const int MostSubjects = 10;

    public TextWriter Output => output;

    public TextWriter Error { get; } = TextWriter.Synchronized(error);

    /// <summary>The display of the run that is going on, if any.</summary>
    public ProgressDisplay? Progress { get; private set; }

    /// <summary>Where this is set, warnings are added to it and not shown, for a package to raise as its own.</summary>
    public List<Notice>? KeptWarnings { get; init; }

    public bool ShowsProgress { get; set; } = true;

    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = utf8;
        return new Terminal(
            new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true },
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true },
            !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");
    }

    /// <summary>Spells out control characters, and those that reorder the text around them.</summary>
    public static string Harmless(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var letter in text.Replace("\r\n", "\n"))
        {
            if ((char.IsControl(letter) && letter is not ('\n' or '\t'))
                || letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
                safe.Append($"\\u{(int)letter:x4}");
            else
                safe.Append(letter);
        }

        return safe.ToString();
    }

    /// <summary>A path from the current folder if it lies inside that, else the full path.</summary>
    public static string ShortPath(string path) =>
        Path.GetRelativePath(".", path) is var relative && relative.StartsWith("..", StringComparison.Ordinal)
            ? Path.GetFullPath(path)
            : relative;

    public static string Describe(Notice notice) =>
        $"{(notice.Severity == Severity.Warning ? "warning" : "note")}: {WithSubjects(notice)}";

    public static string WithSubjects(Notice notice) => notice.Message
        + (notice.Subjects is { Length: > 0 } subjects ? $"\n  {Wording.List(subjects, MostSubjects)}" : "");

    public void Print(string text) => output.Write(Harmless(text) + "\n");

    public void Tell(string text) => Error.Write(Harmless(text) + "\n");

    /// <summary>Warnings come last, where they are seen.</summary>
    public void Tell(Notice[] notices)
    {
        foreach (var notice in notices.OrderBy(notice => notice.Severity))
        {
            if (KeptWarnings is null || notice.Severity != Severity.Warning)
            {
                Tell(Describe(notice));
                continue;
            }

            lock (KeptWarnings)
                KeptWarnings.Add(notice);
        }
    }

    public ProgressDisplay ShowProgress() => Progress =
        !ShowsProgress ? new NoProgress(this) : isInteractive ? new ProgressBars(this) : new ProgressLines(this);
}
