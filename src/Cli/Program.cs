using System.Reflection;
using GpIdent.Cli;

// Answered before the parser or any other assembly is loaded.
if (args is ["--version"])
{
    Console.Out.WriteLine(typeof(Program).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion);
    return 0;
}

using var profile = StartupProfile.Begin(args);
return CommandRunner.Run(args);
