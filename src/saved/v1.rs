//! The layout of format 1. It is frozen: postcard names no fields, so their types and order are the format.
//!
//! The types imported here still have the layout that they had then, and sharing them keeps the download small. The
//! tests on the fixtures of format 1 fail if one changes; copy its old form here when that happens.

use rand::rngs::Xoshiro256PlusPlus;
use serde::Deserialize;

use crate::classes::{Emission, Rates, Restaurant};
use crate::methods::Bocpd;
use crate::rows::Rows;
use crate::runs::{LabelCounts, Posterior};
use crate::scale::Standardiser;
use crate::summary::{Shares, Tally};
use crate::{Birth, ChannelType, Method};

#[derive(Deserialize)]
pub struct State {
    pub options: Options,
    pub next_index: u64,
    pub rows: Rows,
    pub last_change_index: f64,
    pub last_change_detected_at: f64,
    /// For each channel, the part of the current segment that came before `rows`.
    pub older: Vec<Tally>,
    pub posterior: Posterior,
    pub model: Model,
}

#[derive(Deserialize)]
pub struct Options {
    pub method: Method,
    pub sensitivity: Option<f64>,
    pub channels: Option<Vec<ChannelType>>,
    pub lambda: Option<f64>,
    pub alpha: Option<f64>,
    pub classes: Option<u64>,
    pub birth: Option<Birth>,
    pub seed: Option<u64>,
    pub mean_rate: Option<f64>,
    pub variance_rate: Option<f64>,
    pub rate_decay: Option<f64>,
    pub center: Option<Vec<f64>>,
    pub scale: Option<Vec<f64>>,
    pub max_runs: Option<u64>,
    pub max_classes: Option<u64>,
}

#[derive(Deserialize)]
#[allow(clippy::large_enum_variant, reason = "one is made, and only on its way to the migration")]
pub enum Model {
    Adaptive(Adaptive),
    Hierarchical(Hierarchical),
    Bocpd(Bocpd),
}

/// Fields that start with an underscore follow from the options and the rows, and are only read past.
#[derive(Deserialize)]
pub struct Adaptive {
    _point: (Vec<f64>, usize, bool, Vec<usize>),
    _noise: (Vec<f64>, Vec<f64>, u32),
    pub classes: AdaptiveClasses,
    _counts: LabelCounts,
    /// An index, then twenty numbers for each pair of channels.
    _cusums: (f64, Vec<[f64; 20]>),
    _countdowns: (u32, u32, u32),
    _minimum_effects: Vec<f64>,
    _thresholds: (f64, f64, f64, f64),
}

#[derive(Deserialize)]
pub struct AdaptiveClasses {
    pub restaurant: Restaurant,
    /// Class after class, `stride` numbers each: a quarter of a real value, the root of a count, or NaN if unseen.
    pub means: Vec<f64>,
    /// The mean absolute deviations, laid out like `means`.
    pub deviations: Vec<f64>,
    /// For each class, its shares in each binary or category channel.
    pub shares: Vec<Vec<Shares>>,
    pub uncertainties: Vec<(f64, f64)>,
    _distances: (Vec<f64>, Vec<f64>, usize),
    /// 1 for a lone real or count channel, and otherwise the number of channels rounded up to an even one.
    pub stride: usize,
}

/// `paper` and `fixed`.
#[derive(Deserialize)]
pub struct Hierarchical {
    pub units: Vec<Standardiser>,
    pub standardised: Vec<f64>,
    pub restaurant: Restaurant,
    /// A class for each table, then the candidate for a new one.
    pub classes: Vec<GradientClass>,
    /// How many categories each channel has shown.
    pub categories: Vec<f64>,
    pub random: Xoshiro256PlusPlus,
    pub counts: LabelCounts,
}

#[derive(Deserialize)]
pub struct GradientClass {
    pub emissions: Vec<Emission>,
    pub rates: Rates,
    pub score: f64,
}
