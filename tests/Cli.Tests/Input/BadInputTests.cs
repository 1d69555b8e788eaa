using System.Text;
using static GpIdent.Cli.Tests.HeatFile;

namespace GpIdent.Cli.Tests;

/// <summary>Bad input ends the command with exit code 2 and its cause, on a heap too small for any large mistake.</summary>
public class BadInputTests
{
    private const string HeapLimit = "10000000";

    [TestCase("absent", "does not exist")]
    [TestCase("empty", "is empty")]
    [TestCase("cut off", "cut off")]
    [TestCase("mislabelled", "is not a NumPy file")]
    [TestCase("terabytes", "7.3 TB")]
    [TestCase("repeated coordinates", "x has repeated coordinates")]
    [TestCase("constant", "u is constant")]
    [TestCase("two times", "Axis t has 2 points, but the minimum is 3")]
    [TestCase("square", "--axes")]
    [TestCase("wrong axes", "call for a 128×101 array, but u is 101×128")]
    [TestCase("huge dictionary", "dictionary.maxDegree")]
    [TestCase("malformed grid", "write it like --grid x=0:1")]
    public void Is_refused_with_its_cause(string fault, string cause)
    {
        using var folder = new ScratchFolder();
        var (x, t, values) = (Ring.Axes[0].Coordinates(), Ring.Time.Coordinates(), Values());
        string Bytes(byte[] content)
        {
            File.WriteAllBytes(folder["data.npy"], content);
            return folder["data.npy"];
        }

        string[] arguments = fault switch
        {
            "absent" => [folder["absent.npz"]],
            "empty" => [Bytes([])],
            "cut off" => [Bytes(File.ReadAllBytes(folder.Save(("u", values)))[..50_000])],
            "mislabelled" => [Bytes(Encoding.ASCII.GetBytes("Dear colleague, the data will follow."))],
            "terabytes" => [Bytes(Data.NpyFormat.Header([1_000_000, 1_000_000]))],
            "repeated coordinates" => [folder.Save([0, .. x[..^1]], t, ("u", values))],
            "constant" => [folder.Save(("u", [.. values.Select(_ => 3.0)]))],
            "two times" => [folder.Save(x, t[..2], ("u", [.. values.Where((_, point) => point % 101 < 2)]))],
            "square" => [folder.Save(x[..101], t, ("u", values[..(101 * 101)]))],
            "wrong axes" => [folder.Save(x, t, [101, 128], ("u", values)), "--axes", "x,t"],
            "huge dictionary" => [folder.Save(("u", values)), "--set", "dictionary.maxDerivative=20", "--set", "dictionary.maxDegree=20"],
            _ => [folder.Save(("u", values)), "--grid", "0:1"],
        };
        var call = Command.Describe(Command.Executable, ["identify", .. arguments]);

        // The runtime reads this as hexadecimal: 256 MB.
        call.Environment["DOTNET_GCHeapHardLimit"] = HeapLimit;
        var result = Command.Run(call);
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")), result.Error);
        Assert.That(result.Error, Does.Contain(cause).And.Not.Contain("   at "));
    }
}
