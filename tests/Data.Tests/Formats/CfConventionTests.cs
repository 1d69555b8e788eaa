namespace GpIdent.Data.Tests;

/// <summary>Attributes as writers give them against the conventions. The sweep has those that follow them.</summary>
public class CfConventionTests
{
    private const double NaN = double.NaN;

    private static readonly NumberType Int8 = new(NumberKind.Signed, 1), UInt8 = new(NumberKind.Unsigned, 1);
    private static readonly NumberType Int16 = new(NumberKind.Signed, 2);
    private static readonly NumberType Float = new(NumberKind.Float, 4), Double = new(NumberKind.Float, 8);

    private static NumberList Of(NumberType type, params double[] values) => new(values, type);

    private static double[] Read(NumberType type, double[] stored, params (string Name, object Value)[] attributes) => CfConventions.Apply(
        Variable.InMemory("v", [stored.Length], stored),
        type,
        attributes.ToDictionary(attribute => attribute.Name, attribute => attribute.Value).GetValueOrDefault,
        isNetCdf: true).ReadAll();

    [Test]
    public void Numbers_may_be_given_as_text() => Assert.That(
        Read(Float, [1, -99.9f, 3], ("missing_value", "-99.9f"), ("scale_factor", "2")), Is.EqualTo(new[] { 2, NaN, 6 }));

    [Test]
    public void A_marker_of_unsigned_bytes_may_have_either_sign([Values(255, -1)] int marker) => Assert.That(
        Read(Int8, [1, -1, -2], ("_Unsigned", "TRUE"), ("missing_value", Of(Int16, marker))), Is.EqualTo(new[] { 1, NaN, 254 }));

    [Test]
    public void Unsigned_false_gives_bytes_a_sign() => Assert.That(
        Read(UInt8, [1, 127, 128, 255], ("_Unsigned", "false"), ("_FillValue", Of(UInt8, 128))), Is.EqualTo(new[] { 1, 127, NaN, -1 }));

    [Test]
    public void A_marker_that_no_packed_value_can_equal_is_in_unpacked_units() => Assert.That(
        Read(Int16, [4, -399], ("scale_factor", Of(Float, 0.25)), ("missing_value", Of(Float, -99.75))), Is.EqualTo(new[] { 1, NaN }));

    [TestCase(150, 350)]
    [TestCase(149.5, 350.5)]
    [TestCase(-200, 200)]
    public void A_valid_range_in_floats_is_taken_in_the_units_that_keep_more_values(double lowest, double highest) => Assert.That(
        Read(Int16, [-100, 0, 100, 900], ("scale_factor", Of(Float, 0.5)), ("add_offset", Of(Float, 280)),
            ("valid_range", Of(Float, lowest, highest))),
        Is.EqualTo(new[] { 230, 280, 330, NaN }));

    [TestCase("standard", 19_000_228, 19_000_301.5, 1.5)]
    [TestCase("standard", 20_000_228, 20_000_301, 2)]
    [TestCase("standard", 20_231_231, 20_250_101, 367)]
    [TestCase("standard", 15_821_004, 15_821_015, 1)]
    [TestCase("proleptic_gregorian", 15_821_004, 15_821_015, 11)]
    [TestCase("julian", 19_000_228, 19_000_301, 2)]
    [TestCase("noleap", 20_240_228, 20_240_301, 1)]
    [TestCase("all_leap", 20_230_228, 20_230_301, 2)]
    [TestCase("360_day", 20_230_228, 20_240_301, 363)]
    public void Dates_as_digits_become_days_of_their_calendar(string calendar, double first, double last, double days) => Assert.That(
        Read(Double, [first, last], ("units", "day as %Y%m%d.%f"), ("calendar", calendar)), Is.EqualTo(new[] { 0, days }));

    [Test]
    public void Months_as_digits_run_on_across_the_year() =>
        Assert.That(Read(Double, [202_311, 202_312, 202_401], ("units", "month as %Y%m.%f")), Is.EqualTo(new[] { 0, 1, 2 }));

    [TestCase(new double[] { 340, 350, 0, 10 }, new double[] { -20, -10, 0, 10 })]
    [TestCase(new double[] { 0, 10, 340, 350 }, new double[] { 0, 10, -20, -10 })]
    [TestCase(new double[] { 160, 170, -180, -170 }, new double[] { 160, 170, 180, 190 })]
    [TestCase(new double[] { 180, 270, 0, 90 }, new double[] { 180, 270, 0, 90 })]
    [TestCase(new double[] { 0, 60, 180, 240, 300 }, new double[] { 0, 60, 180, 240, 300 })]
    [TestCase(new double[] { 0, 120, 240, 360 }, new double[] { 0, 120, 240, 360 })]
    public void A_strip_of_longitudes_is_joined_across_its_seam_and_a_circle_is_left(double[] stored, double[] expected) =>
        Assert.That(Read(Double, stored, ("units", "degrees_east")), Is.EqualTo(expected));
}
