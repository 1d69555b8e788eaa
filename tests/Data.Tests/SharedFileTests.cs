namespace GpIdent.Data.Tests;

/// <summary>Files that other people made. The expected values are what NumPy and SciPy read from them.</summary>
public class SharedFileTests
{
    [TestCase(
        "measured/21031_Statistics_AmeriFlux37.dat",
        "--columns T_*_1 --grid t=TIMESTAMP_END --grid x=0.05,0.1,0.2,0.3,0.4,0.5,0.6,0.75,1 --crop x=:0.6",
        "x 7 0.05 0.6, t 977 0 1756800", 13.77218)]
    [TestCase(
        "measured/mesres.txt",
        "--axes t,x --grid t=0:756 --grid x=0,0.087,0.137,0.213,0.289,0.363,0.44,0.517,0.594,0.745,0.89,1.11 --crop t=120:310",
        "x 12 0 1.11, t 191 120 310", -10.885)]
    [TestCase("measured/cable", "--files x --crop t=2.32:12", "x 12 2 13, t 2421 2.32 12", 3.8)]
    [TestCase(
        "measured/experimental_2DAD.npy",
        "--axes x,y,t --grid x=0:99 --grid y=0:99 --grid t=0:19",
        "x 100 0 99, y 100 0 99, t 20 0 19", 3.0)]
    [TestCase("CellDensity_20.csv", "--field AvgDens", "x 38 25 1875, t 5 0 48", 1.25e-3)]
    public void A_measured_recording_keeps_its_own_coordinates(string file, string flags, string axes, double first)
    {
        var data = DataFile.Observe([Repository.Shared($"data/{file}")], Flags.Parse(flags)).Observations;
        Assert.That(
            string.Join(", ",
                data.Axes.Select(axis => FormattableString.Invariant($"{axis.Name} {axis.Levels.Length} {axis.Start:G9} {axis.End:G9}"))),
            Is.EqualTo(axes));
        Assert.That(data.Fields.Single().Values.Span[0], Is.EqualTo(first));
        Assert.That(data.Coverage, Is.GreaterThan(0.999));
    }

    [TestCase("data/Parametric_Burgers_equation.npy", "--axes t,x --grid x=0:1 --grid t=0:0.995", "u", "251×200", 0.5081173075311467)]
    [TestCase("data/Parametric_convection_diffusion.npy", "--axes t,x --grid x=0:8 --grid t=0:4.98", "u", "201×250", 1.8726395767379114)]
    [TestCase("data/PDE_divide.npy", "--axes t,x --grid x=1:2 --grid t=0:1", "u", "100×251", 0.05185038926776078)]
    [TestCase(
        "data/chafee_infante_CI.npy", "--grid x=chafee_infante_x.npy --grid t=chafee_infante_t.npy", "u", "301×200", 1.3024201936607656)]
    [TestCase("data/burgers.mat", "", "u", "256×101", 0.26387263717143844)]
    [TestCase("data/KS.mat", "", "u", "256×301", 0.9362732858802589)]
    [TestCase("data/NLS.mat", "", "u,v", "256×251", -0.15798872176988438)]
    [TestCase("data/transportDiff.mat", "", "u", "257×300", -0.2628411921581539)]
    [TestCase("data/KG_equation.mat", "--axes x,t", "u", "201×201", -0.21755324007155516)]
    [TestCase("data/fisher_nonlin_groundtruth.mat", "", "u", "201×101", 0.5049289929547797)]
    [TestCase("data/heat_soil_uniform_1d_p1.npz", "--field u", "u", "51×576", 10.133620602111725)]
    [TestCase("data/Burgers2D.mat", "", "u", "101×51×100", 0.0065699588469707165)]
    [TestCase("problems/advection.npz", "--axes x,t", "u", "256×256", 0.3317957860987529)]
    [TestCase("problems/burgers.npz", "--axes x,t", "u", "256×256", 4.574011553093681)]
    [TestCase("problems/burgers-open.npz", "--axes x,t", "u", "157×200", 0.6570448592253023)]
    [TestCase("problems/fisher.npz", "--axes x,t", "u", "256×512", 1.3965933252371445)]
    [TestCase("problems/kdv.npz", "--axes x,t", "u", "256×512", 0.21959295372565402)]
    [TestCase("problems/ks.npz", "--axes x,t", "u", "512×512", -0.7780728781697056)]
    [TestCase("problems/nls.npz", "--axes x,t", "v,w", "100×2000", 1.627082957343424)]
    [TestCase("problems/schrodinger.npz", "--axes x,t", "v,w", "100×2000", -0.3866886010853604)]
    [TestCase("problems/wave.npz", "--axes x,t", "u", "192×240", -0.25001995985621817)]
    [TestCase("problems/transport-2d.npz", "--axes x,y,t", "u", "64×64×80", 0.4053731158160718)]
    public void Is_read_as_it_is_with_no_repair(string file, string flags, string fields, string shape, double sample)
    {
        var recording = DataFile.Read(Repository.Shared(file), Flags.Parse(flags));
        var (grid, last) = (recording.Trajectory.Grid, recording.Trajectory.Fields[^1]);
        Assert.Multiple(() =>
        {
            Assert.That(recording.Warnings, Is.Empty);
            Assert.That(string.Join(',', recording.Trajectory.Fields.Select(field => field.Name)), Is.EqualTo(fields));
            Assert.That(string.Join('×', grid.Shape()), Is.EqualTo(shape));
            Assert.That(grid.Axes[0].Boundary, Is.EqualTo(Boundary.Unknown));
            Assert.That(last.Values.Span[(grid.PointCount * 3 / 7) + 11], Is.EqualTo(sample));
            Assert.That(recording.Trajectory.Supplied, Is.Empty);
        });
    }
}
