using GpIdent.Data;
using GpIdent.Simulation;
using GpIdent.Studies;

namespace GpIdent.Benchmarks;

/// <summary>GpIdent beside PySINDy's weak form, on the exam's draws.</summary>
internal static class PeerRows
{
    private const double MostError = 10;

    public static IEnumerable<Row> Speed(Bench bench)
    {
        const string Work = "against one PySINDy fit, on the exam's draws with 10% noise";
        if (!HasPeer(bench))
        {
            return [Row.Skipped($"`auto` {Work}", "needs a --python with PySINDy")];
        }

        // For u_tt, PySINDy must also build every mixed derivative, which would flatter us.
        var draws = PeerCase.Draws(bench.Seed, bench.IsQuick ? 1 : 2, varies: false).Where(each => each.Draw.Problem.TimeOrder == 1)
            .Take(bench.IsQuick ? 2 : int.MaxValue);
        var times = PeerCase.Ask<double[]>(bench, "seconds", PeerCase.Write(bench, draws, new(NoiseKind.White, 10)), bench.Command);
        double Of(int side) => Median(times.Select(each => each[side]));
        return
        [
            Row.AtLeast(2, $"The whole command {Work}", Of(1), Of(0)),
            Row.AtLeast(4, $"A repeated call from Python {Work}", Of(2), Of(0)),
            Row.AtLeast(double.NaN, "The whole command against a fit with 100 windows in place of 500", Of(1), Of(3)),
        ];
    }

    /// <summary>Prints how often each side finds the true terms, and with them the true coefficients.</summary>
    public static void PrintAccuracy(Bench bench)
    {
        var perFamily = bench.IsQuick ? 1 : 2;
        var (constant, varying) =
            (PeerCase.Draws(bench.Seed, perFamily, varies: false), PeerCase.Draws(bench.Seed, 1, varies: true));
        Console.WriteLine("| Coefficients | Noise % | Draws | True terms | And within 10% | Error % | Only PySINDy is right |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var percent in bench.IsQuick ? [10] : new[] { 1, 10, 30 })
        {
            Print(bench, "constant", constant, new(NoiseKind.White, percent));
        }

        foreach (var percent in bench.IsQuick ? [] : new[] { 1, 10 })
        {
            Print(bench, "varying", varying, new(NoiseKind.White, percent));
        }

        var kinds = Enumerable.Range(0, 64).Select(number => Draw.Of(bench.Seed, number).Noise).Distinct();
        foreach (var noise in kinds.Where(noise => noise.Kind != NoiseKind.White && !bench.IsQuick))
        {
            Print(bench, "constant", constant[..Family.All.Count], noise);
        }
    }

    private static void Print(Bench bench, string coefficients, (Draw, Trajectory)[] draws, NoiseSetting noise)
    {
        var cases = PeerCase.Write(bench, draws, noise);
        var marks = cases.Zip(
            PeerCase.Ask<Dictionary<string, double>[]>(bench, "models", cases),
            (each, models) => (each.Draw.Problem.Name, Ours: Ours(each), Theirs: Best(each, models))).ToArray();
        static bool IsRight(Accuracy accuracy) => accuracy.IsExact && accuracy.WorstError <= MostError;
        string Count(Func<Accuracy, bool> holds) => $"{marks.Count(mark => holds(mark.Ours))} / {marks.Count(mark => holds(mark.Theirs))}";
        var both = Array.FindAll(marks, mark => mark.Ours.IsExact && mark.Theirs.IsExact);
        var errors = both.Length == 0
            ? "–"
            : $"{Median(both.Select(mark => mark.Ours.WorstError)):G2} / {Median(both.Select(mark => mark.Theirs.WorstError)):G2}";
        var lost = marks.Where(mark => IsRight(mark.Theirs) && !IsRight(mark.Ours)).Select(mark => mark.Name);
        Console.WriteLine($"| {coefficients} | {noise} | {cases.Length} | {Count(mark => mark.IsExact)} | {Count(IsRight)} "
            + $"| {errors} | {string.Join(", ", lost)} |");
    }

    private static Accuracy Ours(PeerCase each)
    {
        var data = DataFile.Observe([each.File], new ReadOptions(), CancellationToken.None).Observations;
        var configuration = PipelineConfiguration.Default.With($"timeOrder={each.TimeOrder}");
        return Accuracy.Of(new Identifier().IdentifyFrom(data, configuration, new() { FitFormulas = false }), each.Draw.Problem);
    }

    /// <summary>The threshold is chosen with the truth in hand, which no user could do.</summary>
    private static Accuracy Best(PeerCase each, Dictionary<string, double>[] models) => models.Select(model =>
    {
        var terms = model.Select(term => new EquationTerm(Term.Parse(term.Key), new([1, 1], new[] { term.Value }, new double[1])));
        var equation = new Equation(each.Draw.Problem.Equations[0].LeftSide, [.. terms]);
        return Accuracy.Of(new(each.Draw.Problem.Grid, [equation]), each.Draw.Problem);
    }).MinBy(accuracy => (-accuracy.Jaccard, accuracy.WorstError))!;

    private static bool HasPeer(Bench bench) =>
        Child.Run(bench.Python(1, "-c", "import importlib.util as u; print(u.find_spec('pysindy') is not None)"), _ => false).Output!
            .Contains("True", StringComparison.Ordinal);

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted ? (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2 : 0;
}
