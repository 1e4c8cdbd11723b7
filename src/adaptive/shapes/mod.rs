//! The paper's part: each row's latent class, and the evidence that the shares of classes or of categories have changed.

pub mod labels;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::decision::{Finding, shortest_segment};
use super::tuning;
use crate::channel::{ChannelType, SHRINK};
use crate::classes::AdaptiveClasses;
use crate::classes::point::Point;
use crate::numeric::lanes::{count_present, extremes, greater, lesser, quick_ln};
use crate::numeric::stats::{mean_gap, select};
use crate::options::Options;
use crate::stream::rows::Rows;
use crate::stream::tally::Numbers;

/// Labels are weighed on at most this many of the latest rows.
pub const LABELLED: usize = 384;
/// The width of the classes is measured again on this many rows, once there have been twice as many.
const RESCALED: usize = 64;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Classifier {
    pub classes: AdaptiveClasses,
    point: Point,
    /// The slots of the latest rows' classes.
    labels: Vec<u16>,
    /// For each channel, how far values a few rows apart lie from each other, and its level.
    widths: Vec<(f64, f64)>,
    seen: u64,
}

impl Classifier {
    pub fn new(classes: AdaptiveClasses, types: &[ChannelType]) -> Self {
        Self { classes, point: Point::new(types), labels: Vec::new(), widths: vec![(0.0, 0.0); types.len()], seen: 0 }
    }

    /// Gives a class to `row`, the last of the first `end` of the `rows`. Returns the class's id.
    pub fn classify(&mut self, row: &[f64], rows: &Rows, end: usize) -> u32 {
        self.seen += 1;
        if self.seen.is_power_of_two() || self.seen.is_multiple_of(2 * RESCALED as u64) {
            self.rescale(rows, end.saturating_sub(RESCALED)..end);
            self.labels.drain(..self.labels.len().saturating_sub(LABELLED));
        }
        self.point.load(row, &rows.types);
        let class = self.classes.assign(&self.point);
        self.labels.push(class.slot as u16);
        class.id
    }

    fn rescale(&mut self, rows: &Rows, span: Range<usize>) {
        for (channel, (width, level)) in self.widths.iter_mut().enumerate() {
            let cells = rows.cells(channel, span.clone());
            let lag = (cells.len() / 8).clamp(1, 4);
            let moves = cells
                .iter()
                .zip(cells.iter().skip(lag))
                .map(|(a, b)| (a * SHRINK - b * SHRINK).abs())
                .filter(|size| !size.is_nan());
            let moves: Vec<f64> = moves.collect();
            if let Some(last) = cells.iter().rfind(|cell| !cell.is_nan()).filter(|_| !moves.is_empty()) {
                // The mean size of a move is robust once those far above the median are cut down to size.
                let usual = select(&mut moves.clone(), 0.75);
                let size = moves.iter().map(|&size| lesser(size, 2.0 * usual) / moves.len() as f64).sum::<f64>() / 1.1;
                let rate = if self.seen > RESCALED as u64 && *width > 0.0 { 0.4 } else { 1.0 };
                (*width, *level) = (*width + rate * (size - *width), *level + rate * (last * SHRINK - *level));
            }
        }
        self.classes.rescale(self.widths.iter().copied().map(Some), &rows.types);
    }

    /// The case for a change in the classes of the `rows` from the index `start` up to the position `end`.
    ///
    /// Classes cut a trend, a cycle or wander into a staircase, so only the channels that are `steady` count.
    pub fn weigh(
        &mut self,
        rows: &Rows,
        start: f64,
        end: usize,
        steady: &[bool],
        options: &Options,
    ) -> Option<Finding> {
        if !are_enough(steady) {
            return None;
        }
        let (age, shortest) = (rows.indices[end - 1] - start, shortest_segment(options, self.seen as f64));
        let first = rows.position(start).max(end.saturating_sub(self.labels.len().min(LABELLED))).min(end);
        // The last few rows may be a step that the values have yet to show.
        let (span, skipped) = (first..end.saturating_sub(shortest).max(first), self.labels.len() - (end - first));
        let find = |labels: &[u16]| {
            let finding = labels::find(&labels[..span.len()], &rows.indices[span.clone()], shortest, age, 0.0)?;
            Some(Finding { odds: finding.odds - tuning::CLASS_COST, by_classes: true, ..finding })
        };
        let labels = &mut self.labels[skipped..];
        let split = rows.position(find(labels)?.index);
        let steady: Vec<bool> =
            (0..rows.width()).map(|channel| steady[channel] && is_level(rows, channel, span.clone(), split)).collect();
        if !are_enough(&steady) {
            return None;
        }
        // A class born in mid-segment takes rows from its neighbours, so all rows are classed afresh.
        let classes = self.classes.established();
        for (at, label) in (first..).zip(labels.iter_mut()) {
            self.point.load(
                &rows
                    .row(at)
                    .zip(&steady)
                    .map(|(cell, &counts)| if counts { cell } else { f64::NAN })
                    .collect::<Vec<_>>(),
                &rows.types,
            );
            *label = classes.nearest(&self.point) as u16;
        }
        // A channel that comes or goes moves rows between classes too.
        let present =
            |channel, span: Range<usize>| count_present(rows.cells(channel, span.clone())) as f64 / span.len() as f64;
        find(labels).filter(|finding| {
            let split = rows.position(finding.index);
            (0..rows.width())
                .all(|channel| (present(channel, first..split) - present(channel, split..span.end)).abs() < 0.5)
        })
    }

    pub fn is_sound(&self, options: &Options, types: &[ChannelType], next_index: u64) -> bool {
        self.point.is_sound(types)
            && self.classes.is_sound(options, types, next_index)
            && self.labels.len() <= LABELLED + 2 * RESCALED
            && self.widths.len() == types.len()
            && self.seen <= next_index
    }
}

fn are_enough(channels: &[bool]) -> bool {
    3 * channels.iter().filter(|&&is_one| is_one).count() > channels.len()
}

/// Whether a `channel` neither drifts in a `span`, nor moves its mean at the position `split`. The values see those better.
fn is_level(rows: &Rows, channel: usize, span: Range<usize>, split: usize) -> bool {
    let cells = rows.cells(channel, span.clone());
    let gap = |lag: usize| mean_gap(cells, lag);
    let drifts = gap(1) * 1.25 < greater(gap(cells.len() / 8 + 1), gap(cells.len() / 3 + 1));
    let [before, after] = [span.start..split, split..span.end].map(|side| Numbers::of(rows, channel, side));
    let error = libm::hypot(before.sd / before.count.sqrt(), after.sd / after.count.sqrt());
    // Among many channels the values ask for more, so a small move in all of them is left to the classes.
    let moves = (after.mean - before.mean).abs() > (3.0 + quick_ln(rows.width() as f64)) * error;
    !((drifts || moves) && rows.types[channel].is_measured())
}

/// The case for a change in a category `channel`, from the index `start` up to the position `end`.
pub fn weigh_categories(rows: &Rows, channel: usize, start: f64, end: usize, shortest: usize) -> Option<Finding> {
    let span = rows.position(start).max(end.saturating_sub(LABELLED)).min(end)..end;
    let (indices, labels): (Vec<f64>, Vec<u16>) =
        rows.present(channel, span).map(|(index, code)| (index, code as u16)).unzip();
    let mut finding = labels::find(&labels, &indices, shortest, rows.indices[end - 1] - start, tuning::DISMISSED)?;
    finding.effect.channel = channel;
    Some(finding)
}

/// The channels that hold more than one value in a `span`, or else the first.
pub fn varying(rows: &Rows, span: Range<usize>) -> Vec<usize> {
    let varies = |&channel: &usize| matches!(extremes(rows.cells(channel, span.clone())), (low, high) if low < high);
    let channels: Vec<usize> = (0..rows.width()).filter(varies).collect();
    if channels.is_empty() { vec![0] } else { channels }
}
