namespace GpIdent.Conformance;

/// <summary>The cases on which the plugins of one contract are tried.</summary>
internal abstract class Trial
{
    /// <summary>A few words on each case.</summary>
    public abstract IReadOnlyList<string> Cases { get; }

    public virtual bool IsCancellable => true;

    /// <summary>Makes fresh inputs for a case, without calling the plugin.</summary>
    public abstract Setup Prepare(int scenario);

    /// <summary>Whether a plugin would let the host run it with or without slices.</summary>
    protected static bool Accepts(object plugin, bool isSliced) =>
        plugin is not IPipelineCheck check || !check.Check(new PipelineTraits { IsSliced = isSliced }).Any();
}

/// <summary>A case's inputs.</summary>
/// <param name="Inputs">Reads every number that the plugin could change.</param>
/// <param name="Call">Calls the plugin.</param>
internal sealed record Setup(Func<double[]> Inputs, Func<RunContext, Answer> Call);

/// <summary>A plugin's answer. Each judgement describes what is wrong, or gives null.</summary>
/// <param name="Shapes">Judges its form.</param>
/// <param name="Planted">Judges it against the known answer.</param>
/// <param name="Numbers">Reads all of it, so that two answers can be compared.</param>
internal sealed record Answer(Func<string?> Shapes, Func<string?> Planted, Func<double[]> Numbers);
