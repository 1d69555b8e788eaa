using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>All that another process needs to open a <see cref="Subject"/>: a problem's text, or a data file and how to read it.</summary>
internal sealed record DataSource
{
    public string? Problem { get; init; }

    /// <summary>A file, a folder, or a name with * that stands for several files.</summary>
    public string? File { get; init; }

    public ReadOptions? Options { get; init; }

    /// <summary>A data file's true equations: for each left side, each term's formula.</summary>
    public Dictionary<string, Dictionary<string, string>>? Equations { get; init; }
}

/// <summary>Clean data that a study adds noise to, with the true equations where they are known.</summary>
internal abstract class Subject
{
    public abstract DataSource Source { get; }

    /// <summary>Changes whenever the data or the truth do, but not when a file is merely moved or touched.</summary>
    public abstract string Fingerprint { get; }

    /// <summary>Empty where the truth is unknown.</summary>
    public abstract IReadOnlyList<StatedEquation> Truth { get; }

    public virtual PaperSettings? Paper => null;

    /// <summary>What a problem says that its axes measure.</summary>
    public virtual Geometry Geometry => Geometry.Flat;

    /// <summary>The grid with every boundary that the study knows. Null for a recording, whose own options state them.</summary>
    public virtual Grid? Grid => null;

    /// <exception cref="InputException">The source cannot be used.</exception>
    public static Subject Open(DataSource source, CancellationToken cancellation) =>
        source.Problem is { } json ? new SimulatedSubject(Problem.Parse(json)) : new RecordedSubject(source, cancellation);

    /// <summary>The data, as <c>identify</c> would read them from a file.</summary>
    /// <param name="folder">Where the study keeps simulated data.</param>
    /// <param name="context">For a simulation.</param>
    public abstract Measurement Load(string folder, RunContext context);

    /// <summary>Like <see cref="Load"/>, for data that may hold several runs.</summary>
    public virtual IReadOnlyList<Measurement> LoadRuns(string folder, RunContext context) => [Load(folder, context)];

    /// <summary>Data of the same shape that are quick to get, for checking a pipeline against.</summary>
    public abstract Observations Sample(CancellationToken cancellation);
}
