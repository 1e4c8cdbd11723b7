//! Which channels moved across a change, how, and from what to what.

use std::ops::Range;

use super::{ChangeKind, ChannelChange};
use crate::review::{Bar, Case, Reviewer};
use crate::rows::Rows;
use crate::summary::{Tally, summarise};

/// The kind of a change is judged on this many rows on each side.
const REACH: usize = 256;
/// The change is already decided, so the bar only sets what a slope must earn to be named.
const TYPICAL_BAR: Bar = Bar(8.0);

/// The channels that moved at row `at` of `span`, and how, strongest first.
pub fn what_moved(reviewer: &mut Reviewer, rows: &Rows, span: Range<usize>, at: usize) -> Vec<(usize, ChangeKind)> {
    let span = span.start.max(at.saturating_sub(REACH))..span.end.min(at + REACH);
    reviewer.open(Case { rows, span, bar: TYPICAL_BAR, lags_in_view: usize::MAX }, &[]).explain(at)
}

/// Summarises the channels that `moved` on each side of row `at`. `older` holds what came before `span`, if anything.
pub fn describe(
    moved: &[(usize, ChangeKind)],
    rows: &Rows,
    span: Range<usize>,
    at: usize,
    older: &[Tally],
) -> Vec<ChannelChange> {
    let describe = |&(channel, kind): &(usize, ChangeKind)| {
        let before = older.get(channel).cloned().unwrap_or_default().summary_with(rows, channel, span.start..at);
        let after = summarise(rows, channel, at..span.end);
        ChannelChange { channel, kind, shift: None, relative_shift: None, before, after }
    };
    moved.iter().map(describe).collect()
}
