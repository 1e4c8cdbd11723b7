//! The tuned numbers of the default's search and decision. Odds are natural logarithms.
//!
//! The prior, the cycle stage, `place` and `measure` keep their own.

// These decide what the networks are shown, so a change to one needs `npm run train`.

/// The scan proposes a place whose z-score is above this. In a long stretch, it asks for this much more at each finer scale.
pub const PROPOSED: f64 = 3.4;
pub const PROPOSED_FINER: f64 = 0.2;
/// A candidate is viewed at the finest scale at which its z-score is above this, or else where that is highest.
pub const PLAIN: f64 = 8.0;
/// A candidate with lower odds than this is dropped.
pub const DISMISSED: f64 = -3.3;
/// A candidate with higher odds than this ends its neighbours' segments.
pub const BELIEVED: f64 = -0.3;
/// With hindsight it takes only odds halfway between those at first, since changes that are many can hide each other.
pub const HOPED_FOR: f64 = (DISMISSED + BELIEVED) / 2.0;
/// With hindsight, a step with higher odds than this at the first look ends them for the coarser scales.
pub const EVIDENT: f64 = 2.0;
/// Live, a change is examined until it is this many of its blocks old, where a short block counts as a longer one.
pub const PATIENCE: i64 = 16;
/// A burst shorter than this is spikes. A short stream has fewer chances of a run of spikes, and needs one less.
pub const SHORTEST_SEGMENT: usize = 5;

// These were chosen on real series.

/// In messy noise more looks tell little, so a candidate needs this much more than `DISMISSED` to get them. For a second
/// look, it also needs what it would lose by being hard to see.
pub const MESS_COST: f64 = 1.5;
/// The odds at which a change is reported.
pub const REPORTED: f64 = -0.15;
/// Live, a report is final, so a change needs this much more while later rows may still tell against it. In messy
/// noise it needs twice as much.
pub const YOUTH_COST: f64 = 1.35;
/// In messy noise, a change gains the log of its size over the spread of the series, up to this ratio.
pub const CLEARLY_VISIBLE: f64 = 5.0;
/// A messy channel that has had more changes than this says little of the others.
pub const FEW: f64 = 6.0;
/// What each of its changes then loses, as one channel of many, for each factor of e beyond that.
pub const CROWDING: f64 = 6.0;
/// Changes in different channels within this many rows are one.
pub const TOGETHER: f64 = 6.0;
/// How far the odds move as `sensitivity` goes from 0 to 1.
pub const SENSITIVITY_SPAN: f64 = 6.0;
/// What the odds lose where only the latent classes show a change, as those are easily faked.
pub const CLASS_COST: f64 = 6.0;
/// What the odds of any change in labels lose, as their place is vague until they are high.
pub const LABEL_COST: f64 = 2.5;
/// The classes are not asked where the noise is likelier than this to be messy.
pub const MESSY: f64 = 0.6;
/// Live, a step and a turn have different places. In plain noise, a new change waits until one is less likely than this.
pub const KIND_DOUBT: f64 = 0.02;
