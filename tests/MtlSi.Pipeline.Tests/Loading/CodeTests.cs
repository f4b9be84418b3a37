using MtlSi.Data;
using MtlSi.Pipeline.Starting;

namespace MtlSi.Pipeline.Tests.Loading;

/// <summary>Codes for missing values and for categories: how they are declared, and when they are suspected.</summary>
public sealed class CodeTests : IDisposable
{
    private readonly LoadBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Patterns_add_their_codes_and_an_empty_list_exempts_a_column()
    {
        bench.File("d.csv", "id,q1,q2,family,y 9,1,-1,9,1 2,9,2,-1,2 3,-1,none,3,3 4,4,4,4,4");
        var data = bench.Load(
            "data: { file: d.csv, id: id, missing: { '*': 9, 'q?': [-1], Q2: none, family: [] } }",
            "tasks: [{ name: a, response: 'coalesce(q1, 100)' }, { name: b, response: 'coalesce(q2, 100)' }]",
            "predictors: family");
        Assert.Equal(["2", "3", "4", "9"], data.Subjects);
        Assert.Equal([100, 100, 4, 1], data.Tasks[0].Values);
        Assert.Equal([2, 100, 4, 100], data.Tasks[1].Values);
        Assert.Equal([-1, 3, 4, 9], bench.Values(data));
    }

    [Fact]
    public void A_column_of_an_array_takes_codes_too()
    {
        bench.Npy("x.npy", "3, 2", [0, 0, 1, 2, 0, 3]);
        bench.File("y.csv", "y 1 2 3");
        var data = bench.Load(
            "data: { x: { file: x.npy, missing: { column_2: 0 } }, y: y.csv }", "tasks: [y]",
            "preprocess: { incomplete: drop-rows }");
        Assert.Equal([1, 2, 0, 3], bench.Values(data));
    }

    [Fact]
    public void Codes_for_a_column_that_is_not_there_are_a_mistake()
    {
        bench.File("d.csv", "sleep,y 1,2 3,4");
        Assert.Contains(
            "no column 'slep'; did you mean 'sleep'?",
            bench.Refusal("data: { file: d.csv, missing: { slep: -1 } }", "tasks: [y]"));
    }

    [Fact]
    public void A_subject_may_have_a_code_as_its_id()
    {
        bench.File("d.csv", "id,x,y 998,1,2 999,3,4");
        Assert.Equal(
            ["998", "999"], bench.Load("data: { file: d.csv, id: id, missing: [999] }", "tasks: [y]").Subjects);
    }

    [Fact]
    public void Init_writes_the_codes_and_the_factor_that_it_finds()
    {
        var rows = Enumerable.Range(0, 120)
            .Select(i => $"{(i % 10 == 0 ? -3 : 5 + (i % 4))},{1 + (i % 3)},{Math.Sin(i)},{Math.Cos(i)}");
        bench.File("d.csv", "sleep,site,x,y " + string.Join(' ', rows));
        var yaml = Starter.Write(new StarterRequest(bench.Scratch.Folder, ["d.csv"]) { Tasks = ["y"] });
        var data = bench.Load(
            yaml.Replace("version: 3", "").Replace("# missing:", "missing:")
                .Replace("incomplete: error", "incomplete: drop-rows"));
        Assert.Equal(108, data.Subjects.Length);
        Assert.Equal("site", Assert.Single(data.TextPredictors).Name);
        Assert.Equal(["sleep", "x"], data.PredictorNames);
    }

    [Fact]
    public void Real_tables_draw_no_warning_but_for_abides_own_code()
    {
        var columns = Directory.EnumerateFiles(Places.Shared("data"), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is ".csv" or ".tsv" or ".data")
            .Select(path => Table.Read(new DataFile(path, path)))
            .SelectMany(table => Enumerable.Range(0, table.Names.Length).Where(column => table.TextCells(column) == 0)
                .Select(column => (Name: table.Names[column], Values: table.Numbers.Column(column))))
            .ToList();
        Assert.Equal(999, columns.Count);
        Assert.DoesNotContain(columns, column => CategoryCodes.Are(column.Name, column.Values));
        Assert.All(
            columns,
            column =>
                Assert.Equal(
                    column.Values.Where(value => value == -9999).Distinct(), UndeclaredCodes.In(column.Values)));
    }
}
