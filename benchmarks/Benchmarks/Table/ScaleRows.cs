using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Benchmarks;

/// <summary>How time and memory grow with the data.</summary>
internal static class ScaleRows
{
    public static IEnumerable<Row> Paper(Bench bench) => Scale(
        bench,
        "gp-ident",
        bench.IsQuick ? [[512, 512], [162, 162]] : [[4096, 4096], [1296, 1295]],
        LargeFields.Transport,
        6,
        ["--periodic", "x", .. SpeedRows.Set("basis.sizes.x=5", "basis.sizes.t=5")]);

    public static IEnumerable<Row> Auto(Bench bench) =>
        Scale(bench, "auto", bench.IsQuick ? [[64, 64, 60], [30, 30, 27]] : [[256, 256, 200], [119, 119, 93]], NoisyTransport, 8, []);

    /// <summary>Four times the points, so that what runs on one thread, which hardly grows with them, shows apart.</summary>
    public static IEnumerable<Row> LargerAuto(Bench bench)
    {
        int[] shape = bench.IsQuick ? [48, 48, 30] : [512, 512, 200];
        var (name, file) = (string.Join('×', shape), bench.PathOf("larger.npz"));
        TrajectoryFile.Write(file, NoisyTransport(shape));
        return [Cores(bench, $"`auto` on {name}", ["identify", file, "--axes", "x,y,t"])];
    }

    public static IEnumerable<Row> Reader(Bench bench)
    {
        var times = bench.IsQuick ? 20 : 300;
        var (many, few) = (Inspect(bench, 10 * times), Inspect(bench, times));
        var work = $"Reading a CSV table, {10_000 * times:N0} rows against a tenth";
        return [Row.AtMost(12, $"{work}: time", many.Seconds, few.Seconds), Row.Memory(
            12, $"{work}: memory", many.PeakBytes, few.PeakBytes)];
    }

    private static IEnumerable<Row> Scale(
        Bench bench, string preset, int[][] shapes, Func<int[], Trajectory> make, double memoryTarget, string[] flags)
    {
        var (names, axes) = (Array.ConvertAll(shapes, shape => string.Join('×', shape)), shapes[0].Length == 2 ? "x,t" : "x,y,t");
        var files = Array.ConvertAll(shapes, shape => bench.PathOf($"{string.Join('x', shape)}.npz"));
        string[] Call(int which) => ["identify", files[which], "--axes", axes, "--preset", preset, .. flags];
        TrajectoryFile.Write(files[0], make(shapes[0]));
        TrajectoryFile.Write(files[1], make(shapes[1]));
        var large = bench.Measure(Call(0));
        yield return Row.Memory(
            memoryTarget, $"`{preset}` on {names[0]}: peak memory against the field", large.PeakBytes, 8.0 * Tensors.Size(shapes[0]));
        yield return Row.AtMost(
            11, $"`{preset}` on {names[0]} against {names[1]}, a tenth of the points", large.Seconds, bench.Measure(Call(1)).Seconds);
        yield return Cores(bench, $"`{preset}` on {names[0]}", Call(0));
    }

    private static Row Cores(Bench bench, string work, string[] call)
    {
        var (two, one) = bench.OnCores(call);
        return Row.AtLeast(1.6, $"{work}: two cores against one", two, one);
    }

    private static Trajectory NoisyTransport(int[] shape) => Noise.Add(LargeFields.Transport(shape), 10, seed: 0);

    private static Child Inspect(Bench bench, int times)
    {
        var path = bench.PathOf($"table-{times}.csv");
        LongTable.WriteText(File.Create(path), 1000, times);
        return bench.Measure("inspect", path);
    }
}
