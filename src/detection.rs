//! Detection on a whole series, where later points may inform earlier decisions.

use serde::Serialize;

use crate::adaptive::effect::Effect;
use crate::adaptive::explain::explain;
use crate::adaptive::hindsight::select::{edges, reported};
use crate::adaptive::hindsight::study::Study;
use crate::adaptive::hindsight::{self, fitted, regimes};
use crate::adaptive::lasting::Chain;
use crate::change::{Batch, Change};
use crate::channel::ChannelType;
use crate::detector::Detector;
use crate::error::{Error, within};
use crate::options::Options;
use crate::paper::traceback;
use crate::period::Cycle;
use crate::recovery::Recoveries;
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
    detect_rows(cells, width, None, options, &[])
}

/// As [`detect`], with a time for each row, in milliseconds since 1970.
///
/// # Errors
/// As for [`detect`] and [`Detector::push_many_at`].
pub fn detect_at(cells: &[f64], width: usize, times: &[f64], options: Options) -> Result<Detection, Error> {
    detect_rows(cells, width, Some(times), options, &[])
}

/// The changes at the indices `left_out`, which are in order, are not reported.
pub(crate) fn detect_rows(
    cells: &[f64],
    width: usize,
    times: Option<&[f64]>,
    options: Options,
    left_out: &[f64],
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
    examine(cells, &rows, times, &options, left_out)
}

/// What is found in the `rows` of some `cells`, which have been checked.
fn examine(
    cells: &[f64],
    rows: &Rows,
    times: Option<&[f64]>,
    options: &Options,
    left_out: &[f64],
) -> Result<Detection, Error> {
    let (width, length) = (rows.width(), cells.len() / rows.width());
    let (length, is_default) = (length as f64, options.uses_default());
    let study = |(channel, &kind): (usize, &ChannelType)| match kind {
        ChannelType::Category => Study::default(),
        _ if is_default => Study::new(rows, channel, times, options),
        _ => Study::unadjusted(rows, channel, 0..rows.len()),
    };
    let studies: Vec<Study> = rows.types.iter().enumerate().map(study).collect();
    let (mut batch, regimes) = if options.waveform.is_some() {
        let (batch, regimes) = waveform::detect(rows, length as usize, times, options);
        (batch, Some(regimes))
    } else {
        let (mut batch, mut changes) =
            if is_default { by_default(rows, &studies, length, options) } else { by_paper(cells, rows, options)? };
        check_summaries(changes.len(), width)?;
        changes.retain(|change| left_out.binary_search_by(|index| index.total_cmp(&change.placed.index)).is_err());
        batch.changes = describe(reported(changes, length, width, options), rows, times, length);
        (batch, None)
    };
    check_summaries(batch.changes.len(), width)?;
    let mut recoveries = Recoveries::default();
    batch.changes.iter_mut().for_each(|change| recoveries.follow(change, &rows.types));
    let edges = edges(batch.changes.iter().map(|change| change.index as f64), length);
    let ages = edges.windows(2).flat_map(|edge| 0..(edge[1] - edge[0]) as u32);
    let batch = if is_default { Batch { run_lengths: ages.collect(), ..batch } } else { batch };
    let segments = segments(&edges, rows, &studies, regimes);
    let fitted = options.fitted.then(|| fitted::fit(&studies, &rows.types, times, &edges, options));
    let cycles = studies.into_iter().flat_map(|study| study.schedule.cycles).collect();
    Ok(Detection { batch, segments, cycles, fitted })
}

fn check_summaries(changes: usize, width: usize) -> Result<(), Error> {
    within("segments times channels", (changes as u64 + 1) * width as u64, limits::SUMMARIES)
}

fn by_default(rows: &Rows, studies: &[Study], length: f64, options: &Options) -> (Batch, Vec<Chain>) {
    let ((ids, changes), mut classes) = (hindsight::run(rows, studies, length, options), vec![-1; length as usize]);
    rows.indices.iter().zip(ids).for_each(|(&index, id)| classes[index as usize] = id as i32);
    (Batch { classes, ..Batch::default() }, changes)
}

fn by_paper(cells: &[f64], rows: &Rows, options: &Options) -> Result<(Batch, Vec<Chain>), Error> {
    let (batch, placed) = traceback::run(cells, rows, options.for_stream())?;
    check_summaries(placed.len(), rows.width())?;
    let edges = edges(placed.iter().map(|placed| placed.index), batch.classes.len() as f64);
    let explain = |(mut placed, edge): (_, &[f64])| {
        let effects = explain(rows, rows.position(edge[0])..rows.position(edge[2]), &mut placed);
        Chain::new(placed, placed.index, effects)
    };
    Ok((batch, placed.into_iter().zip(edges.windows(3)).map(explain).collect()))
}

/// The `reported` changes, each with its size, summarised over the segments between them.
fn describe(reported: Vec<(Chain, f64)>, rows: &Rows, times: Option<&[f64]>, length: f64) -> Vec<Change> {
    let edges = edges(reported.iter().map(|(found, _)| found.placed.index), length);
    let describe = |((found, size), edge): (&(Chain, f64), &[f64])| {
        let [start, at, end] = [0, 1, 2].map(|nth| rows.position(edge[nth]));
        let describe = |effect: &Effect| {
            let [before, after] = [start..at, at..end].map(|span| summarise(rows, effect.channel, span));
            effect.describe(rows.types[effect.channel], before, after)
        };
        let time = times.map(|times| times[edge[1] as usize]);
        found.placed.change(time, edge[2] - 1.0, *size, found.effects.iter().map(describe).collect())
    };
    reported.iter().zip(edges.windows(3)).map(describe).collect()
}

fn segments(edges: &[f64], rows: &Rows, studies: &[Study], regimes: Option<Vec<usize>>) -> Vec<Segment> {
    let spans: Vec<_> = edges.windows(2).map(|edge| rows.position(edge[0])..rows.position(edge[1])).collect();
    let regimes = regimes.unwrap_or_else(|| regimes::assign(rows, studies, &spans));
    let segments = edges.windows(2).zip(spans).zip(regimes).map(|((edge, span), regime)| {
        let channels = (0..rows.width()).map(|channel| summarise(rows, channel, span.clone())).collect();
        Segment { start: edge[0] as u64, end: edge[1] as u64, regime, channels }
    });
    segments.collect()
}
