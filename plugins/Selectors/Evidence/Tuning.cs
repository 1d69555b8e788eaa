namespace GpIdent.Plugins.Selectors;

/// <summary>
/// Every number of the evidence selector that was chosen and does not follow from the mathematics, apart from its options.
/// </summary>
internal static class Tuning
{
    /// <summary>These change the score.</summary>
    public static class Price
    {
        /// <summary>A free source could stand in for any other variation, so each beside it pays this many variation prices more.</summary>
        public const double RivalsOfSource = 5;

        /// <summary>The noise model is least exact for products of derivatives, and its error grows with the number of rows.</summary>
        public const double RoughProductShare = 0.03;

        /// <summary>Such a product must gain this much a row if one of its factors is all but constant.</summary>
        public const double RedundantProductShare = 0.3;

        /// <summary>A function is one pick among many, and pays for this many symbols more: as much as a fourth power.</summary>
        public const int FunctionSymbols = 2;

        /// <summary>What a function must gain a row to take the place of as few powers.</summary>
        public const double FunctionShare = 0.1;

        /// <summary>A band that skips the slower modes is one pick among many.</summary>
        public const double Skip = 3;

        /// <summary>On very clean data the noise is overstated until a term of negligible size would gain just this much.</summary>
        public const double NegligibleGain = 100;
    }

    /// <summary>Variances of weights, in squares of the coefficient with which the term alone would match the response.</summary>
    public static class Prior
    {
        /// <summary>Terms may cancel, so a mean can be several times that coefficient.</summary>
        public const double MeanBreadth = 25;

        /// <summary>No prior at all, for the final fit.</summary>
        public const double FlatBreadth = 1e12;

        /// <summary>A variation that is not tuned yet is hardly held back.</summary>
        public const double LooseBreadth = 0.1;

        /// <summary>The most for a variation, as a multiple of its mean's. Wilder ones let a term imitate any other.</summary>
        public const double WildestVariation = 40;

        /// <summary>Around a mean of nearly zero, the product of two profiles is held to this many times the larger.</summary>
        public const double LargestProduct = 5;

        /// <summary>Level modes flatten toward an end, without quite reaching zero slope, over this share of the axis.</summary>
        public const double LevellingLength = 0.05;

        /// <summary>
        /// Roughness is measured across this many cells of an axis at most, since finer differences are mostly round-off.
        /// </summary>
        public const int RoughnessCells = 200;

        /// <summary>So many modes past a coefficient's last count toward its error band.</summary>
        public const int TailModes = 2;

        /// <summary>
        /// In the final fit, the power by which the variances of an open space axis' modes fall after its slope and bend.
        /// </summary>
        public const double HeldDecay = 6.5;

        /// <summary>The powers of the frequency by which the modes' variances may fall: not at all, as for a kink, and smoothly.</summary>
        public static readonly double[] Decays = [0, 2.5, 5];
    }

    /// <summary>How often fitting and weighting alternate.</summary>
    public static class Rounds
    {
        /// <summary>From the weights of a similar model, from none, and for the answer.</summary>
        public const int Warm = 2, Cold = 3, Final = 5;
    }

    /// <summary>These bound the work. They change which models are met, but no model's score.</summary>
    public static class Search
    {
        /// <summary>In screening, about what a column's Occam factor comes to.</summary>
        public const double ColumnPrice = 3;

        /// <summary>The same in a survey, where shapes are not tuned and most columns are idle; and a term's price there.</summary>
        public const double SurveyColumnPrice = 5, SurveyTermPrice = 20;

        /// <summary>Candidates that are tuned for each shape of a survey, and screened moves that are fitted in full.</summary>
        public const int KeptPerShape = 2, MovesTried = 3;

        /// <summary>Limits on the loops: models expanded, fresh starts, passes over a model's effects, and steps among constants.</summary>
        public const int MostExpansions = 40, MostRestarts = 4, MostPasses = 4, ConstantSteps = 8;

        /// <summary>
        /// In rows times terms, what the fresh starts may cost together. Few rows tell models apart poorly, and are cheap.
        /// </summary>
        public const long AffordableSize = 70_000;

        /// <summary>From this many rows on, a wide source can be fitted, and a good fit with few parameters is no accident.</summary>
        public const int ManyRows = 200;

        /// <summary>Up to this misfit a model leaves only noise, and from the second it is worth a wider search.</summary>
        public const double SettledMisfit = 1.15, UnsettledMisfit = 1.5;

        /// <summary>The varying columns that a model may have and still end the survey.</summary>
        public const int FewModes = 4;

        /// <summary>Beside a model that leaves only noise, one with twice its columns and this many more cannot pay for them.</summary>
        public const int HopelessColumns = 40;

        /// <summary>
        /// Data that need more columns and terms than these obey nothing in the dictionary. No model has more than the last.
        /// </summary>
        public const int RichColumns = 150, RichTerms = 5, MostColumns = 320;

        /// <summary>A residual that falls to this share has fallen steeply, and one step was worth it.</summary>
        public const double SteepFall = 0.6;

        /// <summary>The share of a term's worth that two simple ones must replace to be tried in its place.</summary>
        public const double NearlyAll = 0.9;

        /// <summary>Tuning goes on while a pass gains this much, plus this much a row. New row weights must gain more.</summary>
        public const double PassGain = 2, PassGainPerRow = 0.005, ReweighingGainPerRow = 0.05;

        /// <summary>A prior's variance is tuned by this factor and then by its root, while a step gains the second number.</summary>
        public const double VarianceStep = 4, StepGain = 0.01;

        /// <summary>Screening is approximate, so no move is believed to leave less than this share of the residual.</summary>
        public const double LeastScreenedResidual = 1e-3;

        /// <summary>The most factors and derivatives in a term of the usual equations, and in one to start a search from.</summary>
        public const int SimpleSymbols = 4, PlainSymbols = 3;

        /// <summary>Varying modes per axis in a survey: along one space axis alone or in a source, and wherever else.</summary>
        public const int ManyModes = 6, SomeModes = 4;

        /// <summary>The least and most modes per axis of an interaction, on one space axis and on more.</summary>
        public static readonly (int Least, int Most) LineInteraction = (6, 14), PlaneInteraction = (4, 8);
    }

    /// <summary>What is left out though it is real.</summary>
    public static class Tidy
    {
        /// <summary>A variation beyond this share of its coefficient is worth knowing even if its term is a weak one.</summary>
        public const double SlightVariation = 0.05;

        /// <summary>No usual scheme's error has a larger factor than the half of upwinding and of Euler's step, with a margin.</summary>
        public const double LargestSchemeFactor = 0.6;

        /// <summary>
        /// A scheme's error may be this many times the negligible share. One of second order, which no law has, its square.
        /// </summary>
        public const double SchemeLeeway = 4;
    }

    /// <summary>When to warn.</summary>
    public static class Doubt
    {
        /// <summary>A lead in the score that settles a choice, after up to the second number for a shorter spelling is taken off.</summary>
        public const double ClearLead = 12, MostSpellingAllowance = 6;

        /// <summary>The noise model is good to about a quarter in variance, and chance adds up to so many standard errors.</summary>
        public const double PoorMisfit = 1.25, ChanceErrors = 5;

        /// <summary>More varying coefficients than this can fit anything.</summary>
        public const int MostVaryingTerms = 4;

        /// <summary>
        /// A rival fits as well within this χ², with up to this many times the residual, or with a residual of round-off.
        /// </summary>
        public const double SameFit = 4, SameResidual = 3, ExactResidual = 1e-8;

        /// <summary>The squared cosine from which two columns are one.</summary>
        public const double SameColumn = 0.99;

        /// <summary>
        /// A coefficient whose variation is this share of its mean changes sign, and can switch its term on and off at will.
        /// </summary>
        public const double WildVariation = 0.8;

        /// <summary>
        /// With a standard error of this share, or room for an unseen variation of the second, an error of a tenth is likely.
        /// </summary>
        public const double VagueCoefficient = 0.06, HiddenShare = 0.3;

        /// <summary>
        /// A peak of this many root mean squares is no wave's, and within this share of an axis from its ends it is at the seam.
        /// </summary>
        public const double SeamPeak = 2, SeamReach = 0.05;

        /// <summary>The standard errors from which a variation that did not pay for itself is a hint all the same.</summary>
        public const double HintErrors = 3.3;

        /// <summary>No correlation between rows has been seen to account for a lead this large.</summary>
        public const double SafeLead = 150;

        /// <summary>If noise is this share of the response's square, a whole term could hide in it.</summary>
        public const double NoisyResponse = 0.05;
    }
}
