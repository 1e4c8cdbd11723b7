//! Pure functions from values and a noise model to a log Bayes factor for each point at which a segment could start.

mod labels;
mod level;
mod pool;
mod smoother;
mod spread;

use std::ops::Range;

pub use level::{Choice, LevelEvidence, Null, Shock};
pub use pool::{Pooled, pool};
use serde::{Deserialize, Serialize};

use crate::adaptive::ablation::Mechanism;
use crate::adaptive::history::{Bin, count};
use crate::adaptive::noise::Noise;
use crate::adaptive::tuning;
use crate::numeric::stats::log_add;
use crate::stream::rows::Rows;

/// The log Bayes factor of a start that is not allowed.
pub const IMPOSSIBLE: f64 = -1000.0;
/// The mask that lets every noise model take part.
pub const ALL_MODELS: u32 = u32::MAX;

/// What may have changed in a channel.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Hypothesis {
    Shock(Shock),
    Spread,
    /// The shares of categories or of latent classes.
    Shares,
}

/// Which starts a test allows.
#[derive(Debug, Clone, Copy)]
pub struct Splits {
    /// The fewest values before a start, and from it on.
    pub before: usize,
    pub after: usize,
    /// The fewest on each side of a turn.
    pub beside_turn: usize,
}

impl Splits {
    /// The positions of the `bins` that have at least `before` values before them, and `after` from them on.
    fn range(bins: &[Bin], before: usize, after: usize) -> Range<usize> {
        let needed = |least: usize, bin: &dyn Fn(usize) -> f32| {
            let mut held = 0.0;
            let short = |nth: &usize| {
                held += bin(*nth);
                held - bin(*nth) < least as f32
            };
            (0..bins.len()).take_while(short).count()
        };
        let start = needed(before, &|nth| bins[nth].count).max(2);
        start..(bins.len() + 1 - needed(after.max(1), &|nth| bins[bins.len() - 1 - nth].count)).max(start)
    }
}

/// What the evidence was read from.
#[derive(Debug, Clone)]
pub enum Source {
    Values { bins: Vec<Bin>, level: LevelEvidence },
    Labels(Vec<u16>),
}

/// One channel's evidence for each start.
#[derive(Debug, Clone)]
pub struct Evidence {
    /// `None` for the latent classes, which span the channels.
    pub channel: Option<usize>,
    /// The index of each start, and how many starts it stands for.
    pub starts: Vec<f64>,
    pub widths: Vec<f64>,
    /// For each hypothesis, the log Bayes factors less its prior cost.
    pub curves: Vec<(Hypothesis, Vec<f64>)>,
    /// The log of their sum.
    pub total: Vec<f64>,
    pub source: Source,
}

impl Evidence {
    /// The evidence in a channel's values, if there are enough to fit. `tried` is a mask of noise models.
    pub fn of_values(channel: usize, bins: Vec<Bin>, noise: &Noise, splits: Splits, tried: u32) -> Option<Self> {
        if bins.len() < 3 {
            return None;
        }
        let allowed = Splits::range(&bins, splits.before, splits.after);
        let level = level::weigh(&bins, noise, allowed.clone(), tried);
        let turns = Splits::range(&bins, splits.beside_turn, splits.beside_turn);
        let mut curves = Vec::with_capacity(4);
        for (shock, alternative) in [Shock::Step, Shock::Turn, Shock::Swing].into_iter().zip(&level.alternatives) {
            let mut factors = alternative.log_factors.clone();

            if shock == Shock::Turn {
                let barred = |at: &usize| !turns.contains(at) || !Mechanism::Turns.is_on();
                (0..bins.len()).filter(barred).for_each(|at| factors[at] = IMPOSSIBLE);
            }
            curves.push((Hypothesis::Shock(shock), factors));
        }
        if Mechanism::Spread.is_on() {
            curves.push((Hypothesis::Spread, spread::weigh(&bins, noise.grain, allowed)));
        }
        let mut total = curves[0].1.clone();
        for (_, factors) in &mut curves[1..] {
            for (factor, total) in factors.iter_mut().zip(&mut total) {
                *factor -= tuning::KIND_COST;
                *total = log_add(*total, *factor);
            }
        }
        let widths = (0..bins.len()).map(|at| f64::from(bins[at].count + bins[at.max(1) - 1].count) / 2.0).collect();
        let starts = bins.iter().map(|bin| bin.index).collect();
        Some(Self { channel: Some(channel), starts, widths, curves, total, source: Source::Values { bins, level } })
    }

    /// The evidence in one category `channel` of some `rows`.
    pub fn of_categories(rows: &Rows, channel: usize, span: Range<usize>, shortest: usize) -> Option<Self> {
        let cells = rows.indices[span.clone()].iter().zip(rows.cells(channel, span));
        let (starts, labels) =
            cells.filter(|cell| !cell.1.is_nan()).map(|(&index, &code)| (index, code as u16)).unzip();
        Self::of_labels(Some(channel), starts, labels, shortest)
    }

    /// The evidence in a channel's categories, or in the latent classes, at these `starts`.
    pub fn of_labels(channel: Option<usize>, starts: Vec<f64>, labels: Vec<u16>, shortest: usize) -> Option<Self> {
        (labels.len() >= 2 * shortest).then(|| {
            let mut total = labels::weigh(&labels, shortest);
            if channel.is_none() {
                total.iter_mut().for_each(|factor| *factor -= 2.0 * tuning::KIND_COST);
            }
            let (widths, curves) = (vec![1.0; labels.len()], vec![(Hypothesis::Shares, total.clone())]);
            Self { channel, starts, widths, curves, total, source: Source::Labels(labels) }
        })
    }

    /// The position of the start that stands for `index`.
    pub fn position(&self, index: f64) -> usize {
        let next = self.starts.partition_point(|&start| start < index);
        let nearer_last = || self.widths[next] > 1.0 && index - self.starts[next - 1] < self.starts[next] - index;
        if next > 0 && (next == self.starts.len() || nearer_last()) { next - 1 } else { next }
    }

    /// Whether the channel holds more than one value.
    pub fn varies(&self) -> bool {
        match &self.source {
            Source::Values { bins, .. } => bins.iter().any(|bin| bin.mean != bins[0].mean),
            Source::Labels(labels) => labels.iter().any(|&label| label != labels[0]),
        }
    }

    pub fn level(&self) -> Option<&LevelEvidence> {
        if let Source::Values { level, .. } = &self.source { Some(level) } else { None }
    }

    /// How many values there are from the start at this `position` on.
    pub fn count_from(&self, position: usize) -> f64 {
        match &self.source {
            Source::Values { bins, .. } => count(&bins[position..]),
            Source::Labels(labels) => (labels.len() - position) as f64,
        }
    }

    /// The share of the labels that moved at this `position`, or 0 if it was read from values.
    pub fn share_moved(&self, position: usize) -> f64 {
        if let Source::Labels(labels) = &self.source { labels::share_moved(labels, position) } else { 0.0 }
    }
}
