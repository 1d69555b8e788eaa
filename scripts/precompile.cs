#:project ../src/Cli/Cli.csproj
#:property PublishAot=false
#:property AssemblyName=precompile
#:property InvariantGlobalization=true

// Rewrites src/Cli/precompile.mibc, the list of generic methods that typical runs need. Without it the precompiler misses those that
// are reached through interfaces, and each run compiles about 700 of them. A stale list costs only start-up time.
using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Reflection;
using System.Reflection.Emit;

// As in the command's own settings, since it decides which of LINQ's iterators run.
AppContext.SetSwitch("System.Linq.Enumerable.IsSizeOptimized", true);
Environment.SetEnvironmentVariable("GPIDENT_CACHE", "off");
var target = Path.GetFullPath("../src/Cli/precompile.mibc", (string)AppContext.GetData("EntryPointFileDirectoryPath")!);
var scratch = Directory.CreateTempSubdirectory("gpident-");
Directory.SetCurrentDirectory(scratch.FullName);
File.Copy(Path.GetFullPath("../../samples/data/soil-logger.csv", Path.GetDirectoryName(target)!), "soil-logger.csv");
Console.SetOut(TextWriter.Null);

using var compiled = new CompiledMethods();
string[] calls =
[
    "simulate burgers-open --noise 10 --out open.npz",
    "simulate transport-2d --noise lagged:5 --out plane.npz",
    "simulate wave --noise 1 --out wave.npz",
    "identify open.npz --out result",
    "identify open.npz --preset gp-ident",
    "identify plane.npz --axes x,y,t",
    "identify wave.npz --time-order 2",
    "identify soil-logger.csv",
    "predict result --data open.npz --out forecast.npz",
    "export result",
    "inspect open.npz",
];
foreach (var call in calls)
{
    if (Assembly.Load("gpident").EntryPoint!.Invoke(null, [call.Split(' ')]) is not 0)
    {
        throw new InvalidOperationException($"gpident {call} failed.");
    }
}

Directory.SetCurrentDirectory(AppContext.BaseDirectory);
scratch.Delete(recursive: true);
var methods = compiled.Generic();
Save(methods, target);
Console.Error.WriteLine($"Wrote {methods.Length} methods to {target}.");

// The precompiler reads a profile as an assembly: AssemblyDictionary names groups, and each group is a method that lists its members.
static void Save(MethodBase[] methods, string path)
{
    const MethodAttributes Global = MethodAttributes.Public | MethodAttributes.Static;
    var assembly = new PersistedAssemblyBuilder(new("profile"), typeof(object).Assembly);
    var module = assembly.DefineDynamicModule("profile");
    var group = module.DefineGlobalMethod("Methods", Global, null, null);
    var members = group.GetILGenerator();
    foreach (var method in methods)
    {
        members.Emit(
            OpCodes.Ldtoken,
            method is MethodInfo plain ? module.GetMethodMetadataToken(plain) : module.GetMethodMetadataToken((ConstructorInfo)method));
        members.Emit(OpCodes.Pop);
    }

    var groups = module.DefineGlobalMethod("AssemblyDictionary", Global, null, null).GetILGenerator();
    groups.Emit(OpCodes.Ldstr, "System.Private.CoreLib;");
    groups.Emit(OpCodes.Ldtoken, group);
    groups.Emit(OpCodes.Pop);
    module.CreateGlobalFunctions();
    assembly.Save(path);
}

/// <summary>Hears of each method that the runtime compiles.</summary>
internal sealed class CompiledMethods : EventListener
{
    private const EventKeywords Compiling = (EventKeywords)0x10;

    private readonly ConcurrentQueue<nint> handles = new();

    public MethodBase[] Generic()
    {
        // The events arrive a little late.
        Thread.Sleep(TimeSpan.FromSeconds(3));
        var heard = handles.ToArray();

        // No public call finds a generic type's method from its handle alone.
        var unwrap = typeof(RuntimeMethodHandle).GetMethod("GetMethodInfo", BindingFlags.Instance | BindingFlags.NonPublic)!;
        var find = typeof(object).GetType().GetMethods(BindingFlags.Static | BindingFlags.NonPublic)
            .Single(method => method.Name == "GetMethodBase"
                && method.GetParameters() is [_, { ParameterType.Name: "IRuntimeMethodInfo" }]);
        return [.. heard.Distinct()
            .Select(handle => (MethodBase)find.Invoke(null, [null, unwrap.Invoke(RuntimeMethodHandle.FromIntPtr(handle), null)])!)
            .Where(method => method.IsGenericMethod || method.DeclaringType is { IsGenericType: true })
            .OrderBy(method => $"{method.DeclaringType} {method}", StringComparer.Ordinal)];
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
        {
            EnableEvents(eventSource, EventLevel.Verbose, Compiling);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        object? Field(string name) => eventData.Payload![eventData.PayloadNames!.IndexOf(name)];
        if (eventData.EventName!.StartsWith("MethodLoadVerbose", StringComparison.Ordinal)
            && Field("MethodNamespace") is not "dynamicClass")
        {
            handles.Enqueue((nint)(ulong)Field("MethodID")!);
        }
    }
}
