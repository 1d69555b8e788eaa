using static GpIdent.Host.Tests.Pipelines;

namespace GpIdent.Host.Tests;

public sealed class DictionaryTests
{
    // The counts are C(factors + degree, degree).
    [TestCase(3, 3, 35)]
    [TestCase(4, 3, 56)]
    [TestCase(6, 4, 330)]
    public void The_published_settings_give_the_published_sizes(int order, int degree, int count) =>
        Assert.That(Build(new() { MaxDerivative = order, MaxDegree = degree }).Terms, Has.Count.EqualTo(count).And.Unique);

    [TestCase("x", "u", 56)]
    [TestCase("x", "uv", 165)]
    [TestCase("xy", "u", 28)]
    [TestCase("xyz", "u", 66)]
    public void The_defaults_follow_the_data(string axes, string fields, int count) =>
        Assert.That(Build(new(), axes, fields).Terms, Has.Count.EqualTo(count));

    [Test]
    public void Terms_come_by_degree_and_then_by_factor() => Assert.That(
        Build(new() { MaxDerivative = 1, MaxDegree = 2 }).Terms.Select(term => term.ToString()),
        Is.EqualTo(["1", "u", "u_x", "u^2", "u*u_x", "u_x^2"]));

    [Test]
    public void Included_terms_are_added_and_excluded_ones_removed()
    {
        var dictionary = Build(new() { MaxDerivative = 1, MaxDegree = 1, Include = [Term.Parse("u^3")], Exclude = [Term.One] });
        Assert.That(dictionary.Terms.Select(term => term.ToString()), Is.EqualTo(["u", "u_x", "u^3"]));
        Assert.That(dictionary.Required, Is.EqualTo([2]));
    }

    [Test]
    public void Unknown_axes_and_fields_are_named() => Assert.That(
        FaultsOf(() => Build(new() { Terms = [Term.Parse("u_xz")], Constant = [Term.Parse("rho")] })),
        Has.Count.EqualTo(2).And.One.Contains("the axis z").And.One.Contains("the field rho"));

    [Test]
    public void A_huge_dictionary_is_refused_before_it_is_made() =>
        Assert.That(
            FaultsOf(() => Build(new() { MaxDerivative = 12, MaxDegree = 12 }, "xyz", "uvw")), Has.One.Contains("past the limit of 10000"));

    private static TermDictionary Build(DictionaryOptions options, string axes = "x", string fields = "u")
    {
        var grid = new Grid((axes + "t").Select(name => new Axis($"{name}", 0, 1, 2)));
        return TermDictionary.Build(new HostOptions { Dictionary = options },
            new Trajectory(grid, fields.Select(name => new Field($"{name}", new double[grid.PointCount]))));
    }
}
