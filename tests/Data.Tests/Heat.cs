namespace GpIdent.Data.Tests;

/// <summary>Compares what was read with the heat field, and saves arrays to read.</summary>
internal static class Heat
{
    /// <summary>The errors of the first field, at the coordinates that were read.</summary>
    public static double[] Errors(Trajectory data) =>
        [.. Samples.Evaluate(data.Grid, at => Samples.Heat(at[0], at[1]))
            .Zip(data.Fields[0].Values.ToArray(), (exact, read) => Math.Abs(read - exact))];

    public static double WorstError(Trajectory data) => Errors(data).Aggregate(Math.Max);

    /// <summary>Saves an .npz without the mark that names its dimensions.</summary>
    public static string Save(this ScratchFolder folder, params (string Name, int[] Shape, double[] Values)[] arrays)
    {
        using var file = File.Create(folder["data.npz"]);
        using var npz = new NpzWriter(file);
        Array.ForEach(arrays, array => npz.Add(array.Name, array.Shape, array.Values));
        return file.Name;
    }

    public static (string, int[], double[]) Vector(string name, Axis axis) => (name, [axis.Count], axis.Coordinates());

    public static (string, int[], double[]) On(Grid grid, string name, double scale = 1) =>
        (name, grid.Shape(), Samples.Evaluate(grid, at => scale * Samples.Heat(at[0], at[^1])));
}
