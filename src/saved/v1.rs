//! The layout of format 1, and its migration. It is frozen: postcard names no fields, so their types and order are the
//! format.
//!
//! The live types imported here still have the layout that they had then. The tests on the fixtures fail if one changes;
//! copy its old form here when that happens.

use rand::rngs::Xoshiro256PlusPlus;
use serde::Deserialize;

use super::convert::durable_rows;
use super::state::{Engine, Saved};
use crate::classes::standard::Standardiser;
use crate::classes::{self, Emission, GradientClasses, Rates, Restaurant};
use crate::durable::options::{self as plain, Birth, ChannelType, Method};
use crate::durable::{Classes, Clock, Durable, Learned, Members, Position};
use crate::paper::bocpd::Bocpd;
use crate::paper::counts::LabelCounts;
use crate::paper::posterior::Posterior;
use crate::paper::{Predictive, hierarchical};
use crate::stream::recent::Confirmed;
use crate::stream::rows::Rows;
use crate::stream::tally::{Shares, Tally};
use crate::{channel, engine};

#[derive(Deserialize)]
pub struct State {
    options: Options,
    next_index: u64,
    rows: Rows,
    last_change: Confirmed,
    /// For each channel, the part of the current segment that came before `rows`.
    older: Vec<Tally>,
    posterior: Posterior,
    model: Model,
}

#[derive(Deserialize)]
struct Options {
    method: Method,
    sensitivity: Option<f64>,
    channels: Option<Vec<ChannelType>>,
    lambda: Option<f64>,
    alpha: Option<f64>,
    classes: Option<u64>,
    birth: Option<Birth>,
    seed: Option<u64>,
    mean_rate: Option<f64>,
    variance_rate: Option<f64>,
    rate_decay: Option<f64>,
    center: Option<Vec<f64>>,
    scale: Option<Vec<f64>>,
    max_runs: Option<u64>,
    max_classes: Option<u64>,
}

#[derive(Deserialize)]
#[allow(clippy::large_enum_variant, reason = "one is made, and only on its way to the migration")]
enum Model {
    Adaptive(Adaptive),
    Hierarchical(Hierarchical),
    Bocpd(Bocpd),
}

/// Fields that start with an underscore follow from the options and the rows, and are only read past.
#[derive(Deserialize)]
struct Adaptive {
    _point: (Vec<f64>, usize, bool, Vec<usize>),
    _noise: (Vec<f64>, Vec<f64>, u32),
    classes: AdaptiveClasses,
    _counts: LabelCounts,
    /// An index, then twenty numbers for each pair of channels.
    _cusums: (f64, Vec<[f64; 20]>),
    _countdowns: (u32, u32, u32),
    _minimum_effects: Vec<f64>,
    _thresholds: (f64, f64, f64, f64),
}

#[derive(Deserialize)]
struct AdaptiveClasses {
    restaurant: Restaurant,
    /// Class after class, `stride` numbers each: a quarter of a real value, the root of a count, or NaN if unseen.
    means: Vec<f64>,
    /// The mean absolute deviations, laid out like `means`.
    deviations: Vec<f64>,
    /// For each class, its shares in each binary or category channel.
    shares: Vec<Vec<Shares>>,
    _uncertainties: Vec<(f64, f64)>,
    _distances: (Vec<f64>, Vec<f64>, usize),
    /// 1 for a lone real or count channel, and otherwise the number of channels rounded up to an even one.
    stride: usize,
}

/// `paper` and `fixed`.
#[derive(Deserialize)]
struct Hierarchical {
    units: Vec<Standardiser>,
    standardised: Vec<f64>,
    restaurant: Restaurant,
    /// A class for each table, then the candidate for a new one.
    classes: Vec<GradientClass>,
    /// How many categories each channel has shown.
    categories: Vec<f64>,
    random: Xoshiro256PlusPlus,
    counts: LabelCounts,
}

#[derive(Deserialize)]
struct GradientClass {
    emissions: Vec<Emission>,
    rates: Rates,
    score: f64,
}

impl State {
    pub fn migrate(self) -> Option<Saved> {
        let Self { options, next_index, rows, last_change, older, posterior, model } = self;
        let segment = older.iter().map(Tally::durable).collect();
        let mut learned = Learned { changes: last_change.durable(), segment, ..Learned::default() };
        let predictive = match model {
            Model::Adaptive(Adaptive { classes, .. }) => {
                let parameters = (&classes.means[..], &classes.deviations[..], classes.stride);
                learned.classes = stabilised_classes(&classes.restaurant, parameters, &classes.shares, &rows.types)?;
                None
            }
            Model::Hierarchical(model) => Some(Predictive::Hierarchical(Box::new(model.migrate()))),
            Model::Bocpd(model) => Some(Predictive::Bocpd(model)),
        };
        // Format 1 had no times to give, so the next observation decides whether there are any.
        let position = Position { next_index, clock: Clock::Undecided };
        let durable = Durable { options: options.migrate(), position, rows: durable_rows(rows, Vec::new()), learned };
        let engine = |model| Engine { posterior, run_starts: Vec::new(), held: None, model };
        Some(Saved { durable, engine: predictive.map(engine::Model::Paper).map(engine) })
    }
}

impl Options {
    fn migrate(self) -> plain::Options {
        plain::Options {
            method: self.method,
            sensitivity: self.sensitivity,
            channels: self.channels,
            lambda: self.lambda,
            alpha: self.alpha,
            classes: self.classes,
            // Format 1 knew only the algorithm as printed, which naming a `birth` still gives.
            birth: self.birth.or((self.method == Method::Paper).then_some(Birth::Always)),
            seed: self.seed,
            mean_rate: self.mean_rate,
            variance_rate: self.variance_rate,
            rate_decay: self.rate_decay,
            center: self.center,
            scale: self.scale,
            max_runs: self.max_runs,
            max_classes: self.max_classes,
            ..plain::Options::default()
        }
    }
}

impl Hierarchical {
    fn migrate(self) -> hierarchical::Hierarchical {
        let Self { units, standardised, restaurant, classes, categories, random, counts } = self;
        let class = |GradientClass { emissions, rates, score }| classes::GradientClass {
            emissions,
            rates,
            score,
            left_behind: 0,
        };
        let classes =
            GradientClasses { restaurant, classes: classes.into_iter().map(class).collect(), categories, random };
        hierarchical::Hierarchical { units, standardised, classes, counts }
    }
}

/// The classes of `adaptive` as formats 1 and 2 laid them out, unless the sizes disagree.
pub fn stabilised_classes(
    restaurant: &Restaurant,
    (means, deviations, stride): (&[f64], &[f64], usize),
    shares: &[Vec<Shares>],
    types: &[channel::ChannelType],
) -> Option<Classes> {
    let discrete = types.iter().filter(|kind| !kind.is_measured()).count();
    let fits = stride >= types.len()
        && restaurant.len().saturating_mul(stride) <= means.len().min(deviations.len())
        && restaurant.len() == shares.len()
        && shares.iter().all(|shares| shares.len() == discrete);
    let class = |slot: usize| {
        let mut shares = shares[slot].iter();
        let members =
            |(at, kind): (usize, &channel::ChannelType)| match if kind.is_measured() { None } else { shares.next() } {
                Some(shares) => Members::Tally(shares.durable()),
                None => Members::Stabilised { mean: means[at], deviation: deviations[at] },
            };
        (slot * stride..).zip(types).map(members).collect()
    };
    fits.then(|| restaurant.durable(&class))
}
