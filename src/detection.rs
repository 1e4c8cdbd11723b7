//! Detection on a whole series, where later points may inform earlier decisions.

use serde::Serialize;

use crate::adaptive::effect::Effect;
use crate::adaptive::explain::Found;
use crate::adaptive::hindsight::explain::explain;
use crate::adaptive::hindsight::series::Series;
use crate::adaptive::hindsight::{edges, fitted, regimes, segmentation, select};
use crate::change::{Batch, Change};
use crate::detector::Detector;
use crate::error::{Error, within};
use crate::options::{Method, Options};
use crate::paper::traceback;
use crate::period::Cycle;
use crate::stream::rows::{Rows, is_missing};
use crate::stream::tally::summarise;
use crate::summary::{Fitted, Summary};
use crate::{limits, waveform};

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

    let options = Options { seed: detector.0.options.seed, ..options };
    #[cfg(feature = "learned")]
    let examine = crate::learned::detection::examine;
    examine(cells, &rows, times, &options)
}

/// What is found in the `rows` of some `cells`, which have been checked.
fn examine(cells: &[f64], rows: &Rows, times: Option<&[f64]>, options: &Options) -> Result<Detection, Error> {
    let (width, length) = (rows.width(), (cells.len() / rows.width()) as f64);
    let mut series = Series { rows, times, traits: Vec::new() };
    let (mut batch, found, regimes) = match options.method {
        Method::Adaptive if options.waveform.is_some() => {
            let (batch, regimes) = waveform::detect(rows, length as usize, times, options);
            (batch, Vec::new(), Some(regimes))
        }
        Method::Adaptive => {
            segmentation::study(&mut series, options);
            let (batch, found) = segmentation::run(&series, cells, options);
            (batch, found, None)
        }
        _ => {
            let (batch, placed) = traceback::run(cells, rows, options.for_stream())?;
            within("segments times channels", (placed.len() as u64 + 1) * width as u64, limits::SUMMARIES)?;
            let edges = edges(placed.iter().map(|placed| placed.index), length);
            let explain = |(mut placed, edge): (_, &[f64])| {
                let effects = explain(rows, rows.position(edge[0])..rows.position(edge[2]), &mut placed);
                Found { placed, effects, ..Found::default() }
            };
            (batch, placed.into_iter().zip(edges.windows(3)).map(explain).collect(), None)
        }
    };
    // The expected value follows every change, reported or not.
    let followed =
        found.iter().map(|found| found.placed.index).chain(batch.changes.iter().map(|change| change.index as f64));
    let followed = edges(followed, length);
    within("segments times channels", (followed.len() as u64 - 1) * width as u64, limits::SUMMARIES)?;
    if regimes.is_none() {
        batch.changes = describe(select::reported(found, &series, length, options), &series, length);
    }
    let has_own_runs = regimes.is_some() || options.method != Method::Adaptive;
    let segments = segments(&batch.changes, &series, length, regimes);
    if !has_own_runs {
        let ages = segments.iter().flat_map(|segment| 0..(segment.end - segment.start) as u32);
        batch.run_lengths.iter_mut().zip(ages).for_each(|(run_length, age)| *run_length = age);
    }
    let fitted = options.fitted.then(|| fitted::fit(&series, &followed));
    let cycles = series.traits.into_iter().flat_map(|traits| traits.schedule.cycles).collect();
    Ok(Detection { batch, segments, cycles, fitted })
}

/// The `reported` changes, each with its size, summarised over the segments between them.
fn describe(reported: Vec<(Found, f64)>, series: &Series, length: f64) -> Vec<Change> {
    let (rows, edges) = (series.rows, edges(reported.iter().map(|(found, _)| found.placed.index), length));
    let describe = |((found, size), edge): (&(Found, f64), &[f64])| {
        let [start, at, end] = [0, 1, 2].map(|nth| rows.position(edge[nth]));
        let describe = |effect: &Effect| {
            let [before, after] = [start..at, at..end].map(|span| summarise(rows, effect.channel, span));
            effect.describe(rows.types[effect.channel], before, after)
        };
        let time = series.times.map(|times| times[edge[1] as usize]);
        found.placed.change(time, edge[2] - 1.0, *size, found.effects.iter().map(describe).collect())
    };
    reported.iter().zip(edges.windows(3)).map(describe).collect()
}

fn segments(changes: &[Change], series: &Series, length: f64, regimes: Option<Vec<usize>>) -> Vec<Segment> {
    let (rows, edges) = (series.rows, edges(changes.iter().map(|change| change.index as f64), length));
    let spans: Vec<_> = edges.windows(2).map(|edge| rows.position(edge[0])..rows.position(edge[1])).collect();
    let regimes = regimes.unwrap_or_else(|| regimes::assign(series, &spans));
    let segments = edges.windows(2).zip(spans).zip(regimes).map(|((edge, span), regime)| {
        let channels = (0..rows.width()).map(|channel| summarise(rows, channel, span.clone())).collect();
        Segment { start: edge[0] as u64, end: edge[1] as u64, regime, channels }
    });
    segments.collect()
}
