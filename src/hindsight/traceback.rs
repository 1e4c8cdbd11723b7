//! Hindsight as in the paper's experiment: standardise the whole series, run the detector, and trace r* back.

use super::Decided;
use crate::rows::Rows;
use crate::summary::Numbers;
use crate::{Batch, Detector, Error, Options};

pub fn run(cells: &[f64], rows: &Rows, mut options: Options) -> Result<Decided, Error> {
    let wholes: Vec<_> = (0..rows.width()).map(|channel| Numbers::of(rows, channel, 0..rows.len())).collect();
    options.center.get_or_insert_with(|| wholes.iter().map(|whole| whole.mean).collect());
    options
        .scale
        .get_or_insert_with(|| wholes.iter().map(|whole| whole.sd.clamp(f64::MIN_POSITIVE, f64::MAX)).collect());
    options.channels = Some(rows.types.clone());
    let Detector(mut state) = Detector::new(options)?;

    let mut batch = Batch::with_capacity(cells.len() / rows.width());
    let mut probabilities = Vec::new();
    for row in cells.chunks(rows.width()) {
        let (class, run_length, _) = state.advance(row, None, false);
        batch.record(class, run_length);
        probabilities.push(state.posterior.probability(state.posterior.best()));
    }

    let (mut found, mut end) = (Vec::new(), probabilities.len());
    while let start @ 1.. = end - 1 - batch.run_lengths[end - 1] as usize {
        found.push((start as f64, probabilities[end - 1].min(1.0)));
        end = start;
    }
    found.reverse();
    Ok((batch, found))
}
