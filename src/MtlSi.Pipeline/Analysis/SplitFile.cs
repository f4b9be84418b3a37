using MtlSi.Pipeline.Loading;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>
/// The split in the form that <c>split.column</c> reads back: by id, or else line by line with the data's own rows.
/// </summary>
internal static class SplitFile
{
    public static SplitRows Rows(Dataset data, RowSplit split, OutOfFold? outOfFold = null)
    {
        var partOfRow = new string[data.Subjects.Length];
        foreach (var (rows, name) in split.Parts().Zip(Dataset.PartNames))
            Array.ForEach(rows, row => partOfRow[row] = name);
        var subjects = data.Subjects.Zip(partOfRow).Distinct().ToArray();
        string[] partOfEach = [.. subjects.Select(subject => subject.Second)];
        if (data.IdColumn is not null)
        {
            return new(data.IdColumn, [.. subjects.Select(subject => subject.First)], partOfEach)
            {
                OutOfFold = outOfFold?.OnLines(Arrays.Number(data.Subjects), subjects.Length),
            };
        }

        var lines = Enumerable.Repeat(Dataset.DroppedPart, data.PositionCount).ToArray();
        for (var row = 0; row < partOfRow.Length; row++)
            lines[data.Positions![row]] = partOfRow[row];
        return new(null, [], lines, partOfEach) { OutOfFold = outOfFold?.OnLines(data.Positions!, lines.Length) };
    }
}
