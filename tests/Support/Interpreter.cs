using System.ComponentModel;

namespace GpIdent.Support;

/// <summary>Finds the interpreters that some tests need.</summary>
public static class Interpreter
{
    private static readonly string[] Pythons = ["python3", "/usr/bin/python3"];
    private static readonly Lazy<string?> WithNumpy = new(() => Pythons.Select(PathIfItHasNumpy).FirstOrDefault(path => path is not null));

    /// <summary>The full path of a Python that has numpy. Skips the calling test where there is none.</summary>
    public static string Python
    {
        get
        {
            if (WithNumpy.Value is null)
            {
                Assert.Ignore("No python3 with numpy is installed. On Debian, install the package python3-numpy.");
            }

            return WithNumpy.Value!;
        }
    }

    private static string? PathIfItHasNumpy(string python)
    {
        try
        {
            var probe = Command.Run(Command.Describe(python, ["-c", "import numpy, sys; print(sys.executable)"]));
            return probe.ExitCode == 0 ? probe.Output.Trim() : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
