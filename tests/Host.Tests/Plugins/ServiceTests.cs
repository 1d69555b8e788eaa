using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Solvers;
using static GpIdent.Host.Tests.Pipelines;

namespace GpIdent.Host.Tests;

public sealed class ServiceTests
{
    private static readonly PluginCatalog Catalog = PluginCatalog.BuiltIn.WithClasses(typeof(Asker));
    private static readonly PipelineConfiguration Asking = Plain.With("solver.name=asker", "solver.maxTerms=7");

    public interface IJournal
    {
        void Note(string line);
    }

    [Test]
    public void A_constructor_gets_its_options_a_logger_the_runs_progress_and_the_applications_service()
    {
        var (journal, progress) = (new Journal(), new Journal());
        using var services = new ServiceCollection().AddSingleton<IJournal>(journal).AddSingleton<ILoggerFactory>(journal)
            .AddGpIdent(Asking, Catalog).BuildServiceProvider();
        var result = services.GetRequiredService<Identifier>().Identify(Samples.Heat(), options: new() { Progress = progress });
        Assert.That(result.Equations[0].Names(), Is.EqualTo(["u_xx"]));
        Assert.That(journal.Lines, Is.EqualTo(["logger GpIdent.Host.Tests.ServiceTests.Asker", "at most 7"]));
        Assert.That(progress.Lines, Does.Contain("asking"));
    }

    [Test]
    public void A_service_that_nothing_supplies_is_named_before_the_run()
    {
        Assert.That(Catalog.Faults, Is.Empty);
        Assert.That(FaultsOf(() => new Identifier(Catalog).Resolve(Asking)), Has.One.Contains("\"asker\" needs the service IJournal"));
    }

    [Test]
    public void A_plugin_from_a_folder_gets_the_service_once_its_assembly_is_shared()
    {
        using var folder = new ScratchFolder();
        OutsidePlugin.PublishInto(folder.Root);
        var library = new System.Runtime.Loader.AssemblyLoadContext("application")
            .LoadFromAssemblyPath(folder["OutsidePlugin/MathNet.Numerics.dll"]);
        var service = library.GetType("MathNet.Numerics.Service")!;
        using var services = new ServiceCollection().AddSingleton(service, Activator.CreateInstance(service, "ours")!)
            .BuildServiceProvider();
        string Resolve(PluginCatalog catalog) =>
            new Identifier(catalog) { Services = services }.Resolve(Plain.With("solver.name=customer"));
        Assert.That(FaultsOf(() => Resolve(PluginCatalog.BuiltIn.WithFolder(folder.Root))), Has.One.Contains("shares its assembly"));
        Assert.That(Resolve(PluginCatalog.BuiltIn.WithFolder(folder.Root, [library])), Does.Contain("customer"));
    }

    [Plugin(typeof(ISolver), "asker")]
    public sealed class Asker(
        ILogger<Asker> log, GreedyOptions options, IProgress<string> progress, IJournal journal, IFormatProvider? culture = null)
        : ISolver
    {
        public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
        {
            progress.Report(log.IsEnabled(LogLevel.Critical) ? "logging" : "asking");
            journal.Note(string.Create(culture, $"at most {options.MaxTerms}"));
            return new GreedySolver(options).Solve(system, context);
        }
    }

    private sealed class Journal : IJournal, IProgress<string>, ILoggerFactory
    {
        public List<string> Lines { get; } = [];

        public void Note(string line) => Lines.Add(line);

        public void Report(string value) => Note(value);

        public ILogger CreateLogger(string categoryName)
        {
            Note($"logger {categoryName}");
            return Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance;
        }

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => Lines.Clear();
    }
}
