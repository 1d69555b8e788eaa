namespace GpIdent.Simulation;

/// <summary>What an instrument does to a field. Unless a kind says otherwise, its size is a percentage of the field's spread.</summary>
public enum NoiseKind
{
    /// <summary>Gaussian, and independent from point to point.</summary>
    White,

    /// <summary>An amplifier's low-pass: each frame's noise has a correlation of 0.8 with the next one's.</summary>
    Lagged,

    /// <summary>Noise that was filtered or interpolated, by a Gaussian of 1.5 cells along every axis.</summary>
    Blurred,

    /// <summary>White, with a size that is a percentage of each value.</summary>
    Relative,

    /// <summary>Photon counting from the least value up. The size is the noise at the greatest, as a percentage of the range.</summary>
    Counts,

    /// <summary>Rounding, to a step that is a percentage of the range.</summary>
    Quantised,

    /// <summary>Each point in space reads a constant too much, over white noise a third as large.</summary>
    Offsets,

    /// <summary>Each point in space reads some percent of its value too much, over white noise half as large.</summary>
    Gains,

    /// <summary>White noise, and one value in 200 off by five times the field's spread.</summary>
    Spikes,
}
