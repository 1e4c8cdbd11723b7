//! A detector's settings and their defaults.

pub(crate) mod check;

use serde::{Deserialize, Serialize};

use crate::calendar::UtcOffset;
use crate::channel::ChannelType;
use crate::error::Error;
use crate::period::Period;

/// How classes are learned, and what a run predicts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    /// Unbounded, scale-free classes, with each suspected change reviewed on the values.
    #[default]
    Adaptive,
    /// The paper's Algorithm 1.
    Paper,
    /// The paper's baseline, with a fixed number of classes.
    Fixed,
    /// Adams and MacKay's detector, with no classes.
    Bocpd,
}

impl Method {
    fn name(self) -> &'static str {
        ["adaptive", "paper", "fixed", "bocpd"][self as usize]
    }
}

/// When [`Method::Paper`] offers a new class.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Birth {
    /// At every point.
    Always,
    /// With the Chinese-restaurant process's probability of a new table.
    Sampled,
}

/// Which moves of a level to report.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Direction {
    /// Every change.
    #[default]
    Both,
    /// Only rises.
    Up,
    /// Only falls.
    Down,
}

/// The window in which the shape of a repeating signal is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Waveform {
    /// Chosen from the data.
    Auto,
    /// This many points, from 4.
    Window(u64),
}

/// A detector's settings. Start from [`Options::default`]; an option that the method does not use is an error.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// Default [`Method::Adaptive`].
    pub method: Method,
    /// From 0 to 1; higher reports more. Default 0.5.
    pub sensitivity: Option<f64>,
    /// Each channel's type. Default: reals, as wide as the first row.
    pub channels: Option<Vec<ChannelType>>,
    /// The expected segment length. Default 1e6; for `Adaptive` it is learned, and about 300.
    pub lambda: Option<f64>,
    /// The concentration of the Chinese-restaurant process. `Adaptive` and `Paper`. Default 1.
    pub alpha: Option<f64>,
    /// The number of classes. `Fixed` only. Default 10.
    pub classes: Option<u64>,
    /// `Paper` only. Giving it runs the algorithm as printed. Default: a class is always offered, with the departures
    /// that docs/paper.md explains.
    pub birth: Option<Birth>,
    /// Seeds the sampled births of `Paper` (default: random) and the first classes of `Fixed` (default 0).
    pub seed: Option<u64>,
    /// The first learning rate of a class's mean. `Paper` and `Fixed`. Default 1.
    pub mean_rate: Option<f64>,
    /// The first learning rate of a class's variance. `Paper` and `Fixed`. Default 0.02.
    pub variance_rate: Option<f64>,
    /// What a class's rates are multiplied by each time it is chosen. `Paper` and `Fixed`. Default 0.98.
    pub rate_decay: Option<f64>,
    /// A known centre: one for all channels, or one for each. Not for `Adaptive`. Default: estimated.
    pub center: Option<Vec<f64>>,
    /// A known standard deviation: one for all channels, or one for each. Not for `Adaptive`. Default: estimated.
    pub scale: Option<Vec<f64>>,
    /// How many run lengths the posterior keeps. Default 64 for `Adaptive`, or 8 with `waveform`; else 128.
    pub max_runs: Option<u64>,
    /// How many classes are kept. `Adaptive` and `Paper`. Default 32.
    pub max_classes: Option<u64>,
    /// The cycles that the data follows; an empty list turns the search off. `Adaptive` only. Default: searched for.
    pub period: Option<Vec<Period>>,
    /// Report only changes that move a level by at least this, in the data's units: one for all channels, or one for each.
    pub min_shift: Option<Vec<f64>>,
    /// As `min_shift`, but as a share of the level just before: 0.05 is 5%.
    pub min_relative_shift: Option<Vec<f64>>,
    /// Which moves of a level to report: one for all channels, or one for each. Default [`Direction::Both`].
    pub direction: Option<Vec<Direction>>,
    /// The fewest points in a segment, from 2. Anything shorter is passed over as spikes. Default: the detector's choice.
    pub min_length: Option<u64>,
    /// Keep at most this many changes, those that explain the most. [`detect`](crate::detect) only.
    pub max_changes: Option<u64>,
    /// Look for changes in the shape of a repeating signal. `Adaptive` only, and not with `period` or a limit on levels.
    pub waveform: Option<Waveform>,
    /// Whether to fill [`Detection::fitted`](crate::Detection::fitted). [`detect`](crate::detect) only.
    #[serde(default)]
    pub fitted: bool,
    /// The offsets of the wall clock that cycles follow, in order. Default: none, for UTC.
    /// [`Detector::set_utc_offset`](crate::Detector::set_utc_offset) adds one later.
    #[serde(default)]
    pub utc_offsets: Vec<UtcOffset>,
}

/// How far the log odds of a change move as `sensitivity` goes from 0 to 1.
const SENSITIVITY_SPAN: f64 = 16.0;

impl Options {
    pub(crate) fn concentration(&self) -> f64 {
        self.alpha.unwrap_or(1.0)
    }

    /// Whether `Paper` makes its departures from the algorithm as printed.
    pub(crate) fn amends_paper(&self) -> bool {
        self.method == Method::Paper && self.birth.is_none()
    }

    pub(crate) fn run_capacity(&self) -> usize {
        let usual = match self.method {
            Method::Adaptive if self.waveform.is_some() => 8,
            Method::Adaptive => 64,
            _ => 128,
        };
        self.max_runs.unwrap_or(usual) as usize
    }

    /// Whether the default engine runs. A waveform has one of its own.
    pub(crate) fn uses_default(&self) -> bool {
        self.method == Method::Adaptive && self.waveform.is_none()
    }

    /// How many runs the recursion holds. The default weighs its own, and leaves only the likeliest there.
    pub(crate) fn recursion_capacity(&self) -> usize {
        if self.uses_default() { 1 } else { self.run_capacity() }
    }

    pub(crate) fn class_capacity(&self) -> usize {
        (if self.method == Method::Fixed { self.classes.unwrap_or(10) } else { self.max_classes.unwrap_or(32) })
            as usize
    }

    /// What `sensitivity` adds to the prior log odds of a change.
    pub(crate) fn eagerness(&self) -> f64 {
        SENSITIVITY_SPAN * (self.sensitivity.unwrap_or(0.5) - 0.5)
    }

    /// The prior probability that a point starts a segment, where that is constant.
    pub(crate) fn hazard(&self) -> f64 {
        1.0 / (1.0 + (self.lambda.unwrap_or(1e6) - 1.0) * libm::exp(-self.eagerness()))
    }

    pub(crate) fn min_shift_of(&self, channel: usize) -> Option<f64> {
        for_channel(&self.min_shift, channel)
    }

    pub(crate) fn min_relative_shift_of(&self, channel: usize) -> Option<f64> {
        for_channel(&self.min_relative_shift, channel)
    }

    pub(crate) fn direction_of(&self, channel: usize) -> Direction {
        for_channel(&self.direction, channel).unwrap_or_default()
    }

    fn limits_direction(&self) -> bool {
        self.direction.iter().flatten().any(|&direction| direction != Direction::Both)
    }

    /// The periods that were given. There are none both when the search is on and when it is off.
    pub(crate) fn periods(&self) -> &[Period] {
        self.period.as_deref().unwrap_or_default()
    }

    /// These options without those that only a whole series can have.
    pub(crate) fn for_stream(&self) -> Self {
        Self { max_changes: None, fitted: false, ..self.clone() }
    }

    /// The channels' types, if they are known before the first row.
    pub(crate) fn declared_types(&self) -> Option<Vec<ChannelType>> {
        let listed = [&self.center, &self.scale].into_iter().flatten().map(Vec::len).find(|&length| length > 1);
        self.channels.clone().or(listed.map(|width| vec![ChannelType::Real; width]))
    }
}

/// A channel's value of an option that holds one for all channels, or one for each.
pub(crate) fn for_channel<T: Copy>(values: &Option<Vec<T>>, channel: usize) -> Option<T> {
    values.as_ref().and_then(|values| values.get(channel).or(values.first())).copied()
}

/// The given seed, or one from the platform.
pub(crate) fn seed_or_random(seed: Option<u64>) -> Result<u64, Error> {
    seed.map_or_else(|| getrandom::u64().map_err(|_| Error::NoRandomness), Ok)
}
