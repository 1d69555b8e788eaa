namespace GpIdent.Data.Tests;

/// <summary>Stacks of 9 frames of 6 rows of 8 pixels, which count up from 0. The sweep has the ways of storing pixels.</summary>
public class TiffTests
{
    private const string Ranges = "--grid x=0:7 --grid y=0:5 --grid t=0:8";

    private static Trajectory Read(string name, string flags = "") => DataFile.Read(Fixtures.PathOf(name), Flags.Parse(flags)).Trajectory;

    [TestCase("imagej.tif", -1, -100, 0.5)]
    [TestCase("ome.tif", 0, 0, 1)]
    public void A_calibrated_stack_needs_no_flags(string name, double left, double offset, double scale)
    {
        var data = Read(name);
        var expected = Samples.Evaluate(
            data.Grid, at => offset + (scale * (((at[0] - left) / 0.5) + (8 * at[1] / 0.25) + (48 * at[2] / 0.25))));
        Assert.That(data.Grid.ToString(), Is.EqualTo("8×6×9 (x, y, t)"));
        Assert.That(data["u"].Values.ToArray(), Is.EqualTo(expected).Within(1e-9));
    }

    [Test]
    public void Pages_that_are_not_named_are_frames([Values("slices.tif", "channels.tif", "shaped.tif", "thumbnails.tif")] string name)
    {
        var data = Read(name, Ranges);
        Assert.That(data["u"].Values.ToArray(), Is.EqualTo(Samples.Evaluate(data.Grid, at => at[0] + (8 * at[1]) + (48 * at[2]))));
    }

    [Test]
    public void A_folder_of_images_is_a_stack()
    {
        var data = Read("images", $"--files t {Ranges}");
        Assert.That(data["u"].Values.ToArray(), Is.EqualTo(Read("shaped.tif", Ranges)["u"].Values.ToArray()));
    }

    [Test]
    public void The_user_may_name_them_otherwise() =>
        Assert.That(Read("shaped.tif", $"--axes x,y,t {Ranges}").Grid.ToString(), Is.EqualTo("9×6×8 (x, y, t)"));

    [Test]
    public void Pixels_are_not_taken_for_coordinates() =>
        Assert.That(Assert.Throws<InputException>(() => Read("slices.tif"))!.Message, Does.Contain("--grid x=FIRST:LAST"));
}
