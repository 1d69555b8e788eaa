using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Benchmarks;

public class ProductBenchmarks
{
    public static IEnumerable<ProductShape> Shapes => ProductShape.All;

    [ParamsSource(nameof(Shapes))]
    public ProductShape Shape { get; set; } = ProductShape.All[0];

    [Benchmark(Baseline = true)]
    public void Plain() => Shape.MultiplyPlainly();

    [Benchmark]
    public void Vectorised() => Shape.Multiply();
}

public class CholeskyBenchmarks
{
    private double[] matrix = [];
    private double[] factor = [];

    [Params(100, 750)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var half = new MatrixView(Inputs.Uniform(2 * Size * Size), Size, 2 * Size);
        (matrix, factor) = (MatrixProduct.Of(half, half.Transposed), new double[Size * Size]);
    }

    [Benchmark(Baseline = true)]
    public object MathNet() => Matrix<double>.Build.Dense(Size, Size, matrix).Cholesky();

    [Benchmark]
    public bool Blocked()
    {
        matrix.CopyTo(factor, 0);
        return Cholesky.TryFactor(factor, Size);
    }
}

/// <summary>The inner loop of the strong form: 462 monomials from 56 halves, over 48 times.</summary>
public class LaneSumBenchmarks
{
    private const int Monomials = 462;
    private const int Halves = 56;
    private const int Steps = 48;

    private readonly double[] tiles = Inputs.Uniform(Halves * Steps * LaneSums.Lanes);
    private readonly int[] operands = [.. Enumerable.Range(0, Monomials)
        .SelectMany(monomial => new[] { monomial / Halves, monomial % Halves }).Select(half => half * Steps * LaneSums.Lanes)];

    private double[] weights = [];
    private double[] sums = [];
    private int[] targets = [];

    /// <summary>The pairs of functions that overlap at a time: those of a constant, of quadratic and of cubic splines.</summary>
    [Params(1, 6, 10)]
    public int Pairs { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        (weights, sums) = (Inputs.Uniform(Steps * Pairs), new double[Pairs * Monomials * LaneSums.Lanes]);
        targets = [.. Enumerable.Range(0, Pairs).Select(pair => pair * Monomials * LaneSums.Lanes)];
    }

    [Benchmark(Baseline = true)]
    public void Plain() => LaneSums.AddPlain(LaneSums.Lanes, tiles, operands, new(weights, Steps, Pairs), targets, sums);

    [Benchmark]
    public void Vectorised() => LaneSums.Add(tiles, operands, new(weights, Steps, Pairs), targets, sums);
}

/// <summary>A fourth derivative by SDD with window 9, along the last axis and across lines.</summary>
public class StencilBenchmarks
{
    private const int Line = 2000;

    private readonly double[] taps = Inputs.Uniform(57);
    private readonly double[] source = Inputs.Uniform(57 * Line);
    private readonly double[] target = new double[Line];

    [Params(1, Line)]
    public int Stride { get; set; }

    [Benchmark(Baseline = true)]
    public void Plain() => Stencil.AddPlain(taps, source, Stride, target);

    [Benchmark]
    public void Vectorised() => Stencil.Add(taps, source, Stride, target);
}
