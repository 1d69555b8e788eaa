using System.Diagnostics;

namespace GpIdent.Host;

/// <summary>A plugin as made for one pipeline. The host calls it only through here, so that a failure names it.</summary>
internal sealed record Part(PluginInfo Plugin, object? Options, object Instance)
{
    /// <summary>The plugins of the same pipeline, whose code may run inside a call to this one.</summary>
    public IReadOnlyList<PluginInfo> Peers { get; init; } = [];

    /// <summary>Whether an exception shows a fault in code, and is not already explained.</summary>
    public static bool IsFailure(Exception error) =>
        error is not (InputException or PluginException or OperationCanceledException or OutOfMemoryException);

    public TResult Call<TContract, TResult>(Func<TContract, TResult> call) =>
        Guard(() => call((TContract)Instance)) ?? throw Nonsense("null");

    public T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw Failure(error);
        }
    }

    public PluginException Failure(Exception error)
    {
        var thrower = FindThrower(error);
        var where = thrower == Plugin ? "" : $" in a call to the {thrower}";
        return new PluginException(
            (thrower.IsBuiltIn ? Plugin : thrower).Name, $"The {Plugin} failed{where} with {error.GetType().Name}: {error.Message}", error);
    }

    public PluginException Nonsense(string what) => new(Plugin.Name, $"The {Plugin} broke its contract: it returned {what}.");

    /// <summary>Throws if a check of the plugin's answer found something.</summary>
    public void Reject(string? nonsense)
    {
        if (nonsense is not null)
        {
            throw Nonsense(nonsense);
        }
    }

    // A solver reads the form's rows lazily, so the plugin that was called need not be the one that threw.
    private PluginInfo FindThrower(Exception error)
    {
        foreach (var frame in new StackTrace(error).GetFrames())
        {
            var assembly = frame.GetMethod()?.DeclaringType?.Assembly;
            if (Peers.Prepend(Plugin).FirstOrDefault(plugin => plugin.Type.Assembly == assembly) is { } thrower)
            {
                return thrower;
            }
        }

        return Plugin;
    }
}
