namespace MtlSi.Data;

/// <summary>
/// What to do with a file that R or pandas reads. A CSV export would turn its categories into numbers.
/// </summary>
internal static class PackageAdvice
{
    /// <summary>Null for any other kind of file.</summary>
    public static string? For(string extension)
    {
        var (inR, inPython) = extension switch
        {
            ".sav" or ".zsav" => ("haven::read_sav(file)", "pandas.read_spss(file)"),
            ".dta" => ("haven::read_dta(file)", "pandas.read_stata(file)"),
            ".sas7bdat" => ("haven::read_sas(file)", "pandas.read_sas(file, encoding=\"infer\")"),
            ".rds" => ("readRDS(file)", null),
            ".rdata" or ".rda" => ("get(load(file))", null),
            ".pkl" or ".pickle" => (null, "pandas.read_pickle(file)"),
            ".feather" => ("arrow::read_feather(file)", "pandas.read_feather(file)"),
            _ => ((string?)null, (string?)null),
        };
        string?[] ways =
        [
            inR is null ? null : $"in R  mtlsi::run(spec, {inR})",
            inPython is null ? null : $"in Python  mtlsi.run(spec, {inPython})",
        ];
        return ways is [null, null] ? null
            : $"the command does not read {extension} files; use the package mtlsi, which keeps their categories: "
                + string.Join("  or ", ways.OfType<string>());
    }
}
