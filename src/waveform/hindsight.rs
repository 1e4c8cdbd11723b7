//! Waveforms in a whole series: binary segmentation, a block at a time so that the time stays linear.

use std::ops::Range;

use super::online::OnlineClasses;
use super::stretch::{Cut, Stretch, same_shape, shortest_window};
use super::{SEGMENT_THRESHOLD, SERIES_THRESHOLD, Settings};
use crate::change::Batch;
use crate::options::Options;
use crate::stream::rows::Rows;

/// A segment is compared with this many of the latest regimes.
const REMEMBERED: usize = 16;

/// Each of `length` observations' class and run length, the changes, and each segment's regime.
pub fn detect(rows: &Rows, length: usize, times: Option<&[f64]>, options: &Options) -> (Batch, Vec<usize>) {
    let settings = Settings::new(options);
    let mut cuts = without_brief_segments(rows, search_blocks(rows, settings), length as f64, settings);
    keep_strongest(&mut cuts, options.max_changes.unwrap_or(u64::MAX));
    cuts.iter_mut().for_each(|cut| cut.time = times.map(|times| times[cut.index as usize]));

    let mut batch = Batch { classes: vec![-1; length], ..Batch::default() };
    let (mut classes, mut regimes) = (OnlineClasses::new(options, rows.width()), Regimes::default());
    let edge = |nth: usize| nth.checked_sub(1).map_or(0.0, |nth| cuts.get(nth).map_or(length as f64, |cut| cut.index));
    for nth in 0..=cuts.len() {
        let span = rows.position(edge(nth))..rows.position(edge(nth + 1));
        let window = shortest_window(rows, span.start..span.end.min(span.start + settings.reach()), settings);
        for row in span.clone() {
            batch.classes[rows.indices[row] as usize] = classes.assign(rows, row + 1, window, options).0.id as i32;
        }
        batch.run_lengths.extend(0..(edge(nth + 1) - edge(nth)) as u32);
        if let Some(cut) = cuts.get(nth) {
            let end = edge(nth + 2);
            batch.changes.push(cut.change(rows, span.start..rows.position(end), &[], end - 1.0));
        }
        regimes.add(rows, span, settings);
    }
    (batch, regimes.of_segments)
}

fn search_blocks(rows: &Rows, settings: Settings) -> Vec<Cut> {
    let (mut cuts, mut start, block) = (Vec::new(), 0, 2 * settings.reach());
    loop {
        let end = rows.len().min(start + block);
        search(rows, start..end, settings, SERIES_THRESHOLD, &mut cuts);
        if end == rows.len() {
            return cuts;
        }
        // The next block has a better view of the last quarter.
        while cuts.pop_if(|cut| cut.index > rows.indices[end - block / 4]).is_some() {}
        start = cuts.last().map_or(0, |cut| rows.position(cut.index)).max(start + block / 2);
    }
}

/// Adds the cuts in `span`, in order. Each part between them is searched again with classes of its own.
fn search(rows: &Rows, span: Range<usize>, settings: Settings, threshold: f64, cuts: &mut Vec<Cut>) {
    let mut start = span.start;
    for cut in partition(rows, span.clone(), settings, threshold) {
        let at = rows.position(cut.index);
        search(rows, start..at, settings, SEGMENT_THRESHOLD, cuts);
        cuts.push(cut);
        start = at;
    }
    if start > span.start {
        search(rows, start..span.end, settings, SEGMENT_THRESHOLD, cuts);
    }
}

fn partition(rows: &Rows, span: Range<usize>, settings: Settings, threshold: f64) -> Vec<Cut> {
    let mut stretch = Stretch::new(rows, span.clone(), settings, threshold);
    let (mut edges, mut nth) = (vec![span.start, span.end], 1);
    while nth < edges.len() {
        let cut = stretch.best_cut(edges[nth - 1]..edges[nth]);
        if cut.strength > 1.0 { edges.insert(nth, rows.position(cut.index)) } else { nth += 1 }
    }
    // The first cuts were made among several changes, so each is placed and weighed again between its neighbours.
    let (mut cuts, mut start) = (Vec::new(), span.start);
    for &end in &edges[2..] {
        let mut cut = stretch.best_cut(start..end);
        if stretch.confirm(&mut cut, start..end) {
            start = rows.position(cut.index);
            cuts.push(cut);
        }
    }
    cuts
}

/// Passes over segments shorter than `min_length`. Their first cut stays if the shapes on each side of them differ.
fn without_brief_segments(rows: &Rows, cuts: Vec<Cut>, length: f64, settings: Settings) -> Vec<Cut> {
    let (mut kept, mut first_brief, mut before): (_, Option<Cut>, _) = (Vec::new(), None, None);
    let (mut cuts, mut opening, mut start) = (cuts.into_iter(), None, 0.0);
    while start < length {
        let closing = cuts.next();
        let end = closing.as_ref().map_or(length, |cut| cut.index);
        if settings.is_brief(start, end) {
            first_brief = first_brief.or(opening);
        } else {
            let (span, interrupted) = (rows.position(start)..rows.position(end), first_brief.take());
            if let Some(before) = before.replace(span.clone())
                && !(interrupted.is_some() && same_shape(rows, before, span, settings))
            {
                kept.extend(interrupted.or(opening));
            }
        }
        (opening, start) = (closing, end);
    }
    kept
}

fn keep_strongest(cuts: &mut Vec<Cut>, most: u64) {
    if cuts.len() as u64 <= most {
        return;
    }
    // Each one's evidence and index, strongest first.
    let mut kept: Vec<(f64, f64)> = Vec::new();
    for cut in cuts.iter() {
        kept.insert(kept.partition_point(|stronger| stronger.0 >= cut.evidence), (cut.evidence, cut.index));
        kept.truncate(most as usize);
    }
    let (least, latest) = kept.pop().unwrap_or((f64::INFINITY, 0.0));
    cuts.retain(|cut| cut.evidence > least || (cut.evidence == least && cut.index <= latest));
}

#[derive(Default)]
struct Regimes {
    of_segments: Vec<usize>,
    /// Each regime with its longest segment, least recently seen first.
    known: Vec<(usize, Range<usize>)>,
}

impl Regimes {
    fn add(&mut self, rows: &Rows, span: Range<usize>, settings: Settings) {
        // The last regime is that of the segment before, which a change has just set apart.
        let mut candidates = (0..self.known.len()).rev().skip(1).take(REMEMBERED);
        let same = candidates.find(|&nth| same_shape(rows, self.known[nth].1.clone(), span.clone(), settings));
        let (regime, earlier) = same.map_or((self.known.len(), 0..0), |nth| self.known.remove(nth));
        self.of_segments.push(regime);
        self.known.push((regime, if earlier.len() > span.len() { earlier } else { span }));
    }
}
