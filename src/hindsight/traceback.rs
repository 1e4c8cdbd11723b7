//! Hindsight as in the paper's experiment: standardise the whole series, run the detector, and trace r* back.

use crate::changes::{Placed, resumes};
use crate::rows::Rows;
use crate::summary::Numbers;
use crate::{Batch, Detector, Error, Options};

pub fn run(cells: &[f64], rows: &Rows, mut options: Options) -> Result<(Batch, Vec<Placed>), Error> {
    let wholes: Vec<_> = (0..rows.width()).map(|channel| Numbers::of(rows, channel, 0..rows.len())).collect();
    options.center.get_or_insert_with(|| wholes.iter().map(|whole| whole.mean).collect());
    options
        .scale
        .get_or_insert_with(|| wholes.iter().map(|whole| whole.sd.clamp(f64::MIN_POSITIVE, f64::MAX)).collect());
    options.channels = Some(rows.types.clone());
    let mut detector = Detector::new(options)?;

    let mut batch = Batch::with_capacity(cells.len() / rows.width());
    for row in cells.chunks(rows.width()) {
        let (class, run_length) = advance(&mut detector, row);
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
    detector.reset();
    let mut changes = Vec::new();
    for (nth, edge) in edges.windows(2).enumerate().filter(|_| edges.len() > 2) {
        let [start, end] = [edge[0], edge[1]];
        for row in cells[start as usize * rows.width()..end as usize * rows.width()].chunks(rows.width()) {
            advance(&mut detector, row);
        }
        if nth > 0 {
            changes.push(Placed::new(
                &detector.0.posterior,
                start,
                (edges[nth - 1] + start) / 2.0..(start + end) / 2.0,
            ));
        }
    }
    let length = batch.run_lengths.len() as f64;
    Ok((batch, lasting(&changes, length, rows, &detector.0.options)))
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

/// Both passes share one copy of the detector's step, which keeps the download small.
#[inline(never)]
fn advance(detector: &mut Detector, row: &[f64]) -> (Option<u32>, u64) {
    let (class, run_length, _) = detector.0.advance(row, None, false);
    (class, run_length)
}
