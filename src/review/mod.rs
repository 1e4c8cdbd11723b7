//! The review of a suspected change: where exactly it lies, and whether a trend, spikes or correlated noise explain it.

mod channel;
mod fit;
mod labels;
mod long_run;
mod naming;
mod pool;
mod reviewer;
mod scan;
mod shift;
mod standard;
mod track;
mod watch;

pub use fit::Sums;
pub use long_run::{Background, of_residuals as long_run_variance};
pub use reviewer::{Case, Review, Reviewer, Verdict, with_reviewer};
pub use standard::{Bar, Floors};
pub use track::Track;
pub use watch::Watch;

/// Fewer points than this are a spike, not a segment.
pub const MIN_SEGMENT: usize = 4;
/// Any point may be an outlier, so none counts for more than this many nats.
pub const POINT_EVIDENCE: f64 = 1.75;
