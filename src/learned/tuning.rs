//! Every tuned number of the default, outside the prior and the cycle stage. Odds are natural logarithms.

// These decide what the networks are shown, so a change to one needs `npm run train`.

/// The scan proposes a place whose z-score is above this.
pub const PROPOSED: f64 = 3.0;
/// A candidate is viewed at the finest scale at which its z-score is above this, or else where that is highest.
pub const PLAIN: f64 = 8.0;
/// A candidate with lower odds than this gets no second look.
pub const DISMISSED: f64 = -3.3;
/// A candidate with higher odds than this ends its neighbours' segments.
pub const BELIEVED: f64 = -0.3;
/// With hindsight it takes only these at first, since changes that are many can hide each other.
pub const HOPED_FOR: f64 = -2.5;
/// Live, a change is examined until it is this many of its blocks old.
pub const PATIENCE: i64 = 16;
/// A burst shorter than this is spikes, in a short stream. It grows by one each time the stream doubles past 135 values.
pub const SHORTEST_SEGMENT: usize = 4;
/// The most that it grows to. A longer stream has more chances of a run of spikes.
pub const LONGEST_SPIKE_RUN: usize = 7;

// These were chosen on real series.

/// The odds at which a change is reported: live, where it is final and is looked at again and again, and with hindsight.
pub const REPORTED_LIVE: f64 = 2.0;
pub const REPORTED_WITH_HINDSIGHT: f64 = -0.1;
/// In noise that is not plain, what a change gains for each factor of e in its size over the spread of the whole series.
pub const VISIBILITY: f64 = 1.0;
/// How much less it stands out for each factor of e in the length of the series, beyond this length.
pub const CROWDING: f64 = 0.25;
pub const UNCROWDED: f64 = 400.0;
/// Changes in different channels within this many rows are one.
pub const TOGETHER: f64 = 6.0;
/// How far the odds move as `sensitivity` goes from 0 to 1.
pub const SENSITIVITY_SPAN: f64 = 10.0;
/// What the odds lose where only the latent classes show a change, as those are easily faked.
pub const CLASS_COST: f64 = 6.0;
/// What the odds of any change in labels lose, as their place is vague until they are high.
pub const LABEL_COST: f64 = 2.5;
/// The classes are not asked where the noise is likelier than this to be messy.
pub const MESSY: f64 = 0.6;
/// Live, a young change waits until its kind is this likely.
pub const CERTAIN: f64 = 0.75;
