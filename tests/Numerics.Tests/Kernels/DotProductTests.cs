using System.Runtime.Intrinsics;

namespace GpIdent.Numerics.Tests;

public class DotProductTests
{
    [Test]
    public void Every_vector_width_equals_the_plain_kernel() => Seeded.ForEach(30, random =>
    {
        var length = random.Next(1, 1200);
        double[][] Some() => [.. Enumerable.Range(0, random.Next(1, 10)).Select(_ => random.Uniform(length))];
        var (left, right) = (Some(), Some());
        var expected = DotProducts.OfPlain(left, right, length);
        Seeded.AssertClose(DotProducts.Of<Simd512, Vector512<double>>(left, right, length), expected, 1e-11);
        Seeded.AssertClose(DotProducts.Of<Simd256, Vector256<double>>(left, right, length), expected, 1e-11);
        Seeded.AssertClose(DotProducts.Of<SimdPortable, Vector128<double>>(left, right, length), expected, 1e-11);
    });

    [Test]
    public void A_product_is_the_same_to_the_bit_alone_and_in_a_batch() => Seeded.ForEach(10, random =>
    {
        double[][] vectors = [.. Enumerable.Range(0, 7).Select(_ => random.Uniform(1031))];
        var alone = vectors.SelectMany(left => vectors.Select(right => DotProducts.Of([right], [left], 1031)[0]));
        Assert.That(DotProducts.Of(vectors, vectors, 1031), Is.EqualTo(alone));
    });
}
