using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Tests.Loading;

public sealed class ColumnTests : IDisposable
{
    private const string Data = "data: t.csv", Task = "tasks: [y]";

    private readonly LoadBench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("", "x_1 x_2 age family")]
    [InlineData("where: age > 0", "x_1 x_2 age family")]
    [InlineData("covariates: age^2", "x_1 x_2 family")]
    [InlineData("split: { group_by: family }", "x_1 x_2 age")]
    [InlineData("noise: { errors: robust, cluster: family }", "x_1 x_2 age")]
    [InlineData("predictors: AGE + x_* - x_2", "x_1 age")]
    [InlineData("predictors: \"- x_*\"", "age family")]
    [InlineData("predictors: \"*\"", "x_1 x_2 age family")]
    [InlineData("predictors: x_2 + log(age)", "x_2 log(age)")]
    public void Predictors_are_the_columns_with_no_other_role_in_file_order(string setting, string names)
    {
        bench.File("t.csv", ",x_1,x_2,y,age,family 0,1,2,3,4,5 1,6,7,8,9,10");
        Assert.Equal(names.Split(' '), bench.Load(Data, Task, setting).PredictorNames);
    }

    [Fact]
    public void Text_and_factors_come_out_as_levels_and_expressions_as_numbers()
    {
        bench.File("t.csv", "site,sex,hand,m,x,y A,1,left,2,\"5\",1 B,2.0,right,3,\"6\",4");
        var data = bench.Load(
            Data, "tasks: [{ name: root, response: -sqrt(y) }]", "covariates: site + factor(sex) + m^2");
        Assert.Equal(["x"], data.PredictorNames);
        Assert.Equal(["left", "right"], Assert.Single(data.TextPredictors).Levels);
        Assert.Equal([["A", "B"], ["1", "2"], null], data.Covariates.Select(covariate => covariate.Levels));
        Assert.Equal([4, 9], data.Covariates[2].Numbers);
        Assert.Equal([-1, -2], data.Tasks[0].Values);
    }

    [Fact]
    public void Rows_are_dropped_step_by_step_and_counted()
    {
        bench.File("t.csv", "age,x,y,z 20,1,1,1 50,1,1,1 ,1,1,1 20,1,, 20,,1,1 20,2,,5 20,3,-999,6");
        var data = bench.Load("data: { file: t.csv, missing: [-999] }", "tasks: [y, z]", "where: age < 40",
            "preprocess: { incomplete: drop-rows }");
        Assert.Equal(
            [new(LoadLog.Read, 7, 0), new(LoadLog.Decided, 6, 1), new(LoadLog.Passed, 5, 1),
                new(LoadLog.Responded, 4, 1),
                new(LoadLog.Complete, 3, 1)],
            data.RowCounts);
        Assert.Equal([0, 5, 6], data.Positions);
        Assert.Equal([[1, double.NaN, double.NaN], [1, 5, 6]], data.Tasks.Select(task => task.Values));
        Assert.Equal(["row 5"], data.Notice("incomplete-rows").Subjects);
    }

    [Theory]
    [InlineData(3, 2001, "2,000")]
    [InlineData(2, 5301, "5,300")]
    public void More_groups_than_a_run_can_finish_are_refused(int version, int groups, string most)
    {
        var lines = Enumerable.Range(0, 3 * groups).Select(row => $"{row % 7},g{row % groups},{row % 11}");
        using var folder = new Scratch();
        folder.Write("t.csv", string.Join('\n', lines.Prepend("x,g,y")));
        var spec = folder.Write("spec.yaml", $"version: {version}\ndata: t.csv\ntasks: {{ response: y, by: g }}\n");
        Assert.Contains($"the most is {most}", Assert.Throws<InputException>(() => Outcome.Of(spec)).Message);
    }

    [Fact]
    public void Columns_with_gaps_can_go_instead_and_empty_ones_always_do()
    {
        bench.File("t.csv", "a,b,t,note,y 1,2,u,,3 4,,,,6");
        var data = bench.Load(Data, Task, "preprocess: { incomplete: drop-columns }");
        Assert.Equal([1, 4], bench.Values(data));
        Assert.Contains("2 of 3 predictors", data.Notice("incomplete-columns").Message);
        Assert.Contains("'note'", data.Notice("empty-columns").Message);
    }

    [Theory]
    [InlineData("x,y 1,1 89+,2 3,3", "", "t.csv:3: '89+' in column 'x' is not a number")]
    [InlineData("x,y 1,1 2,n.d. 3,3", "", "t.csv:3: 'n.d.' in column 'y' is not a number")]
    [InlineData("x,y 5%,1 10%,2 5%,3", "", "t.csv:2: '5%' in column 'x' is not a number")]
    [InlineData("x,age,y 1,70,1 2,89+,2 3,71,3", "covariates: age", "write factor(age) under 'covariates'")]
    [InlineData("x,age,y 1,70,1 2,89+,2 3,71,3", "where: age < 80", "'89+' in column 'age'")]
    [InlineData("who,y a1,1 a2,2 a3,3 a4,4 a5,5", "",
        "t.csv: the column 'who' is text with 5 different values in 5 rows, like an id")]
    [InlineData("x,x,y 1,2,3 4,5,6", "", "t.csv has two columns called 'x' (columns 1 and 2)")]
    [InlineData("x,y,y 1,2,3 4,5,6", "", "spec.yaml:3:9: t.csv has two columns called 'y'")]
    [InlineData("x,y 1,1 Inf,2", "", "t.csv:3: 'x' is infinite")]
    [InlineData("x,y 1,1 ,2", "", "t.csv:3: 'x' is missing; in all, 1 of 2 rows lacks")]
    [InlineData("x,y 1,1 2,2", "predictors: x + y", "spec.yaml:4:17: 'y' is a response")]
    [InlineData("x,y 1,a 2,b", "", "the response 'y' is text")]
    [InlineData("x,m,y 1,1,1 2,2,1 3,0,2 4,0,2", "covariates: log(m)", "(the first is at t.csv:4)")]
    [InlineData("x,y 1,1 2,2", "where: x > 5", "no row meets this condition")]
    [InlineData("x,p,y 1,train,1 2,tset,2", "split: { column: p }", "t.csv:3: 'p' is 'tset'")]
    [InlineData("x,f,y 1,a,1 2,,2", "split: { group_by: f }", "t.csv:3: 'f' is missing, but split.group_by needs it")]
    public void Faulty_values_are_refused_with_their_place(string table, string setting, string message)
    {
        bench.File("t.csv", table);
        Assert.Contains(message, bench.Refusal(Data, Task, setting));
    }

    [Fact]
    public void Faults_in_rows_and_columns_that_are_not_used_do_no_harm()
    {
        bench.File("t.csv", "x,d,d,age,y 1,a,b,70,1 inf,c,d,89+,0 3,e,f,71,10");
        var data = bench.Load(Data, "tasks: [log10(y)]", "predictors: x + age", "where: age != \"89+\"");
        Assert.Equal([1, 70, 3, 71], bench.Values(data));
    }

    [Theory]
    [InlineData("x,y 1,1 -9999,2 3,3", "", "undeclared-missing-code")]
    [InlineData("x,y 1,1 2,-999 3,3", "", "undeclared-missing-code")]
    [InlineData("x,m,y 1,999,1 2,5,2 3,6,3", "covariates: m", "undeclared-missing-code")]
    [InlineData("SUB_ID,y 1,1 2,2", "", "id-as-predictor")]
    [InlineData("sex,y male,1 Male,2", "", "levels-alike")]
    [InlineData("s,y a,1 b,2", "where: s != \"c\"", "unseen-value")]
    public void What_looks_wrong_gets_a_warning(string table, string setting, string code)
    {
        bench.File("t.csv", table);
        Assert.Equal(Severity.Warning, bench.Load(Data, Task, setting).Notice(code).Severity);
    }

    [Theory]
    [InlineData("windows-1251", "чтение")]
    [InlineData("shift_jis", "読解表")]
    [InlineData("cp936", "阅读")]
    public void Another_code_page_is_warned_of_until_the_spec_names_it(string encoding, string name)
    {
        bench.Scratch.Write("t.csv", MtlSi.Data.TextDecoder.CodePageCalled(encoding).GetBytes($"{name},y\n1,2\n3,4\n"));
        Assert.Equal(Severity.Warning, bench.Load(Data, Task).Notice("code-page").Severity);
        Assert.Equal([name], bench.Load($"data: {{ file: t.csv, encoding: {encoding} }}", Task).PredictorNames);
        Assert.Contains("unknown encoding 'klingon'", bench.Refusal("data: { file: t.csv, encoding: klingon }", Task));
    }

    [Fact]
    public void Check_reports_every_unknown_name_at_once_from_the_header_alone()
    {
        bench.File("t.csv", "subject,site,motion,score 1,a,1,1 2,b,2,2 ragged");
        var spec = bench.Spec(
            "data: { file: t.csv, id: subjcet }", "tasks: [scroe]", "covariates: stie + motoin^2", "predictors: lh_*",
            "split: { group_by: Sites }");
        var lines = Assert.Throws<InputException>(() => DataCheck.Run(spec)).Message.Split('\n')
            .Select(line => line[line.IndexOf("spec.yaml", StringComparison.Ordinal)..]);
        Assert.Equal(
            [
                "spec.yaml:2:26: t.csv has no column 'subjcet'; did you mean 'subject'?",
                "spec.yaml:3:9: unknown column 'scroe'; did you mean 'score'?",
                "spec.yaml:4:13: unknown column 'stie'; did you mean 'site'?",
                "spec.yaml:4:20: unknown column 'motoin'; did you mean 'motion'?",
                "spec.yaml:5:13: 'lh_*' matches no column; the columns are 'subject', 'site', 'motion' and 'score'",
                "spec.yaml:6:20: unknown column 'Sites'; did you mean 'site'?",
            ],
            lines);
        Assert.Empty(DataCheck.Run(bench.Spec(Data, "tasks: [score]")));
        Assert.Matches("spec.yaml:2:7: T.csv: no such file.*did you mean 't.csv'", bench.Refusal("data: T.csv", Task));
    }

    [Fact]
    public void A_condition_that_no_row_can_decide_blames_the_gaps()
    {
        bench.File("gaps.csv", "age,x,y NA,1,2 NA,2,1");
        var message = bench.Refusal("data: gaps.csv", "where: age > 8", "tasks: [y]");
        Assert.Contains("a missing value in 'age' leaves this undecided", message);
    }
}
