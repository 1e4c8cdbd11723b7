//! What the trainer needs of the default: its two drivers on one channel, with a judge of the trainer's own.

use super::hindsight::study::Study;
use super::live::track::{Arrival, Track};
pub use super::look::network::{GROUP, Layer, Network, ONE, OUTPUTS, Opinion, TRAINED};
pub use super::look::view::{FIRST, SECOND, View};
pub use super::look::{Ground, Judge, Tentative};
pub use super::scan::{KINDS, Kind, Site};
pub use super::sums::Sums;
use crate::channel::ChannelType;
use crate::options::Options;
use crate::stream::recent::{Confirmed, Recent};
use crate::stream::rows::Rows;

/// The fewest points in a segment, once a stream has had this many.
pub fn shortest_segment(options: &Options, points: usize) -> usize {
    super::decision::shortest_segment(options, points as f64)
}

/// Streams the `values`, and settles each change whose odds pass `threshold`.
pub fn live(values: &[f64], times: Option<&[f64]>, options: &Options, threshold: f64, judge: &mut impl Judge) {
    let (mut recent, mut track) = (Recent::new(vec![ChannelType::Real]), Track::new(0, options));
    for (nth, &value) in values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
        let (index, time) = (nth as f64, times.map(|times| times[nth]));
        recent.push(index, &[value], time, &[], options);
        if track.push(value, &Arrival { options, recent: &recent, index, time }, judge) > threshold
            && let Some(nth) = track.watch.watched.iter().position(|watched| watched.change.odds > threshold)
            && let Some(finding) = track.watch.watched[nth].finding
        {
            recent.close_segment(Confirmed { index: finding.index, detected_at: index });
            track.watch.settle(nth);
        }
    }
}

/// Searches the `values` with hindsight. Returns the indices of the changes that are believed.
pub fn hindsight(values: &[f64], times: Option<&[f64]>, options: &Options, judge: &mut impl Judge) -> Vec<usize> {
    let (mut rows, mut found) = (Rows::new(vec![ChannelType::Real]), Vec::new());
    (0..)
        .zip(values)
        .filter(|(_, value)| !value.is_nan())
        .for_each(|(index, &value)| rows.push(f64::from(index), &[value]));
    Study::new(&rows, 0, times, options).search(options, judge, |search, own| {
        let believed = search.changes.iter().filter(|change| change.is_believed() && own.contains(&change.place.at));
        found.extend(believed.map(|change| search.sums.locate(change.place.at).0 as usize));
    });
    found
}
