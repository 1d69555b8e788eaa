namespace GpIdent.Data.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class DamagedResultTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public DamagedResultTests() => ResultFolder.Save(SampleResults.OneField(), folder.Root);

    public void Dispose() => folder.Dispose();

    [TestCase("\"formatVersion\": 1", "\"formatVersion\": 2", "formatVersion 2, which is newer")]
    [TestCase("\"formatVersion\": 1", "\"formatVersion\": \"one\"", "no valid formatVersion")]
    [TestCase("\"lhs\": \"u_t\",", "", "$.equations[0]")]
    [TestCase("\"lhs\": \"u_t\"", "\"lhs\": \"u_x\"", "not a time derivative")]
    [TestCase("\"name\": \"u_xx\"", "\"name\": \"u_zz\"", "an axis that the grid lacks")]
    [TestCase("\"name\": \"u_xx\"", "\"name\": null", "$.equations[0].terms[1].name")]
    [TestCase("\"array\": \"c1\"", "\"array\": \"c9\"", "lacks the array c9")]
    [TestCase("\"array\": \"c1\"", "\"array\": \"c2\"", "does not vary along")]
    [TestCase("\"count\": 8", "\"count\": 9", "coordinates of x")]
    [TestCase("\"step\": 0.5", "\"step\": 0.6", "coordinates of t")]
    [TestCase("\"warnings\": [", "\"warnings\": [null,", "null in one of its lists")]
    public void A_changed_document_is_refused_with_the_reason(string old, string changed, string reason)
    {
        folder.Write("result.json", File.ReadAllText(folder["result.json"]).Replace(old, changed, StringComparison.Ordinal));
        AssertRefused(reason);
    }

    [TestCase("\"route\": \"joint\"", "\"route\": \"other\"", "neither grid nor joint")]
    [TestCase("\"field\": \"u\"", "\"field\": \"../u\"", "no field's name")]
    [TestCase("\"position\": [", "\"position\": [1,", "one coordinate for each space axis")]
    [TestCase("\"unexplained\": 0.055,", "", "$.equations[0].ladder[1]")]
    public void A_changed_joint_fit_is_refused_with_the_reason(string old, string changed, string reason)
    {
        ResultFolder.Save(SampleResults.Joint(), folder.Root);
        A_changed_document_is_refused_with_the_reason(old, changed, reason);
    }

    [TestCase("result.json", "cut off")]
    [TestCase("coefficients.npz", "coefficients.npz")]
    public void A_cut_file_is_refused(string name, string reason)
    {
        File.WriteAllBytes(folder[name], File.ReadAllBytes(folder[name])[..700]);
        AssertRefused(reason);
    }

    [TestCase("result.json", "holds no result.json")]
    [TestCase("coefficients.npz", "coefficients.npz is missing")]
    public void A_missing_file_is_named(string name, string reason)
    {
        File.Delete(folder[name]);
        AssertRefused(reason);
    }

    [Test]
    public void Arrays_of_another_run_are_refused_even_with_the_same_shapes()
    {
        var (result, grid) = (SampleResults.OneField(), SampleResults.SmallGrid);
        var other = SampleResults.Of(grid, [SampleResults.Constant(grid, "u*u_x", -1.1, 0.0031), .. result.Equations[0].Terms.Skip(1)]);
        ResultFolder.Save(other, folder["other"]);
        File.Copy(folder["other/coefficients.npz"], folder["coefficients.npz"], overwrite: true);
        AssertRefused("different runs");
    }

    [Test]
    public void Coefficients_edited_on_purpose_load_with_a_warning_and_without_their_formulas()
    {
        Rewrite("c1", value => -value);
        var result = ResultFolder.Load(folder.Root);
        Assert.That(result.Equations[0].Terms[1].Coefficient.Values.Span[0], Is.EqualTo(-0.125));
        Assert.That(result.Equations[0].Terms[1].Formula, Is.Null);
        Assert.That(result.Warnings.Select(warning => warning.Code), Does.Contain("edited"));
    }

    [Test]
    public void A_coefficient_that_is_not_finite_is_refused()
    {
        Rewrite("c2", _ => double.NaN);
        AssertRefused("c2 holds a value that is not a finite number");
    }

    [TestCase("result.json")]
    [TestCase("coefficients.npz")]
    public void A_mutated_file_gives_the_saved_coefficients_or_a_clear_error(string name)
    {
        static double[] Values(Identification result) =>
            [.. result.Equations.SelectMany(e => e.Terms).SelectMany(t => t.Coefficient.Values.ToArray())];
        var (random, original, refusals) = (new Random(1), File.ReadAllBytes(folder[name]), 0);
        for (var trial = 0; trial < 300; trial++)
        {
            var bytes = original.ToArray();
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(folder[name], bytes);
            try
            {
                Assert.That(Values(ResultFolder.Load(folder.Root)), Is.EqualTo(Values(SampleResults.OneField())), $"trial {trial}");
            }
            catch (InputException)
            {
                refusals++;
            }
        }

        Assert.That(refusals, Is.GreaterThan(100));
    }

    private void AssertRefused(string reason) =>
        Assert.That(() => ResultFolder.Load(folder.Root), Throws.TypeOf<InputException>().With.Message.Contains(reason));

    private void Rewrite(string edited, Func<double, double> change)
    {
        using (var reader = new NpzReader(folder["coefficients.npz"]))
        using (var stream = File.Create(folder["edited.npz"]))
        using (var writer = new NpzWriter(stream))
        {
            foreach (var name in reader.Names)
            {
                var (shape, values) = reader.Read(name);
                writer.Add(name, shape, name == edited ? [.. values.Select(change)] : values);
            }
        }

        File.Move(folder["edited.npz"], folder["coefficients.npz"], overwrite: true);
    }
}
