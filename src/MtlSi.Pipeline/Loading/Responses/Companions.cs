using MtlSi.Data;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Loading;

/// <summary>What goes with a task's response on each row. Null stands for what the task does not have.</summary>
internal sealed record Companions(double[]? Times, double[]? Entries, string?[]? Strata, double[]? Offset)
{
    public static Companions None { get; } = new(null, null, null, null);

    public CompanionNames Names { get; init; } = CompanionNames.None;

    public Companions Pick(int[] rows)
    {
        T[]? Of<T>(T[]? values) => values is null ? null : RowSet.Pick(values, rows);
        return new(Of(Times), Of(Entries), Of(Strata), Of(Offset)) { Names = Names };
    }

    /// <summary>On a taller stack, in which these rows have the given places. The others are missing.</summary>
    public Companions Scatter(int[] places, int rows)
    {
        T[]? Of<T>(T[]? values, T missing)
        {
            var all = values is null ? null : Arrays.Filled(rows, missing);
            foreach (var (place, value) in places.Zip(values ?? []))
                all![place] = value;
            return all;
        }

        return new(Of(Times, double.NaN), Of(Entries, double.NaN), Of(Strata, null), Of(Offset, double.NaN))
        {
            Names = Names,
        };
    }

    /// <summary>In the order in which they are numbered.</summary>
    public string[] StratumNames() => [.. (Strata ?? []).OfType<string>().Distinct().Order(NaturalOrder.Instance)];

    public Response ResponseOf(ResponseFamily family, double[] values)
    {
        var numbers = StratumNames().Index().ToDictionary(name => name.Item, name => name.Index);
        return ResponseOf(family, values, name => numbers.GetValueOrDefault(name ?? ""));
    }

    public Response ResponseOf(ResponseFamily family, double[] values, Func<string?, int> numberOfStratum) =>
        Times is null
            ? new Response(family, values) { Offset = Offset }
            : new SurvivalResponse(values, Times)
            {
                Entries = Entries,
                Strata = Strata is null ? null : [.. Strata.Select(numberOfStratum)],
                Offset = Offset,
            };
}
