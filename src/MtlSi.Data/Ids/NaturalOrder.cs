namespace MtlSi.Data;

/// <summary>
/// Orders text with its runs of digits by value, so that 2 comes before 10. It depends on no culture.
/// </summary>
internal sealed class NaturalOrder : IComparer<string>
{
    public static NaturalOrder Instance { get; } = new();

    public int Compare(string? x, string? y)
    {
        ReadOnlySpan<char> a = x, b = y;
        while (!a.IsEmpty && !b.IsEmpty)
        {
            var (runA, runB) = (Digits(a), Digits(b));
            if (runA == 0 || runB == 0)
                (runA, runB) = (1, 1);
            ReadOnlySpan<char> partA = Significant(a[..runA]), partB = Significant(b[..runB]);
            var order = partA.Length != partB.Length ? partA.Length - partB.Length : partA.SequenceCompareTo(partB);
            if (order != 0)
                return order;
            a = a[runA..];
            b = b[runB..];
        }

        return a.Length != b.Length ? a.Length - b.Length : string.CompareOrdinal(x, y);
    }

    private static int Digits(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;

    private static ReadOnlySpan<char> Significant(ReadOnlySpan<char> run) =>
        run[Math.Min(run.Length - run.TrimStart('0').Length, run.Length - 1)..];
}
