using System.Diagnostics;

namespace GpIdent.Cli.Tests;

/// <summary>
/// Runs the tests in python/. They test the wheel that <c>GPIDENT_WHEEL</c> names, installed into a new environment outside the
/// checkout and with no .NET on the path; or else the sources, with the command of the other tests.
/// </summary>
[Platform(Exclude = "Win", Reason = "The environment is laid out as on POSIX systems.")]
public sealed class PythonPackageTests
{
    [Test]
    public void The_package_passes_its_own_tests()
    {
        using var scratch = new ScratchFolder();
        if (Command.Run(Command.Describe(Interpreter.Python, ["-c", "import pytest"])).ExitCode != 0)
        {
            Assert.Ignore("pytest is not installed. On Debian, install the package python3-pytest.");
        }

        var call = Environment.GetEnvironmentVariable("GPIDENT_WHEEL") is { } wheel ? Installed(wheel, scratch) : FromSources();
        string[] arguments = ["-B", "-m", "pytest", "-q", "-rs", "-p", "no:cacheprovider", Repository.PathOf("python/tests")];
        Array.ForEach(arguments, call.ArgumentList.Add);
        var report = Command.Run(call).Succeeded().Output;
        if (report.Contains("SKIPPED", StringComparison.Ordinal))
        {
            Assert.Ignore($"Some of the tests lack a package.\n{report}");
        }
    }

    private static ProcessStartInfo FromSources()
    {
        var call = Command.Describe(Interpreter.Python, []);
        (call.Environment["PYTHONPATH"], call.Environment["GPIDENT_COMMAND"]) = (Repository.PathOf("python/src"), Command.Executable);
        return call;
    }

    // numpy and the packages that only the tests need are the system's, so nothing is downloaded.
    private static ProcessStartInfo Installed(string wheel, ScratchFolder scratch)
    {
        var (environment, home) = (scratch["environment"], Directory.CreateDirectory(scratch["home"]).FullName);
        Command.Run(Command.Describe(Interpreter.Python, ["-m", "venv", "--system-site-packages", "--without-pip", environment])).Succeeded();
        ProcessStartInfo Inside(string program, params string[] arguments)
        {
            var call = Command.Describe(Path.Combine(environment, "bin", program), arguments, home);
            call.Environment.Clear();
            (call.Environment["PATH"], call.Environment["HOME"]) = (Path.Combine(environment, "bin"), home);
            return call;
        }

        Command.Run(Inside("python", "-m", "pip", "install", "--no-index", wheel)).Succeeded();
        Assert.That(Command.Run(Inside("gpident", "--version")).Output, Is.EqualTo(Command.Run("--version").Output));

        // A command that needs .NET would find it in its usual place, whatever the path says.
        var settings = Directory.GetFiles(environment, "gpident.runtimeconfig.json", SearchOption.AllDirectories)[0];
        Assert.That(File.ReadAllText(settings), Does.Contain("includedFrameworks"));
        return Inside("python");
    }
}
