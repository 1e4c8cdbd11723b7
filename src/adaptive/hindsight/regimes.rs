//! Which segments return to an earlier state.

use std::ops::Range;

use super::profile::Profile;
use super::study::Study;
use crate::stream::rows::Rows;

/// A segment is compared with this many of the latest regimes, which keeps the time linear.
const REMEMBERED: usize = 64;

/// Each segment's regime, numbered in order of first appearance.
pub fn assign(rows: &Rows, studies: &[Study], spans: &[Range<usize>]) -> Vec<usize> {
    if spans.len() < 3 {
        return (0..spans.len()).collect();
    }
    // Each regime with the profile of its longest segment, least recently seen first.
    let mut known: Vec<(usize, Profile)> = Vec::new();
    let mut count = 0;
    let regime_of = |span: &Range<usize>| {
        let profile = Profile::of(rows, studies, span.clone());
        // The last regime is that of the segment before, which a change has just set apart.
        let distances = known.iter().rev().skip(1).take(REMEMBERED).map(|(_, earlier)| profile.distance(earlier));
        let nearest =
            distances.enumerate().filter_map(|(back, near)| Some((back, near?))).min_by(|a, b| a.1.total_cmp(&b.1));
        let (regime, longest) = match nearest.map(|(back, _)| known.remove(known.len() - 2 - back)) {
            Some((regime, earlier)) if earlier.length >= profile.length => (regime, earlier),
            Some((regime, _)) => (regime, profile),
            None => (count, profile),
        };
        count = count.max(regime + 1);
        known.push((regime, longest));
        regime
    };
    spans.iter().map(regime_of).collect()
}
