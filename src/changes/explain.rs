//! Which channels moved across a change, how, and from what to what.

use std::ops::Range;

use super::{ChangeKind, ChannelChange};
use crate::review::{Aspect, Reviewer};
use crate::rows::Rows;
use crate::summary::{Tally, summarise};

/// A channel is named when its own log Bayes factor passes this. The strongest is always named.
const NAMED: f64 = 2.0;
/// The kind of a change is judged on this many rows on each side.
const REACH: usize = 256;

/// Explains the change at row `at` of `span`. `older` gives what came before `span` in the segment that ended.
pub fn explain(
    reviewer: &mut Reviewer,
    rows: &Rows,
    span: Range<usize>,
    at: usize,
    older: impl Fn(usize) -> Tally,
) -> Vec<ChannelChange> {
    reviewer.load(rows, span.start.max(at.saturating_sub(REACH))..span.end.min(at + REACH));
    reviewer.review(Aspect::Level, at..at + 1);
    reviewer.measure_spread(at);
    reviewer.review(Aspect::Spread, at..at + 1);
    let findings = &reviewer.findings;
    let peak = findings.iter().map(|finding| finding.evidence).fold(f64::MIN, f64::max);
    // Among many channels, some pass a low bar by chance.
    let bar = (NAMED + libm::log(findings.len() as f64) / 2.0).min(peak);
    let mut named: Vec<usize> = Vec::new();
    for (channel, finding) in findings.iter().enumerate().filter(|(_, finding)| finding.evidence >= bar) {
        named.insert(named.partition_point(|&earlier| findings[earlier].evidence >= finding.evidence), channel);
    }
    let describe = |channel: usize| ChannelChange {
        channel,
        kind: if findings[channel].evidence > NAMED { findings[channel].kind } else { ChangeKind::Distribution },
        before: older(channel).summary_with(rows, channel, span.start..at),
        after: summarise(rows, channel, at..span.end),
    };
    named.into_iter().map(describe).collect()
}
