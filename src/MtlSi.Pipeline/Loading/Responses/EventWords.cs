using MtlSi.Data;

namespace MtlSi.Pipeline.Loading;

/// <summary>What the two words of a binomial response say about which is the event.</summary>
internal static class EventWords
{
    // Versions 1 and 2 choose their event by this list, so it never changes.
    private static readonly string[] NonEvents =
        ["no", "n", "false", "control", "negative", "none", "absent", "healthy", "normal"];

    private static readonly string[] Absences =
    [
        .. NonEvents.Except(["n"]), "not", "non", "never", "without", "free", "neg", "nil", "controls", "ctrl", "ctl",
        "hc", "td", "tdc", "cn", "nc", "typical", "neurotypical", "unaffected", "unimpaired", "intact", "survived",
        "survivor", "alive", "living", "censored", "nein", "nicht", "kein", "keine", "ohne", "nee", "nej", "nei",
        "não", "nao", "sin", "sans", "pas",
    ];

    private static readonly string[] Prefixes = ["un", "non", "not", "no", "in", "im", "ir", "il", "dis", "a", "an"];

    /// <summary>Whether the first of two levels in natural order is the event by default.</summary>
    public static bool IsFirstEvent(string first, string second) => IsNonEvent(second) && !IsNonEvent(first);

    /// <summary>Whether <paramref name="level"/> reads as the absence of <paramref name="other"/>.</summary>
    public static bool Negates(string level, string other)
    {
        var (words, otherWords) = (Spelling.WordsOf(level), Spelling.WordsOf(other));
        if (otherWords.Except(words).Any(Absences.Contains))
            return false;
        return words.Except(otherWords).Any(word => Absences.Contains(word)
                || otherWords.Any(stem => stem.Length > 2 && Prefixes.Any(prefix => word == prefix + stem)))
            || (words.SequenceEqual(["n"]) && otherWords.SequenceEqual(["y"]))
            || (level.EndsWith('-') && other == level[..^1] + "+");
    }

    /// <summary>Whether a column's name suggests that its 1 means no event, as CNSR does in clinical trials.</summary>
    public static bool MarksCensoring(string? column) =>
        Spelling.WordsOf(column ?? "").Any(word => word is "cnsr" or "censor" or "censored" or "censoring" or "alive");

    private static bool IsNonEvent(string level) => NonEvents.Contains(level, StringComparer.OrdinalIgnoreCase);
}
