namespace GpIdent;

/// <summary>A plugin threw, or gave an answer that breaks its contract. The command ends with exit code 1.</summary>
public sealed class PluginException : Exception
{
    internal PluginException(string pluginName, string message, Exception? innerException = null)
        : base(message, innerException) => PluginName = pluginName;

    /// <summary>The name by which the configuration chose the plugin.</summary>
    public string PluginName { get; }
}
