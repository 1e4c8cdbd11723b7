//! Detection on a whole series, where later points may inform earlier decisions.

mod partition;
mod profile;
mod regimes;
mod revise;
mod traceback;

use serde::Serialize;

use crate::changes::{Placed, describe, interim, what_moved};
use crate::error::within;
use crate::review::Reviewer;
use crate::rows::{Rows, is_missing};
use crate::summary::summarise;
use crate::{Batch, Change, Cycle, Detector, Error, Method, Options, Summary, limits, waveform};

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

/// What the model expects of each cell, row by row and in the data's units. A category channel has NaN.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Fitted {
    /// The expected value, with its trend and cycle.
    pub expected: Vec<f64>,
    /// The part of `expected` that is the cycle.
    pub cycle: Vec<f64>,
}

/// What [`detect`] finds.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// Each observation's class and run length, and the changes.
    pub batch: Batch,
    /// The stretches between the changes. They cover the series.
    pub segments: Vec<Segment>,
    /// The cycles that were found or given, by channel and then shortest first.
    pub cycles: Vec<Cycle>,
    /// The expected values, if [`Options::fitted`] asks for them.
    pub fitted: Option<Fitted>,
}

/// Finds the changes in a whole series of rows, each of `width` cells, in time linear in its length.
///
/// # Errors
/// As for [`Detector::new`] and [`Detector::push_many`]; or the series or its result is past the [`limits`].
pub fn detect(cells: &[f64], width: usize, options: Options) -> Result<Detection, Error> {
    detect_rows(cells, width, None, options)
}

/// As [`detect`], with a time for each row, in milliseconds since 1970.
///
/// # Errors
/// As for [`detect`] and [`Detector::push_many_at`].
pub fn detect_at(cells: &[f64], width: usize, times: &[f64], options: Options) -> Result<Detection, Error> {
    detect_rows(cells, width, Some(times), options)
}

pub(crate) fn detect_rows(
    cells: &[f64],
    width: usize,
    times: Option<&[f64]>,
    options: Options,
) -> Result<Detection, Error> {
    within("cells (rows times channels)", cells.len() as u64, limits::SERIES_CELLS)?;
    let mut detector = Detector::new(options.for_stream())?;
    if times.is_none() {
        options.check_untimed()?;
    }
    let length = cells.len().div_ceil(width.max(1));
    detector.admit(cells, width, length, times)?;
    if cells.is_empty() {
        return Ok(Detection { fitted: options.fitted.then(Fitted::default), ..Detection::default() });
    }
    let mut rows = Rows::new(detector.channels().to_vec());
    rows.reserve(length);
    (0_u32..)
        .zip(cells.chunks(width))
        .filter(|(_, row)| !is_missing(row))
        .for_each(|(index, row)| rows.push(f64::from(index), row));

    if options.waveform.is_some() {
        let (batch, regimes) = waveform::detect(&rows, length, times, &options);
        within("segments times channels", (regimes.len() * width) as u64, limits::SUMMARIES)?;
        let segments = segments(&batch.changes, &rows, length, Some(regimes));
        let fitted = options.fitted.then(|| interim::fit(&segments, &rows));
        return Ok(Detection { batch, segments, cycles: Vec::new(), fitted });
    }

    let mut reviewer = Reviewer::default();
    let (mut batch, found) = match options.method {
        Method::Adaptive => {
            let (batch, found) = revise::run(&mut reviewer, detector, cells, times, &rows, &options);
            let exact = |(index, probability)| Placed { index, probability, interval: (index, index) };
            (batch, found.into_iter().map(exact).collect())
        }
        _ => traceback::run(cells, &rows, options.for_stream())?,
    };
    within("segments times channels", (found.len() as u64 + 1) * width as u64, limits::SUMMARIES)?;
    batch.changes = explain(&mut reviewer, &found, &rows, length, times);
    interim::select(&mut batch.changes, &rows, length as u64, &options);

    let segments = segments(&batch.changes, &rows, length, None);
    if options.method == Method::Adaptive {
        let ages = segments.iter().flat_map(|segment| 0..(segment.end - segment.start) as u32);
        batch.run_lengths.iter_mut().zip(ages).for_each(|(run_length, age)| *run_length = age);
    }
    let fitted = options.fitted.then(|| interim::fit(&segments, &rows));
    Ok(Detection { batch, segments, cycles: Vec::new(), fitted })
}

/// 0, each of `starts`, and the `length` of the series.
fn edges(starts: impl Iterator<Item = f64>, length: usize) -> Vec<f64> {
    [0.0].into_iter().chain(starts).chain([length as f64]).collect()
}

fn explain(
    reviewer: &mut Reviewer,
    found: &[Placed],
    rows: &Rows,
    length: usize,
    times: Option<&[f64]>,
) -> Vec<Change> {
    let edges = edges(found.iter().map(|change| change.index), length);
    let explain = |(edge, &Placed { probability, interval, .. }): (&[f64], &Placed)| {
        let (span, at) = (rows.position(edge[0])..rows.position(edge[2]), rows.position(edge[1]));
        let channels = describe(&what_moved(reviewer, rows, span.clone(), at), rows, span.clone(), at, &[]);
        let (index, detected_at) = (edge[1] as u64, edge[2] as u64 - 1);
        let time = times.map(|times| times[index as usize]);
        let mut change = Change {
            index,
            time,
            interval: (interval.0 as u64, interval.1 as u64),
            detected_at,
            probability,
            size: 0.0,
            channels,
        };
        interim::measure(&mut change, rows, span, at);
        change
    };
    edges.windows(3).zip(found).map(explain).collect()
}

fn segments(changes: &[Change], rows: &Rows, length: usize, regimes: Option<Vec<usize>>) -> Vec<Segment> {
    let edges = edges(changes.iter().map(|change| change.index as f64), length);
    let spans: Vec<_> = edges.windows(2).map(|edge| rows.position(edge[0])..rows.position(edge[1])).collect();
    let regimes = regimes.unwrap_or_else(|| regimes::assign(rows, &spans));
    let segments = edges.windows(2).zip(spans).zip(regimes).map(|((edge, span), regime)| {
        let channels = (0..rows.width()).map(|channel| summarise(rows, channel, span.clone())).collect();
        Segment { start: edge[0] as u64, end: edge[1] as u64, regime, channels }
    });
    segments.collect()
}
