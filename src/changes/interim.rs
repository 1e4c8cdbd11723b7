//! Plain estimates of a change's size and of the fitted values, and the user's limits as a filter on the result.

use std::ops::Range;

use super::{Change, ChannelChange};
use crate::rows::Rows;
use crate::summary::{Numbers, summarise};
use crate::{ChannelType, Direction, Fitted, Options, Segment, Summary};

/// A level is the mean of this many rows beside a change.
const BESIDE: usize = 16;
/// The size of a move in a channel that has no noise.
const LARGEST_SIZE: f64 = 1e6;

/// Fills in the size and shifts of a `change` at row `at` of `span`.
pub fn measure(change: &mut Change, rows: &Rows, span: Range<usize>, at: usize) {
    for moved in &mut change.channels {
        let before = Numbers::of(rows, moved.channel, span.start.max(at.saturating_sub(BESIDE))..at);
        let after = Numbers::of(rows, moved.channel, at..span.end.min(at + BESIDE));
        if rows.types[moved.channel] == ChannelType::Category {
            change.size = change.size.max(share_moved(&moved.before, &moved.after));
        } else if before.count > 0.0 && after.count > 0.0 {
            let shift = (after.mean - before.mean).clamp(f64::MIN, f64::MAX);
            let noise = (before.sd / 2.0 + after.sd / 2.0).clamp(f64::MIN_POSITIVE, f64::MAX);
            change.size = change.size.max((shift.abs().max((after.sd - before.sd).abs()) / noise).min(LARGEST_SIZE));
            moved.shift = Some(shift);
            moved.relative_shift =
                Some(shift / before.mean.abs()).filter(|share| before.mean.abs() > before.sd && share.is_finite());
        }
    }
}

/// The total variation distance between two sets of shares.
fn share_moved(before: &Summary, after: &Summary) -> f64 {
    let (Summary::Categories { shares: before, .. }, Summary::Categories { shares: after, .. }) = (before, after)
    else {
        return 0.0;
    };
    let was = |code: u32| before.iter().find(|share| share.0 == code).map_or(0.0, |share| share.1);
    after.iter().map(|&(code, share)| (share - was(code)).max(0.0)).sum()
}

/// Whether the user's limits let `change` through, in a segment that began at the index `start`.
pub fn is_wanted(change: &Change, start: u64, options: &Options) -> bool {
    let passes = |moved: &ChannelChange| {
        let reaches = |least: Option<f64>, value: Option<f64>| value.unwrap_or(0.0).abs() >= least.unwrap_or(0.0);
        let shift = moved.shift.unwrap_or(0.0);
        reaches(options.min_shift_of(moved.channel), moved.shift)
            && reaches(options.min_relative_shift_of(moved.channel), moved.relative_shift)
            && match options.direction_of(moved.channel) {
                Direction::Both => true,
                Direction::Up => shift > 0.0,
                Direction::Down => shift < 0.0,
            }
    };
    change.index.saturating_sub(start) >= options.min_length.unwrap_or(0)
        && (!options.limits_levels() || change.channels.iter().any(passes))
}

/// Keeps the changes of a series of `length` points that the limits allow, and describes the segments between them.
pub fn select(changes: &mut Vec<Change>, rows: &Rows, length: u64, options: &Options) {
    let (found, mut start) = (changes.len(), 0);
    changes.retain(|change| {
        let wanted = is_wanted(change, start, options) && length - change.index >= options.min_length.unwrap_or(0);
        start = if wanted { change.index } else { start };
        wanted
    });
    while changes.len() as u64 > options.max_changes.unwrap_or(u64::MAX) {
        let least = (0..changes.len()).min_by(|&a, &b| changes[a].size.total_cmp(&changes[b].size));
        changes.remove(least.unwrap_or(0));
    }
    if changes.len() == found {
        return;
    }
    let edges: Vec<u64> = [0].into_iter().chain(changes.iter().map(|change| change.index)).chain([length]).collect();
    for (change, edge) in changes.iter_mut().zip(edges.windows(3)) {
        let [start, at, end] = [0, 1, 2].map(|nth| rows.position(edge[nth] as f64));
        change.detected_at = edge[2] - 1;
        for moved in &mut change.channels {
            moved.before = summarise(rows, moved.channel, start..at);
            moved.after = summarise(rows, moved.channel, at..end);
        }
    }
}

/// Each segment's least-squares line, with no cycle.
pub fn fit(segments: &[Segment], rows: &Rows) -> Fitted {
    let mut expected = Vec::new();
    for segment in segments {
        let span = rows.position(segment.start as f64)..rows.position(segment.end as f64);
        let lines: Vec<_> = (0..rows.width()).map(|channel| Numbers::of(rows, channel, span.clone())).collect();
        for index in segment.start..segment.end {
            expected.extend(lines.iter().zip(&rows.types).map(|(line, &kind)| match kind {
                _ if kind == ChannelType::Category || line.count == 0.0 => f64::NAN,
                _ => (line.mean + line.slope * (index as f64 - line.mean_time)).clamp(f64::MIN, f64::MAX),
            }));
        }
    }
    Fitted { cycle: expected.iter().map(|value| value.abs() * 0.0).collect(), expected }
}
