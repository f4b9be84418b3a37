namespace MtlSi.Data;

/// <summary>A variable of a MATLAB or HDF5 file, not yet read.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Kind">What it is if it is not real numbers, such as "a struct".</param>
/// <param name="Shape">As the program that wrote it shows it.</param>
/// <param name="Numbers">Opens it as numbers.</param>
/// <param name="Strings">Reads it as a cell array of text; null if it is anything else.</param>
internal sealed record MatVariable(
    string Name, string? Kind, int[] Shape, Func<NumericArray> Numbers, Func<string[]?> Strings)
{
    /// <summary>
    /// The variable called <paramref name="name"/>, or else the only matrix or, failing that, the only vector.
    /// </summary>
    public static NumericArray Choose(DataFile file, List<MatVariable> all, string? name)
    {
        static string Described(MatVariable one) =>
            $"'{Excerpt.Of(one.Name)}' ({one.Kind ?? string.Join(" x ", one.Shape)})";
        var contents = all.Count == 0 ? "it holds no variable" : $"it holds {Wording.List(all.Select(Described))}";
        var names = all.ConvertAll(one => one.Name);
        var arrays = all.FindAll(one => one.Kind is null && one.Shape.Any(length => length > 1));
        var matrices = arrays.FindAll(one => one.Shape.Count(length => length > 1) > 1);
        var candidates = matrices.Count > 0 ? matrices : arrays;
        if (name is not null)
            candidates = [.. new NameIndex(names).Find(name).Select(index => all[index])];
        return candidates switch
        {
            [{ Kind: null } only] => WithLabels(only.Numbers(), all),
            [var other] =>
                throw file.Error(
                    $"'{name}' is {other.Kind}, not an array of real numbers; " +
                    "save it as a full numeric array of its own"),
            _ when name is not null =>
                throw file.Error($"there is no variable '{name}'; {contents}{Wording.DidYouMean(name, names)}"),
            [] =>
                throw file.Error(
                    $"there is no numeric array to read: {contents}; save the data as a full numeric array of its own"),
            _ => throw file.Error($"{contents}; say which to read, as in  variable: {Excerpt.Of(candidates[0].Name)}"),
        };
    }

    // CONN lists the regions of the rows in `names`, and in `names2` those of the columns, which may go on past them.
    private static NumericArray WithLabels(NumericArray array, List<MatVariable> all)
    {
        if (Cell("names") is not { } rows || array.Shape is not [var height, var width, ..] || height != rows.Length)
            return array;
        var isWider = width > height && Cell("names2") is { } columns && columns.Length == width
            && columns.AsSpan().StartsWith(rows);
        return isWider ? array.Labelled(rows, [height, height, .. array.Shape[2..]]) : array.Labelled(rows);

        string[]? Cell(string name) => all.Find(one => one.Name == name)?.Strings();
    }
}
