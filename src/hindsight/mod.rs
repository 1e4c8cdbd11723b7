//! Detection on a whole series, where later points may inform earlier decisions.

mod partition;
mod profile;
mod regimes;
mod revise;
mod traceback;

use serde::Serialize;

use crate::changes::{describe, what_moved};
use crate::error::within;
use crate::review::Reviewer;
use crate::rows::{Rows, is_missing};
use crate::summary::summarise;
use crate::{Batch, Change, Detector, Error, Method, Options, Summary, limits};

/// Each observation's class and run length, and each change's index and probability.
type Decided = (Batch, Vec<(f64, f64)>);

/// A short series that is known to be whole is judged on a finer scale than the start of a stream is.
const LAGS_IN_VIEW: usize = 10;

/// The points from `start` up to, but not including, `end`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Segment {
    /// The first point.
    pub start: u64,
    /// One past the last point.
    pub end: u64,
    /// Shared by segments that return to the same state; numbered from 0 in order of first appearance.
    pub regime: usize,
    /// A summary of each channel.
    pub channels: Vec<Summary>,
}

/// What [`detect`] finds.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// Each observation's class and run length, and the changes.
    pub batch: Batch,
    /// The stretches between the changes. They cover the series.
    pub segments: Vec<Segment>,
}

/// Finds the changes in a whole series of rows, each of `width` cells, in time linear in its length.
///
/// # Errors
/// As for [`Detector::new`] and [`Detector::push_many`]; or the series or its result is past the [`limits`].
pub fn detect(cells: &[f64], width: usize, options: Options) -> Result<Detection, Error> {
    within("cells (rows times channels)", cells.len() as u64, limits::SERIES_CELLS)?;
    let mut detector = Detector::new(options.clone())?;
    detector.admit(cells, width, 0)?;
    if cells.is_empty() {
        return Ok(Detection::default());
    }
    let length = cells.len() / width;
    let mut rows = Rows::new(detector.channels().to_vec());
    rows.reserve(length);
    (0_u32..)
        .zip(cells.chunks(width))
        .filter(|(_, row)| !is_missing(row))
        .for_each(|(index, row)| rows.push(f64::from(index), row));

    let mut reviewer = Reviewer::default();
    let (mut batch, found) = match options.method {
        Method::Adaptive => revise::run(&mut reviewer, detector, cells, &rows, &options),
        _ => traceback::run(cells, &rows, options)?,
    };
    within("segments times channels", (found.len() as u64 + 1) * width as u64, limits::SUMMARIES)?;
    let edges: Vec<f64> = [0.0].into_iter().chain(found.iter().map(|change| change.0)).chain([length as f64]).collect();
    let spans: Vec<_> = edges.windows(2).map(|edge| rows.position(edge[0])..rows.position(edge[1])).collect();
    for (nth, (index, probability)) in found.into_iter().enumerate() {
        let (span, at) = (spans[nth].start..spans[nth + 1].end, spans[nth].end);
        let channels = describe(&what_moved(&mut reviewer, &rows, span.clone(), at), &rows, span, at, &[]);
        batch.changes.push(Change {
            index: index as u64,
            detected_at: edges[nth + 2] as u64 - 1,
            probability,
            channels,
        });
    }
    let regimes = regimes::assign(&rows, &spans);
    let segments = edges.windows(2).zip(spans).zip(regimes).map(|((edge, span), regime)| {
        let channels = (0..width).map(|channel| summarise(&rows, channel, span.clone())).collect();
        Segment { start: edge[0] as u64, end: edge[1] as u64, regime, channels }
    });
    Ok(Detection { segments: segments.collect(), batch })
}
