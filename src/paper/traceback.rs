//! Hindsight as in the paper's experiment: standardise the whole series, run the detector, and trace r* back.

use super::Predictive;
use crate::change::{Batch, Placed};
use crate::error::Error;
use crate::options::Options;
use crate::paper::by_posterior::resumes;
use crate::paper::posterior::Posterior;
use crate::stream::Stream;
use crate::stream::rows::{Rows, is_missing};
use crate::stream::tally::Numbers;

pub fn run(cells: &[f64], rows: &Rows, mut options: Options) -> Result<(Batch, Vec<Placed>), Error> {
    let wholes: Vec<_> = (0..rows.width()).map(|channel| Numbers::of(rows, channel, 0..rows.len())).collect();
    options.center.get_or_insert_with(|| wholes.iter().map(|whole| whole.mean).collect());
    options
        .scale
        .get_or_insert_with(|| wholes.iter().map(|whole| whole.sd.clamp(f64::MIN_POSITIVE, f64::MAX)).collect());
    options.check()?;

    let (mut batch, mut pass) = (Batch::with_capacity(cells.len() / rows.width()), Pass::new(rows, &options));
    for row in cells.chunks(rows.width()) {
        let (class, run_length) = pass.advance(row);
        batch.record(class, run_length);
    }
    let (mut edges, mut end) = (Vec::new(), batch.run_lengths.len());
    while end > 0 {
        edges.push(end as f64);
        end -= 1 + batch.run_lengths[end - 1] as usize;
    }
    edges.push(0.0);
    edges.reverse();

    // A change is placed by the posterior at the end of its segment. A second pass spares keeping every row's.
    let mut pass = Pass::new(rows, &options);
    let mut changes = Vec::new();
    for (nth, edge) in edges.windows(2).enumerate().filter(|_| edges.len() > 2) {
        let [start, end] = [edge[0], edge[1]];
        for row in cells[start as usize * rows.width()..end as usize * rows.width()].chunks(rows.width()) {
            pass.advance(row);
        }
        if nth > 0 {
            changes.push(Placed::new(&pass.posterior, start, (edges[nth - 1] + start) / 2.0..(start + end) / 2.0));
        }
    }
    let length = batch.run_lengths.len() as f64;
    Ok((batch, lasting(&changes, length, rows, &options)))
}

/// The `changes` that begin a segment of `min_length`, and do more than end a shorter one.
fn lasting(changes: &[Placed], length: f64, rows: &Rows, options: &Options) -> Vec<Placed> {
    let is_long = |[start, end]: [f64; 2]| end - start >= options.min_length.unwrap_or(0) as f64;
    let span = |[start, end]: [f64; 2]| rows.position(start)..rows.position(end);
    let differ = |before, after| options.min_length.is_none() || !resumes(rows, span(before), span(after), options);
    let edge = |nth: usize| changes.get(nth).map_or(length, |change| change.index);
    let (mut kept, mut opening, mut last_long) = (Vec::new(), Placed::default(), None);
    for nth in 0..=changes.len() {
        let segment = [opening.index, edge(nth)];
        // Classes also shift where the values do not, and that cuts no segment short.
        if nth < changes.len() && !differ(segment, [edge(nth), edge(nth + 1)]) {
            continue;
        }
        if is_long(segment) && last_long.replace(segment).is_some_and(|before| differ(before, segment)) {
            kept.push(opening);
        }
        opening = changes.get(nth).copied().unwrap_or_default();
    }
    kept
}

/// The recursion, on one row after another.
struct Pass<'a> {
    rows: &'a Rows,
    options: &'a Options,
    posterior: Posterior,
    predictive: Predictive,
    next_index: f64,
}

impl<'a> Pass<'a> {
    fn new(rows: &'a Rows, options: &'a Options) -> Self {
        let posterior = Posterior::new(options.run_capacity());
        let predictive = Predictive::new(options, &rows.types, posterior.slots());
        Self { rows, options, posterior, predictive, next_index: 0.0 }
    }

    /// Returns z* and r*.
    fn advance(&mut self, row: &[f64]) -> (Option<u32>, u64) {
        let index = self.next_index;
        let stream = Stream { options: self.options, rows: self.rows, row, index, time: None };
        let class = if is_missing(row) { None } else { self.predictive.step(&stream, &mut self.posterior) };
        self.next_index += 1.0;
        (class, (index - self.posterior.start(self.posterior.best())) as u64)
    }
}
