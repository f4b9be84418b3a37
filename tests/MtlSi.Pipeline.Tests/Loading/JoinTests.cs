using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Tests.Loading;

public sealed class JoinTests : IDisposable
{
    private const string ById = "data: { a: { file: a.csv, id: id }, b: { file: b.csv, id: id } }";
    private const string ByPosition = "data: { a: a.csv, b: b.csv }";
    private const string OwnRows = "tasks: [{ name: a, from: a, response: y }, { name: b, from: b, response: y }]";

    private readonly LoadBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Ids_are_matched_sorted_and_accounted_for_with_none_in_a_message()
    {
        bench.File("a.csv", "id,x sub-010,1 sub-002,2 sub-077,3");
        bench.File("b.csv", "id,y 2,20 10,10 88,30 99,40");
        var data = bench.Load(ById, "tasks: [y]");
        Assert.Equal(["sub-002", "sub-010"], data.Subjects);
        Assert.Equal([2, 1], bench.Values(data));
        Assert.Equal([20, 10], data.Tasks[0].Values);
        Assert.Equal([new(LoadLog.Read, 5, 0), new(LoadLog.Joined, 2, 3)], data.RowCounts);
        Assert.Equal([["sub-077"], ["88", "99"]],
            data.Notices.Where(notice => notice.Code == "unmatched-ids").Select(notice => notice.Subjects));
        Assert.Equal(["2 = sub-002", "10 = sub-010"], data.Notice("ids-matched-loosely").Subjects);
        Assert.All(data.Notices, notice => Assert.DoesNotMatch("077|88|99|002", notice.Message));
    }

    [Theory]
    [InlineData(ById, "id,x s1,1 s2,2 s1,3", "id,y s1,1 s2,2", "a.csv:4: the id 's1' is also at a.csv:2")]
    [InlineData(ById, "id,x s1,1 s2,2", "id,y t1,1 t2,2",
        "no id in common: 'a' has 's1' and 's2', 'b' has 't1' and 't2'")]
    [InlineData(ById, "id,x s1,1 ,2", "id,y s1,1 s2,2", "a.csv:3: this row has no id")]
    [InlineData(ByPosition, "x 1 2 3", "y 1 2", "b.csv: has 2 rows and a.csv has 3")]
    [InlineData(ByPosition, "x 1 2 3", "y,z 1,1 , 2,2", "the empty row above b.csv:4 was skipped")]
    [InlineData(ByPosition, "x,w 1,1 2,2 , 3,3", "y,z 1,1 , 2,2 3,3", "have empty rows in different places")]
    [InlineData("data: { a: { file: a.csv, id: who }, b: b.csv }", "who,x s1,5 s2,6", "name,y s2,1 s1,2",
        "cannot be matched by position")]
    [InlineData(ByPosition, "id,x 1,5 2,6", "id,y 2,1 1,2", "b.csv:2: 'id' is '2' here but '1' at a.csv:2")]
    [InlineData(ById, "id,x,y s1,1,5 s2,2,6", "id,y s1,5 s2,7",
        "a.csv:3: 'y' is '6' here but '7' at b.csv:3; say which is meant, as a.y or b.y")]
    public void A_join_that_cannot_be_trusted_is_refused(string sources, string a, string b, string message)
    {
        bench.File("a.csv", a);
        bench.File("b.csv", b);
        Assert.Contains(message, bench.Refusal(sources, "tasks: [y]"));
    }

    [Fact]
    public void Where_picks_one_visit_from_each_table()
    {
        bench.File("a.csv", "id,visit,x s1,pre,1 s1,post,2 s2,post,3 s2,pre,4 s3,post,9");
        bench.File("b.csv", "id,visit,y s1,post,5 s1,pre,6 s2,pre,7 s2,post,8 s3,post,9");
        var data = bench.Load(ById, "tasks: [y]", "predictors: x", "where: visit == \"post\" and x + y < 12");
        Assert.Equal([2, 3], bench.Values(data));
        Assert.Equal([5, 8], data.Tasks[0].Values);
    }

    [Fact]
    public void Under_by_an_id_may_repeat_across_tasks_only()
    {
        bench.File("a.csv", "id,x s2,2 s1,1");
        bench.File("b.csv", "id,wave,y s1,10,5 s2,10,6 s1,2,7 s2,2.0,8");
        var data = bench.Load(ById, "tasks: { response: y, by: wave }");
        Assert.Equal(["x"], data.PredictorNames);
        Assert.Equal(["s1", "s1", "s2", "s2"], data.Subjects);
        Assert.Equal(["2", "10"], data.Tasks.Select(task => task.Name));
        Assert.Equal([7, double.NaN, 8, double.NaN], data.Tasks[0].Values);
        Assert.Equal([1, 1, 2, 2], bench.Values(data));
        Assert.Matches("(?s)unknown task '3'.*3 values are given for 2 tasks",
            bench.Refusal(
                ById, "tasks: { response: y, by: wave }", "groups: { g: [2, 3] }", "noise: { sd: [1, 2, 3] }"));

        bench.File("b.csv", "id,wave,y s1,1,5 s1,2,6 s1,1,7");
        Assert.Contains("b.csv:4: the id 's1' is also at b.csv:2, with the same 'wave'",
            bench.Refusal(ById, "tasks: { response: y, by: wave }"));
    }

    [Fact]
    public void Unjoined_sources_match_predictors_by_name_and_take_their_parts_from_one_list()
    {
        bench.File("a.csv", "u,v,y 1,2,3 4,5,6");
        bench.File("b.csv", "y,V,u 7,8,9 10,11,12 13,14,15");
        bench.File("rows.csv", "part train test dropped Train validation");
        var data = bench.Load("data: { a: a.csv, b: b.csv, rows: rows.csv }", OwnRows, "split: { column: part }");
        Assert.Equal(["u", "v"], data.PredictorNames);
        Assert.Equal([1, 2, 4, 5, 12, 11, 15, 14], bench.Values(data));
        Assert.Equal(["train", "test", "train", "validation"], data.GivenParts);
        Assert.Equal([0, 1, 3, 4], data.Positions);
        Assert.Equal((5, 4), (data.PositionCount, data.Subjects.Distinct().Count()));

        bench.File("b.csv", "y,w,u 7,8,9");
        Assert.Contains("'v' is not in b.csv", bench.Refusal(ByPosition, OwnRows));
    }

    [Fact]
    public void Tasks_that_share_a_source_or_ids_share_subjects()
    {
        bench.File("x.csv", "x 1 2");
        bench.File("a.csv", "y 3 4");
        bench.File("b.csv", "y 5 6");
        var data = bench.Load("data: { a: a.csv, b: b.csv, x: x.csv }", OwnRows, "predictors: x");
        Assert.Equal(data.Subjects[..2], data.Subjects[2..]);

        bench.File("a.csv", "id,x,y sub-1,1,2 sub-2,3,4");
        bench.File("b.csv", "id,x,y 2,5,6 3,7,8");
        Assert.Equal(["sub-1", "sub-2", "3", "sub-2"], bench.Load(ById, OwnRows).Subjects);
    }

    [Fact]
    public void Equal_columns_are_one_and_others_take_their_sources_names()
    {
        bench.File("a.csv", "id,same,other s1,1,2 s2,3,4");
        bench.File("b.csv", "id,SAME,other,y s2,3.0,9,1 s1,1.0,2,0");
        var data = bench.Load(ById, "tasks: [y]");
        Assert.Equal(["same", "a.other", "b.other"], data.PredictorNames);
        Assert.Equal([1, 2, 2, 3, 4, 9], bench.Values(data));
        Assert.Equal([2, 9], bench.Values(bench.Load(ById, "tasks: [y]", "predictors: b.other")));
    }

    [Fact]
    public void An_npy_is_kept_as_a_reference_and_its_edges_are_put_in_order()
    {
        bench.Npy("e.npy", "2, 6", [.12, .13, .23, .14, .24, .34, .21, .31, .32, .41, double.NaN, .43]);
        bench.File("ids.txt", "s2 s1");
        bench.File("regions.csv", "name,network A,n B,n C,m D,m");
        bench.File("b.csv", "id,age,y s1,30,1 s2,40,2");
        var data = bench.Load(
            "data:", "  e: { file: e.npy, ids: ids.txt, connectome: { regions: regions.csv, order: nilearn } }",
            "  b: { file: b.csv, id: id }",
            "tasks: [y]", "preprocess: { incomplete: drop-columns }");
        Assert.Equal(["age", "A~B", "A~C", "A~D", "B~C", "C~D"], data.PredictorNames);
        Assert.Equal([30, .21, .31, .41, .32, .43, 40, .12, .13, .14, .23, .34], bench.Values(data));
        Assert.Equal(("e.npy", null), (data.Predictors.Blocks[1].File, data.Predictors.Blocks[1].Values));
        var layout = Assert.Single(data.Connectomes);
        Assert.Equal(
            [(1, 0, 1), (2, 0, 2), (3, 0, 3), (4, 1, 2), (5, 2, 3)],
            layout.Predictor.Zip(layout.RegionA, layout.RegionB));
    }

    [Fact]
    public void Fisher_z_refuses_values_that_are_z_already()
    {
        bench.Npy("e.npy", "2, 3", [.1, .2, .3, .4, 1.25, .6]);
        bench.File("b.csv", "y 1 2");
        Assert.Contains("e.npy, row 2: 'R1~R3' is 1.25, outside (-1, 1)",
            bench.Refusal(
                "data: { b: b.csv, e: { file: e.npy, connectome: { order: numpy-triu, transform: fisher-z } } }",
                "tasks: [y]"));
    }
}
