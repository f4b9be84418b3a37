using System.Text;

namespace MtlSi.Reporting.Drawing;

/// <summary>The names of a figure's rows, shortened to fit, such that no two come out the same.</summary>
internal sealed class ShortNames
{
    /// <summary>The letters kept on each side of the part in which names differ.</summary>
    private const int Context = 4;

    private readonly Dictionary<string, string> shown = [];

    /// <param name="names">All the names that a reader must tell apart.</param>
    /// <param name="font">Their font.</param>
    /// <param name="most">The most room that one may take.</param>
    public ShortNames(IEnumerable<string> names, Font font, double most)
    {
        string[] all = [.. names.Distinct()];
        Font = font;
        Room = font.Room(all, most);
        HashSet<string> taken = [.. all.Where(name => font.Width(name) <= Room)];
        foreach (var alike in all.Except([.. taken]).GroupBy(name => font.Fit(name, Room)))
        {
            foreach (var (name, telling) in alike.Zip(WhereTheyDiffer([.. alike])))
            {
                var label = font.Fit(telling, Room);
                for (var number = 2; !taken.Add(label); number++)
                    label = $"{font.Fit(telling, Room - font.Width($" #{number}"))} #{number}";
                shown[name] = label;
            }
        }
    }

    public Font Font { get; }

    public double Room { get; }

    public string this[string name] => shown.GetValueOrDefault(name, name);

    public void Draw(
        Canvas canvas, double x, double y, string name, Anchor anchor = Anchor.Start, bool isUpright = false) =>
        canvas.Shapes.Add(new Label(x, y, this[name], Font, anchor, isUpright)
        {
            Tip = this[name] == name ? null : name,
            IsName = true,
        });

    private static IEnumerable<string> WhereTheyDiffer(string[] names)
    {
        if (names.Length == 1)
            return names;
        var spelt = Array.ConvertAll(names, name => name.EnumerateRunes().ToArray());
        var head = spelt.Min(name => name.AsSpan().CommonPrefixLength(spelt[0]));
        var tail = spelt.Min(name => CommonSuffixLength(name[head..], spelt[0][head..]));
        head = Math.Max(0, head - Context);
        tail = Math.Max(0, tail - Context);
        return spelt.Select(name => (head > 0 ? "…" : "") + string.Concat(name[head..^tail]) + (tail > 0 ? "…" : ""));
    }

    private static int CommonSuffixLength(Rune[] first, Rune[] second)
    {
        var length = 0;
        while (length < Math.Min(first.Length, second.Length) && first[^(length + 1)] == second[^(length + 1)])
            length++;
        return length;
    }
}
