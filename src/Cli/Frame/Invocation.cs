using System.CommandLine;

namespace GpIdent.Cli;

/// <summary>One call of a command: its arguments, and what all commands share.</summary>
internal sealed class Invocation(ParseResult arguments, IReadOnlyList<string> words, Interrupt interrupt)
{
    public ParseResult Arguments => arguments;

    /// <summary>The arguments as they were typed.</summary>
    public IReadOnlyList<string> Words => words;

    public Interrupt Interrupt => interrupt;

    public CancellationToken Cancellation => interrupt.Token;

    /// <summary>Where results go.</summary>
    public TextWriter Output => arguments.InvocationConfiguration.Output;

    /// <summary>Where progress and warnings go.</summary>
    public TextWriter Error => arguments.InvocationConfiguration.Error;

    public bool Verbose => Get(SharedOptions.Verbose);

    public int Threads => Get(SharedOptions.Threads) ?? Environment.ProcessorCount;

    /// <summary>The folders named with <c>--plugins</c>. Nothing else may add to them.</summary>
    public IReadOnlyList<string> PluginFolders => Get(SharedOptions.Plugins) ?? [];

    /// <summary>The built-in plugins and those in <see cref="PluginFolders"/>. Each that fails to load gives a warning.</summary>
    public PluginCatalog Plugins => field ??= LoadAndWarn();

    public Identifier Identifier => new(Plugins) { Services = Services };

    public IServiceProvider? Services => PluginFolders.Count == 0 ? null : TerminalLoggers.Create(Verbose);

    public static void Warn(string code, string message) => Terminal.Warn(new Warning(code, message));

    public T? Get<T>(Option<T> option) => arguments.GetValue(option);

    public T Get<T>(Argument<T> argument) => arguments.GetValue(argument)!;

    /// <summary>Like <see cref="Plugins"/>, but leaves it to the caller to show the faults.</summary>
    public PluginCatalog LoadPlugins() => PluginFolders.Aggregate(PluginCatalog.BuiltIn, (catalog, folder) => catalog.WithFolder(folder));

    private PluginCatalog LoadAndWarn()
    {
        var catalog = LoadPlugins();
        foreach (var fault in catalog.Faults)
        {
            Warn("plugin-not-loaded", fault.ToString());
        }

        return catalog;
    }
}
