namespace GpIdent.Simulation.Tests;

public class ProblemTests
{
    private const string Heat = """
        { // A comment.
          'space': { 'x': { 'from': -2, 'to': 2, 'points': 16, 'periodic': true } }, 'time': { 'from': 0, 'to': 1, 'points': 5 },
          'initial': { 'u': 'sin(pi*x)' }, 'equations': { 'u_t': { 'u_xx': 0.1, 'u*u_x': '-1 - t' } }, 'observe': { 'x': [-1, 0.6] }, }
        """;

    [Test]
    public void Every_file_of_the_problem_folder_is_built_in()
    {
        var files = Directory.GetFiles(Repository.PathOf("config/problems"), "*.json").Select(Path.GetFileNameWithoutExtension);
        Assert.That(Problem.BuiltInNames.Select(name => Problem.Load(name).Name), Is.EquivalentTo(files));
        Assert.That(() => Problem.Load("burger"), Throws.TypeOf<InputException>().With.Message.Contains("burgers-open"));
    }

    [Test]
    public void An_observed_axis_keeps_the_points_in_its_range_and_is_open()
    {
        var grid = Cases.Parse(Heat).Grid;
        Assert.That(grid.Axes[0], Is.EqualTo(new Axis("x", -1, 0.25, 7, Boundary.Open)));
        Assert.That(grid.Time.End, Is.EqualTo(1));
    }

    [Test]
    public void All_faults_are_reported_together_with_their_paths()
    {
        var failure = Assert.Throws<InputException>(() => Cases.Parse("""
            { 'space': { 'x': { 'from': 0, 'to': 1, 'points': 8.5, 'periodic': false } }, 'time': { 'from': 1, 'to': 0, 'points': 5 },
              'initial': { 'u': 'sin(y)', 'w': 1 }, 'colour': 1,
              'equations': { 'u_tt': { 'u_xz': 1, 'q': 1, 'u_tt': 1, 'u*u_x': 1, 'u_x*u': null }, 'v_x': {} } }
            """))!;
        Assert.That(failure.Faults.Select(fault => fault.Split(": ")[1]).Distinct(), Is.EquivalentTo(new[]
        {
            "$.colour", "$.space.x.points", "$.space.x.periodic", "$.time", "$.initial.u", "$.initial.u_t", "$.initial.w",
                "$.equations.v_x",
            "$.equations.u_tt.u_xz", "$.equations.u_tt.q", "$.equations.u_tt.u_tt", "$.equations.u_tt.u_x*u",
        }));
        Assert.That(failure.Faults.Single(fault => fault.Contains("periodic:", StringComparison.Ordinal)), Does.Contain("\"observe\""));
    }

    [TestCase("'sin(pi*x)'", "'1/x'", "at x = 0")]
    [TestCase("'points': 16", "'points': 900000000", "too large")]
    [TestCase("[-1, 0.6]", "[5, 6]", "fewer than two")]
    [TestCase("'u_xx': 0.1", "'u_xx': 0.1, 'u_xx': 1", "twice")]
    [TestCase("'u_xx'", "'u_xxxxxxxxx'", "order 8")]
    [TestCase("'time': {", "'time' {", "line 2")]
    [TestCase("'sin(pi*x)'", "'\\ud800'", "Unicode")]
    public void A_fault_says_what_is_wrong(string original, string replacement, string message) => Assert.That(
        () => Cases.Parse(Heat.Replace(original, replacement, StringComparison.Ordinal)),
            Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void A_file_may_be_saved_as_UTF_16()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["mine.json"], Heat.Replace('\'', '"'), System.Text.Encoding.Unicode);
        Assert.That(Problem.Load(folder["mine.json"]).Name, Is.EqualTo("mine"));
    }

    [Test]
    public void A_damaged_problem_is_read_or_gets_a_clear_error()
    {
        var refused = 0;
        Seeded.ForEach(2000, random =>
        {
            try
            {
                Cases.Parse(Cases.Mutate(Heat, "{}[]:,'_-.e019xtu^*\\", random));
            }
            catch (InputException failure)
            {
                Assert.That(failure.Faults, Is.Not.Empty.And.All.StartWith("problem"));
                refused++;
            }
        });
        Assert.That(refused, Is.InRange(1000, 1990));
    }
}
