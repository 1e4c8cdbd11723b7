//! Where a change most likely lies, over all channels.

use std::ops::Range;

use super::MIN_SEGMENT;
use super::pool::median;
use super::questions::{Aspect, Review};
use crate::lanes::greater;

/// Among several channels, each one's first nats go to chance, so that the quiet ones do not blur the split.
const CHANCE_GAIN: f64 = 2.0;
/// Splits are tried closer to the ends than a change may lie. Otherwise one that is still too new would be placed early.
pub const SHORTEST_SIDE: usize = MIN_SEGMENT - 1;
/// A split moves by at most this many rows to the edge of a stuck stretch.
const SNAP: usize = 16;

impl Review<'_> {
    /// `splits` as places within the span, less those that would leave too short a side.
    pub(super) fn relative(&self, splits: Range<usize>) -> Range<usize> {
        let (first, last) = (self.case.span.start, self.case.span.len().saturating_sub(SHORTEST_SIDE));
        let start = (splits.start - first).max(SHORTEST_SIDE).min(last);
        start..(splits.end - first).clamp(start + 1, last + 1)
    }

    pub(super) fn locate(&mut self, aspect: Aspect, splits: Range<usize>) -> usize {
        if splits.len() == 1 {
            return splits.start - self.case.span.start;
        }
        let splits = self.relative(splits);
        // Each channel scans closely only near its own best split, which will not do for a sum over several.
        let several = self.channels.len() > 1;
        self.curve.clear();
        self.curve.resize(if several { self.case.span.len() } else { 0 }, 0.0);
        for channel in self.channels.iter_mut() {
            let track = &channel.track;
            let end = (track.count_before(splits.end) + 1).min((track.len() + 1).saturating_sub(SHORTEST_SIDE));
            let own = track.count_before(splits.start).max(SHORTEST_SIDE)..end;
            match aspect {
                _ if own.is_empty() => continue,
                Aspect::Spread if !channel.measured => continue,
                Aspect::Spread => _ = channel.sizes().scan(own.clone(), 1.0, several, self.scratch),
                Aspect::Level if channel.measured => {
                    channel.steepness = channel.levels().scan(own.clone(), channel.persistence, several, self.scratch)
                }
                Aspect::Level => {
                    self.labels.scan(&track.raw);
                    self.scratch.clear();
                    self.scratch
                        .extend(self.labels.evidence[own.clone()].iter().map(|evidence| evidence + CHANCE_GAIN));
                }
            }
            if !several {
                return self.snap(splits.start + median(&self.scratch[..splits.len()]));
            }
            let gains = self.scratch.iter().map(|gain| greater(gain - CHANCE_GAIN, 0.0));
            if track.len() == self.curve.len() {
                self.curve[own].iter_mut().zip(gains).for_each(|(sum, gain)| *sum += gain);
            } else {
                // A split anywhere in a gap divides the channel's values in the same way.
                for (gap, gain) in track.places[own.start - 1..].windows(2).zip(gains) {
                    self.curve[gap[0] as usize + 1..=gap[1] as usize].iter_mut().for_each(|sum| *sum += gain);
                }
            }
        }
        self.snap(splits.start + self.curve.get(splits).map_or(0, median))
    }

    /// `at`, or the edge of a stuck stretch if there is one nearby.
    pub(super) fn snap(&self, at: usize) -> usize {
        let mut edges =
            self.channels.iter().filter(|channel| channel.measured).filter_map(|channel| channel.track.stuck_edge());
        edges.find(|edge| edge.abs_diff(at) <= SNAP).unwrap_or(at)
    }
}
