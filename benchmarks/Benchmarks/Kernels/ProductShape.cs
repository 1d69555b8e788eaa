namespace GpIdent.Benchmarks;

/// <summary>A matrix product of a shape that the pipelines use.</summary>
public sealed class ProductShape
{
    private readonly double[] left;
    private readonly double[] right;
    private readonly double[] result;

    private ProductShape(string name, int rows, int depth, int columns, bool isLeftTransposed = false, bool isRightTransposed = false)
    {
        (Name, Rows, Depth, Columns, IsLeftTransposed, IsRightTransposed) =
            (name, rows, depth, columns, isLeftTransposed, isRightTransposed);
        (left, right, result) = (Inputs.Uniform(rows * depth), Inputs.Uniform(depth * columns), new double[rows * columns]);
    }

    public static IReadOnlyList<ProductShape> All { get; } =
    [
        new("Cholesky panel", 600, 512, 32, isRightTransposed: true),
        new("along time", 256, 512, 64, isRightTransposed: true),
        new("along space", 96, 256, 512),
        new("Schur complement", 120, 300, 120, isLeftTransposed: true),
        new("covariance", 250, 250, 250),
    ];

    public string Name { get; }

    public int Rows { get; }

    public int Depth { get; }

    public int Columns { get; }

    public bool IsLeftTransposed { get; }

    public bool IsRightTransposed { get; }

    private MatrixView Left => IsLeftTransposed ? new MatrixView(left, Depth, Rows).Transposed : new(left, Rows, Depth);

    private MatrixView Right => IsRightTransposed ? new MatrixView(right, Columns, Depth).Transposed : new(right, Depth, Columns);

    public void Multiply() => MatrixProduct.Write(Left, Right, result, Columns);

    public void MultiplyPlainly() => MatrixProduct.AddPlain(Left, Right, result, Columns);

    public override string ToString() => Name;
}

/// <summary>The kernels' operands.</summary>
internal static class Inputs
{
    public static double[] Uniform(int count)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
    }
}
