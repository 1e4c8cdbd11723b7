//! The review of a suspected change: where exactly it lies, and whether a trend, spikes or correlated noise explain it.

mod fit;
mod labels;
mod profile;
mod shift;
mod track;
mod watch;

use std::cell::RefCell;
use std::ops::Range;

use fit::{Line, Shape};
use labels::LabelScan;
pub use profile::Profile;
use shift::Sequence;
use track::Track;
pub use watch::{Baseline, Watch};

use crate::lanes::quick_ln;
use crate::rows::Rows;
use crate::{ChangeKind, ChannelType};

/// Fewer points than this are a spike, not a segment.
pub const MIN_SEGMENT: usize = 4;
const SPREADW: f64 = 1.0;
const SPREADC: f64 = 0.0;
const KNEE: f64 = 2.0;
const SOFT: f64 = 1.0;
const DRIFT: f64 = 1.0;
const CLASSW: f64 = 1.0;
const CLASSP: f64 = 0.0;
const WATCHP: f64 = 0.5;

/// What is asked of the rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aspect {
    /// Each channel's level and slope, or its shares of categories.
    Level,
    /// How far each channel's values lie from their line.
    Spread,
    /// The shares of the classes.
    Classes,
}

#[derive(Debug, Clone, Copy)]
pub struct Verdict {
    /// The position of the first row of the new segment.
    pub at: usize,
    /// The log Bayes factor of a change there.
    pub evidence: f64,
}

/// What one channel showed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Finding {
    pub evidence: f64,
    pub kind: ChangeKind,
    gain: f64,
    cost: f64,
    steady: Line,
    changed: [Line; 2],
    variance: f64,
    persistence: f64,
    drift: f64,
}

/// Working memory for reviews. It carries nothing from one review to the next.
#[derive(Debug, Default)]
pub struct Reviewer {
    span: Range<usize>,
    types: Vec<ChannelType>,
    tracks: Vec<Track>,
    pub findings: Vec<Finding>,
    curve: Vec<f64>,
    residuals: Vec<f64>,
    projection: Vec<f64>,
    classes: Vec<f64>,
    labels: LabelScan,
}

thread_local! {
    /// One reviewer serves every detector, so that an idle detector holds no working memory.
    static REVIEWER: RefCell<Reviewer> = RefCell::default();
}

pub fn with_reviewer<T>(work: impl FnOnce(&mut Reviewer) -> T) -> T {
    REVIEWER.with_borrow_mut(work)
}

impl Reviewer {
    /// Makes room to review `count` rows without allocating.
    pub fn reserve(&mut self, count: usize, width: usize) {
        self.tracks.resize_with(width.max(self.tracks.len()), Track::default);
        self.tracks[..width].iter_mut().for_each(|track| track.reserve(count));
        self.types.reserve(width);
        self.findings.reserve(width);
        self.labels.reserve(count);
        for values in [&mut self.curve, &mut self.residuals, &mut self.projection, &mut self.classes] {
            values.reserve(count.saturating_sub(values.len()));
        }
    }

    pub fn load(&mut self, rows: &Rows, span: Range<usize>) {
        self.tracks.resize_with(rows.width().max(self.tracks.len()), Track::default);
        self.types.clone_from(&rows.types);
        self.findings.clear();
        self.findings.resize(rows.width(), Finding::default());
        for (channel, track) in self.tracks[..rows.width()].iter_mut().enumerate() {
            track.load(rows, channel, span.clone());
        }
        self.span = span;
    }

    /// The likeliest of `splits` for a change in `aspect`, and its evidence.
    pub fn review(&mut self, aspect: Aspect, splits: Range<usize>) -> Verdict {
        let first = self.span.start;
        let splits = splits.start - first..splits.end - first;
        let at = if splits.len() > 1 { self.locate(aspect, splits) } else { splits.start };
        Verdict { at: first + at, evidence: self.weigh(aspect, at) }
    }

    pub fn review_classes(&mut self, splits: Range<usize>, class_of: impl FnMut(usize) -> usize) -> Verdict {
        self.classes.clear();
        self.classes.extend(self.span.clone().map(class_of).map(|class| class as f64));
        self.labels.scan(&self.classes);
        let first = self.span.start;
        let at = centre(&self.labels.evidence, splits.start - first..splits.end - first);
        let drift = self.findings.iter().map(|finding| finding.drift).fold(0.0, f64::max);
        let persistence = self.findings.iter().map(|finding| finding.persistence).fold(1.0, f64::max);
        Verdict {
            at: first + at,
            evidence: CLASSW * (self.labels.weigh(&self.classes, at) / libm::pow(persistence, CLASSP) - DRIFT * drift),
        }
    }

    /// Turns each track's clean values into the sizes of its residuals. Call after a review of the level at `at`.
    pub fn measure_spread(&mut self, at: usize) {
        let at = at - self.span.start;
        for ((track, finding), kind) in self.tracks.iter_mut().zip(&self.findings).zip(&self.types) {
            if !kind.is_measured() {
                continue;
            }
            let split = track.count_before(at);
            let lines = if finding.evidence > 0.0 { finding.changed } else { [finding.steady; 2] };
            let knee = KNEE * finding.variance.sqrt() + 1e-100;
            for (i, ((size, raw), &time)) in track.clean.iter_mut().zip(&mut track.raw).zip(&track.times).enumerate() {
                let distance = (*raw - lines[usize::from(i >= split)].at(time)).abs();
                *size = distance / (distance + knee);
                *raw = *size;
            }
            track.resolution = 1e-4;
        }
    }

    fn locate(&mut self, aspect: Aspect, splits: Range<usize>) -> usize {
        self.curve.clear();
        self.curve.resize(self.span.len(), 0.0);
        let noise = if self.types.len() > 1 { SOFT } else { f64::MIN };
        for (track, kind) in self.tracks.iter().zip(&self.types) {
            let own = track.count_before(splits.start).max(MIN_SEGMENT)
                ..(track.count_before(splits.end) + 1).min((track.len() + 1).saturating_sub(MIN_SEGMENT));
            if own.is_empty() {
                continue;
            }
            let mut record = |at: usize, gain: f64| {
                for place in track.places[at - 1] + 1..=track.places[at] {
                    self.curve[place as usize] += if noise > 0.0 { (gain - noise).max(0.0) } else { gain };
                }
            };
            if kind.is_measured() {
                sequence(track).scan(own, record);
            } else if aspect == Aspect::Level {
                self.labels.scan(&track.raw);
                own.for_each(|at| record(at, self.labels.evidence[at] + 2.0));
            }
        }
        centre(&self.curve, splits)
    }

    fn weigh(&mut self, aspect: Aspect, at: usize) -> f64 {
        self.projection.clear();
        self.projection.resize(self.span.len(), 0.0);
        let mut independent_variance = 1e-100;
        for ((track, kind), finding) in self.tracks.iter().zip(&self.types).zip(&mut self.findings) {
            let split = track.count_before(at);
            (finding.gain, finding.cost) = (0.0, 0.0);
            if split.min(track.len() - split) < MIN_SEGMENT {
                continue;
            }
            let mut what = ChangeKind::Distribution;
            if kind.is_measured() {
                let shift = sequence(track).weigh(split, &mut self.residuals);
                (finding.gain, finding.cost) =
                    (shift.gain.min(sequence(track).rarity(split, &shift, &track.raw)), shift.cost);
                what = ChangeKind::Spread;
                if aspect == Aspect::Level {
                    let Finding { gain, cost, .. } = *finding;
                    let shift::Shift { steady, changed, variance, persistence, drift, .. } = shift;
                    what = if matches!(shift.shape, Shape::Step | Shape::StepOnLine) {
                        ChangeKind::Level
                    } else {
                        ChangeKind::Trend
                    };
                    *finding = Finding {
                        evidence: f64::MIN,
                        kind: what,
                        gain,
                        cost,
                        steady,
                        changed,
                        variance,
                        persistence,
                        drift,
                    };
                } else {
                    finding.gain = finding.gain * SPREADW - SPREADC;
                }
                if self.types.len() > 1 {
                    let time = track.times[(split + track.len()) / 2];
                    let weight =
                        finding.gain.max(0.0).sqrt().copysign(shift.changed[1].at(time) - shift.changed[0].at(time));
                    let per_residual = weight / shift.variance.sqrt();
                    track
                        .places
                        .iter()
                        .zip(&self.residuals)
                        .for_each(|(&place, r)| self.projection[place as usize] += per_residual * r);
                    independent_variance += weight * weight * track.len() as f64;
                }
            } else if aspect == Aspect::Level {
                self.labels.scan(&track.raw);
                (finding.gain, finding.cost, finding.evidence) =
                    (self.labels.weigh(&track.raw, split) + 1.0, 1.0, f64::MIN);
                let sums = fit::Sums::of(&track.times, &track.raw);
                let mean =
                    |values: &[f64]| Line { intercept: values.iter().sum::<f64>() / values.len() as f64, slope: 0.0 };
                (finding.steady, finding.changed) = (mean(&track.raw), [mean(&track.raw[split..]); 2]);
                (finding.variance, finding.persistence) = (sums.yy / sums.n - finding.steady.intercept.powi(2), 1.0);
            } else {
                continue;
            }
            if finding.gain - finding.cost > finding.evidence {
                (finding.evidence, finding.kind) = (finding.gain - finding.cost, what);
            }
        }
        let overlap = (self.projection.iter().map(|x| x * x).sum::<f64>() / independent_variance).max(1.0);
        combine(&self.findings, overlap)
    }

    /// What each channel is expected to do from the last row on, after a change or without one.
    pub fn baselines(&self, changed: bool) -> impl Iterator<Item = Baseline> {
        self.findings.iter().zip(&self.tracks).map(move |(finding, track)| {
            let line = if changed && finding.evidence > 0.0 { finding.changed[1] } else { finding.steady };
            Baseline {
                level: track.origin + line.intercept * track.unit,
                slope: line.slope * track.unit,
                scale: (finding.variance.max(0.0) * libm::pow(finding.persistence, WATCHP)).sqrt() * track.unit,
            }
        })
    }
}

fn sequence(track: &Track) -> Sequence<'_> {
    Sequence { times: &track.times, values: &track.clean, resolution: track.resolution }
}

/// The log Bayes factor that one channel changed, or that many did. `overlap` discounts channels that move together.
fn combine(findings: &[Finding], overlap: f64) -> f64 {
    let width = findings.len() as f64;
    let one = findings.iter().map(|f| f.gain - f.cost).fold(f64::MIN, f64::max) - quick_ln(width);
    if findings.len() == 1 {
        return one;
    }
    let either = |evidence: f64| evidence.max(0.0) + libm::log1p(libm::exp(-evidence.abs())) - core::f64::consts::LN_2;
    let many: f64 = findings.iter().map(|f| either(f.gain - f.cost)).sum();
    one.max(many / overlap)
}

/// The median of the posterior over `splits`, whose log is `curve`. It errs by less than the peak does.
fn centre(curve: &[f64], splits: Range<usize>) -> usize {
    let curve = &curve[splits.clone()];
    let peak = curve.iter().copied().fold(f64::MIN, crate::lanes::greater);
    let weight = |value: f64| (1.0 + (value - peak) / 16.0).max(0.0).powi(16);
    let mut rest = curve.iter().map(|&value| weight(value)).sum::<f64>() / 2.0;
    splits.start
        + curve
            .iter()
            .position(|&value| {
                rest -= weight(value);
                rest <= 0.0
            })
            .unwrap_or(0)
}
