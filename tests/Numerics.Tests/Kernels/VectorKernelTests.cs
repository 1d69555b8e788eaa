using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Numerics.Tests;

/// <summary>Each kernel at each vector width. The runtime emulates a width that the processor lacks.</summary>
[TestFixture(typeof(Simd512), typeof(Vector512<double>))]
[TestFixture(typeof(Simd256), typeof(Vector256<double>))]
[TestFixture(typeof(SimdPortable), typeof(Vector128<double>))]
internal sealed class VectorKernelTests<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    private static int Lanes => 2 * TSimd.Width;

    [Test]
    public void Product_equals_its_plain_twin_for_any_shape_and_strides() => Seeded.ForEach(150, random =>
    {
        var (rows, depth, columns) = (random.Next(30), random.Next(30), random.Next(40));
        var stride = columns + random.Next(3);
        var (a, b, fast) =
            (random.Uniform((rows + 2) * (depth + 2)), random.Uniform((depth + 2) * (columns + 2)), random.Uniform(rows * stride));
        var left = random.Next(2) == 0 ? new MatrixView(a, rows, depth, depth + 1) : new MatrixView(a, depth, rows, rows + 2).Transposed;
        var right = random.Next(2) == 0 ? new MatrixView(b, depth, columns, columns + 2) : new MatrixView(b, columns, depth).Transposed;
        double[] plain = [.. fast];
        MatrixProduct.Add<TSimd, TVector>(left, right, fast, stride, -0.5);
        MatrixProduct.AddPlain(left, right, plain, stride, -0.5);
        Seeded.AssertClose(fast, plain, 1e-14);
    });

    [TestCase(200, 530, 37)]
    [TestCase(7, 260, 1050)]
    [TestCase(1, 700, 1)]
    public void Product_equals_MathNet_across_cache_blocks(int rows, int depth, int columns)
    {
        var random = new Random(rows);
        var (a, b, product) = (random.Uniform(rows * depth), random.Uniform(depth * columns), new double[rows * columns]);
        MatrixProduct.Add<TSimd, TVector>(new(a, rows, depth), new(b, depth, columns), product, columns, 1);
        var expected = Matrix<double>.Build.DenseOfRowMajor(rows, depth, a) * Matrix<double>.Build.DenseOfRowMajor(depth, columns, b);
        Seeded.AssertClose(product, expected.ToRowMajorArray(), 1e-13);
    }

    [Test]
    public void An_entry_of_a_product_does_not_depend_on_the_rest_of_it()
    {
        var random = new Random(1);
        var (a, b, whole) = (random.Uniform(40 * 300), random.Uniform(300 * 50), new double[40 * 50]);
        MatrixProduct.Add<TSimd, TVector>(new(a, 40, 300), new(b, 300, 50), whole, 50, 1);
        foreach (var (rows, columns) in new[] { (1, 1), (3, 20), (13, 3), (25, 33) })
        {
            var part = new double[rows * columns];
            MatrixProduct.Add<TSimd, TVector>(new(a.AsSpan(7 * 300), rows, 300), new(b.AsSpan(5), 300, columns, 50), part, columns, 1);
            Assert.That(
                part, Is.EqualTo(Enumerable.Range(0, part.Length).Select(i => whole[((7 + (i / columns)) * 50) + 5 + (i % columns)])));
        }
    }

    [Test]
    public void Stencil_equals_its_plain_twin() => Seeded.ForEach(100, random =>
    {
        var (taps, stride, length) =
            (random.Uniform(random.Next(1, 14)), random.Next(1, 9), random.Next(2) == 0 ? random.Next(20) : random.Next(2200));
        var (source, fast) = (random.Uniform(length + ((taps.Length - 1) * stride)), random.Uniform(length));
        double[] plain = [.. fast];
        Stencil.Add<TSimd, TVector>(taps, source, stride, fast);
        Stencil.AddPlain(taps, source, stride, plain);
        Seeded.AssertClose(fast, plain, 1e-14);
    });

    [Test]
    public void Lane_sums_equal_their_plain_twin() => Seeded.ForEach(100, random =>
    {
        var (depth, columns, products) = (random.Next(1, 20), random.Next(1, 16), random.Next(1, 9));
        var (tiles, weights) = (random.Uniform(5 * depth * Lanes), random.Uniform(depth * columns));
        int[] operands = [.. Enumerable.Range(0, 2 * products).Select(_ => random.Next(5) * depth * Lanes)];
        int[] targets = [.. Enumerable.Range(0, columns + 2).Select(column => column * products * Lanes)];
        random.Shuffle(targets);
        var fast = random.Uniform(targets.Length * products * Lanes);
        double[] plain = [.. fast];
        LaneSums.Add<TSimd, TVector>(tiles, operands, new(weights, depth, columns), targets.AsSpan(0, columns), fast);
        LaneSums.AddPlain(Lanes, tiles, operands, new(weights, depth, columns), targets.AsSpan(0, columns), plain);
        Seeded.AssertClose(fast, plain, 1e-14);
    });

    [Test]
    public void Lane_reduction_equals_its_plain_twin() => Seeded.ForEach(20, random =>
    {
        var fast = random.Uniform(random.Next(30));
        var (sums, weights, plain) = (random.Uniform(fast.Length * Lanes), random.Uniform(Lanes), fast.ToArray());
        LaneSums.Reduce<TSimd, TVector>(sums, weights, fast);
        LaneSums.ReducePlain(sums, weights, plain);
        Seeded.AssertClose(fast, plain, 1e-14);
    });

    [Test]
    public void Kernels_refuse_to_reach_past_their_arrays()
    {
        var (values, room) = (new double[Lanes], new double[Lanes]);
        Assert.Throws<ArgumentOutOfRangeException>(
            () => MatrixProduct.Add<TSimd, TVector>(new(values, 2, 1), new(values, 1, Lanes), room, Lanes, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Stencil.Add<TSimd, TVector>([1, 1], values, 1, room));
        Assert.Throws<ArgumentOutOfRangeException>(() => LaneSums.Add<TSimd, TVector>(values, [0, 1], new([1], 1, 1), [0], room));
        Assert.Throws<ArgumentOutOfRangeException>(() => LaneSums.Add<TSimd, TVector>(values, [0, 0], new([1], 1, 1), [1], room));
    }
}
