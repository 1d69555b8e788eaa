namespace GpIdent;

/// <summary>Lets a plugin refuse, before any work, a pipeline in which it cannot run.</summary>
public interface IPipelineCheck
{
    /// <summary>Each reason why the plugin cannot run here, with what to change. None if it can.</summary>
    IEnumerable<string> Check(PipelineTraits traits);
}

/// <summary>What a pipeline's parts may need to know about each other.</summary>
public sealed record PipelineTraits
{
    /// <summary>Whether the basis is an <see cref="ISlicedBasis"/>.</summary>
    public bool IsSliced { get; init; }
}
