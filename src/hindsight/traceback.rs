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
    let (mut changes, mut last_long) = (Vec::new(), None);
    for (nth, edge) in edges.windows(2).enumerate().filter(|_| edges.len() > 2) {
        let [start, end] = [edge[0], edge[1]];
        for row in cells[start as usize * rows.width()..end as usize * rows.width()].chunks(rows.width()) {
            advance(&mut detector, row);
        }
        let state = &detector.0;
        if end - start < state.options.min_length.unwrap_or(0) as f64 {
            continue;
        }
        let span = |[start, end]: [f64; 2]| rows.position(start)..rows.position(end);
        if let Some(before) = last_long.replace([start, end])
            && (before[1] == start || !resumes(rows, span(before), span([start, end]), &state.options))
        {
            changes.push(Placed::new(&state.posterior, start, (edges[nth - 1] + start) / 2.0..(start + end) / 2.0));
        }
    }
    Ok((batch, changes))
}

/// Both passes share one copy of the detector's step, which keeps the download small.
#[inline(never)]
fn advance(detector: &mut Detector, row: &[f64]) -> (Option<u32>, u64) {
    let (class, run_length, _) = detector.0.advance(row, None, false);
    (class, run_length)
}
