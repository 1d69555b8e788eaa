using GpIdent.Host;
using GpIdent.Numerics;

namespace GpIdent.Conformance;

internal sealed class FormTrial(IForm form) : Trial
{
    private const double Tolerance = 0.02;
    private const int Folds = 3;

    private static readonly (string Name, Grid Grid, string[] Fields)[] Scenarios =
    [
        ("a periodic axis", Waves.Ring, ["u"]),
        ("two fields on an open axis", Waves.Segment, ["u", "v"]),
    ];

    public override IReadOnlyList<string> Cases => [.. Scenarios.Select(scenario => scenario.Name)];

    public override Setup Prepare(int scenario)
    {
        var (_, grid, fields) = Scenarios[scenario];
        Factor[] leftSides = [.. fields.Select(field => new Factor(field, "t"))];
        Term[] terms = [.. fields.SelectMany(TermsOf)];
        var exact =
            terms.SelectMany(term => term.Factors).Union(leftSides).ToDictionary(factor => factor, factor => Waves.Exact(grid, factor));
        var input = new FormInput(Waves.On(grid, fields), new StoredDerivatives(grid, exact), leftSides, terms);
        return new Setup(() => Waves.NumbersOf(input.Trajectory), context =>
        {
            var regressions = form.Build(input, context);
            return new Answer(
                () => regressions is null ? "it returned null"
                    : Answers.CheckRegressions(regressions, fields.Length) is { } breach ? $"it returned {breach}"
                    : First(JudgeShapes),
                () => First(JudgeFit),
                () => [.. regressions.Zip(fields).SelectMany(pair => NumbersOf(pair.First.Assemble(GroupsOf(grid, pair.Second), null)))]);

            string? First(Func<NormalEquations, Group[], string?> judge) => fields.Select(field => GroupsOf(grid, field))
                .Zip(regressions, (groups, regression) => judge(regression.Assemble(groups, null), groups))
                .FirstOrDefault(failure => failure is not null);
        });
    }

    private static Term[] TermsOf(string field) => [Term.Parse($"{field}_x"), Term.Parse($"{field}_xx"), Term.Parse($"{field}*{field}_x")];

    // The drift gets a constant and a wave along each axis, so that a wrong order of columns shows.
    private static Group[] GroupsOf(Grid grid, string field) =>
    [
        .. TermsOf(field).Select((term, index) => new Group(term, [.. grid.Axes.Select(axis => index > 0
            ? AxisFunctions.Constant(axis.Count)
            : new AxisFunctions(2, Pair(axis)))])),
    ];

    private static double[] Pair(Axis axis)
    {
        var (ones, wave) = (Enumerable.Repeat(1.0, axis.Count), axis.Coordinates().Select(Math.Cos));
        return axis.IsTime ? [.. wave, .. ones] : [.. ones, .. wave];
    }

    private static double[] NumbersOf(NormalEquations equations) =>
        [equations.Energy, .. RememberedEquations.NumbersOf(new ScaledSystem(equations, new RunContext { MaxThreads = 1 }))];

    private static string? JudgeShapes(NormalEquations equations, Group[] groups)
    {
        if (Answers.CheckEquations(equations, groups) is { } breach)
        {
            return $"it returned {breach}";
        }

        int[] all = [.. Enumerable.Range(0, groups.Length)];
        var (rows, width) = (checked((int)equations.RowCount), groups.Sum(group => group.Width));
        var (features, response) = (new double[rows * width], new double[rows]);
        equations.ReadRows(0, all, features, response);
        var dense = new DenseNormalEquations([.. all.Select(group => (ReadOnlyMemory<double>)Columns(group))], response);
        return !Agree([equations.Energy], [dense.Energy]) ? "Energy disagrees with the rows of ReadRows"
            : !Agree([.. all.SelectMany(equations.Moment)], [.. all.SelectMany(dense.Moment)])
                ? "Moment disagrees with the rows of ReadRows"
            : !Agree(Grams(equations), Grams(dense)) ? "Gram disagrees with the rows of ReadRows"
            : !Agree([Enumerable.Range(0, Folds).Sum(fold => equations.Fold(fold, Folds).Energy)], [dense.Energy])
                ? "its folds do not hold each row once"
            : null;

        double[] Grams(NormalEquations of) => [.. all.SelectMany(group => all.SelectMany(other => of.Gram(group, other)))];

        double[] Columns(int group) =>
        [
            .. Enumerable.Range(groups.Take(group).Sum(before => before.Width), groups[group].Width)
                .SelectMany(column => Enumerable.Range(0, rows).Select(row => features[(row * width) + column])),
        ];
    }

    private static bool Agree(double[] values, double[] expected) => values.Length == expected.Length
        && expected.Max(Math.Abs) is var scale && values.Zip(expected).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-6 * scale);

    private static string? JudgeFit(NormalEquations equations, Group[] groups)
    {
        double[] truth = [0, Waves.Drift, 0, 0, Waves.Spread, 0];
        double[] weights =
            [.. FinalFit.Solve(equations, groups, new RunContext { MaxThreads = 1 }).SelectMany(fitted => fitted.Weights.ToArray())];
        return weights.Zip(truth)
            .All(pair => Math.Abs(pair.First - pair.Second) <= Tolerance * Math.Abs(pair.Second == 0 ? Waves.Drift : pair.Second))
            ? null
            : $"least squares on its rows gives the weights [{Spell(weights)}] in place of [{Spell(truth)}]";

        static string Spell(double[] values) => string.Join(", ", values.Select(value => OptionInfo.Spell(Math.Round(value, 3) + 0.0)));
    }
}
