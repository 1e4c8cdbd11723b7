//! The review of a suspected change: where exactly it lies, and whether a trend, spikes or correlated noise explain it.
//!
//! A `reviewer` loads each `channel` into a `track`. The `questions` then `locate` a split with a `scan`, weigh the
//! `shift` or the `labels` there against the `long_run` noise, and `pool` the channels. `proof` says what is enough.

mod channel;
mod findings;
mod fit;
mod labels;
mod locate;
mod long_run;
mod naming;
mod pool;
mod proof;
mod questions;
mod reviewer;
mod scan;
mod shift;
mod track;
mod watch;

pub use fit::Sums;
pub use long_run::{Background, of_residuals as long_run_variance};
pub use proof::{Bar, Floors};
pub use questions::{Review, Verdict};
pub use reviewer::{Case, Reviewer, with_reviewer};
pub use track::Track;
pub use watch::Watch;

/// Fewer points than this are a spike, not a segment.
pub const MIN_SEGMENT: usize = 4;
/// Any point may be an outlier, so none counts for more than this many nats.
pub const POINT_EVIDENCE: f64 = 1.75;

/// Lets a scratch buffer hold `count` values in all without allocating.
fn make_room<T>(buffer: &mut Vec<T>, count: usize) {
    buffer.reserve(count.saturating_sub(buffer.len()));
}
