namespace GpIdent.Support;

/// <summary>Reproducible random arrays, and the comparison of arrays.</summary>
public static class Seeded
{
    /// <summary>Values spread evenly over [-1, 1).</summary>
    public static double[] Uniform(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (2 * random.NextDouble()) - 1)];

    /// <summary>Runs a property on generators with fixed seeds, naming the seed on which it fails.</summary>
    public static void ForEach(int cases, Action<Random> property)
    {
        for (var seed = 0; seed < cases; seed++)
        {
            try
            {
                property(new Random(seed));
            }
            catch
            {
                TestContext.Out.WriteLine($"The property failed with seed {seed}.");
                throw;
            }
        }
    }

    /// <summary>Asserts that no value is further from its counterpart than a share of the largest expected one.</summary>
    public static void AssertClose(ReadOnlySpan<double> actual, ReadOnlySpan<double> expected, double share, string what = "")
    {
        Assert.That(actual.Length, Is.EqualTo(expected.Length), what);
        double largest = 0, worst = 0;
        for (var i = 0; i < expected.Length; i++)
        {
            (largest, worst) = (Math.Max(largest, Math.Abs(expected[i])), Math.Max(worst, Math.Abs(actual[i] - expected[i])));
        }

        Assert.That(double.IsNaN(worst) ? double.PositiveInfinity : worst, Is.LessThanOrEqualTo(share * largest), what);
    }
}
