//! The layout of format 2, and its migration. It is frozen, and shares types with the live code as `v1` does.

use serde::Deserialize;

use super::convert::durable_rows;
use super::state::{Engine, Saved};
use super::v1::stabilised_classes;
use crate::classes::Restaurant;
use crate::durable::options::Options;
use crate::durable::{self, Clock, Cycles, Durable, Learned, Mean, Move, Moved, Position, Profile, Unreported};
use crate::engine;
use crate::paper::Predictive;
use crate::paper::bocpd::Bocpd;
use crate::paper::by_posterior::Held;
use crate::paper::hierarchical::Hierarchical;
use crate::paper::posterior::Posterior;
use crate::stream::recent::Confirmed;
use crate::stream::rows::Rows;
use crate::stream::tally::{Shares, Tally};
use crate::waveform::Waves;

#[derive(Deserialize)]
pub struct State {
    options: Options,
    next_index: u64,
    clock: Clock,
    rows: Rows,
    times: Vec<f64>,
    run_starts: Vec<(f64, f64)>,
    last_change: Confirmed,
    older: Vec<Tally>,
    posterior: Posterior,
    model: Model,
    held: Option<Held>,
}

#[derive(Deserialize)]
enum Model {
    Adaptive(Box<Adaptive>),
    Hierarchical(Box<Hierarchical>),
    Bocpd(Bocpd),
    Waveform(Box<Waves>),
}

/// Here and below, a field that starts with an underscore is only read past, and values are a quarter of the data's.
#[derive(Deserialize)]
struct Adaptive {
    tracks: Vec<Option<Track>>,
    restaurant: Restaurant,
    means: Vec<f64>,
    deviations: Vec<f64>,
    shares: Vec<Vec<Shares>>,
    _uncertainties: Vec<(f64, f64)>,
    _distances: (Vec<f64>, Vec<f64>, usize),
    stride: usize,
    _point: (Vec<f64>, usize, bool, Vec<usize>),
    _labels: Vec<u16>,
    _schedule: [f64; 9],
    _origins: Vec<(f64, f64)>,
    pending: Option<Pending>,
    _waits: (f64, bool),
}

/// An index, a clock, a value, a profile and a weight.
type Sample = (f64, f64, f64, f32, f32);
/// Seven levels of means, an anchor, a unit, and whether there is a cycle.
type Grid = ([(Vec<f32>, [f64; 3]); 7], f64, f64, bool);

#[derive(Deserialize)]
struct Track {
    _resolution: (Option<f64>, [f64; 8], bool),
    _spike_filter: (Vec<Sample>, usize, f64),
    bins: Vec<Bin>,
    _history: (usize, f64),
    _past: Option<(Timing, Grid)>,
    _search: (Vec<(f64, f64)>, [f64; 11]),
    pattern: Option<Pattern>,
    _noise: ([f64; 16], [f64; 2]),
    _habit: [f64; 3],
    _cusum: [f64; 9],
    _schedule: (f64, f64, u32, f64),
    _relearning: ([f64; 3], bool, bool),
}

#[derive(Deserialize)]
struct Bin {
    index: f64,
    first_clock: f64,
    clock: f64,
    mean: f64,
    roughness: f64,
    profile: f32,
    count: f32,
    _weights: (f32, f32),
}

#[derive(Deserialize)]
struct Timing {
    by_clock: bool,
    origin: f64,
    points: f64,
    duration: Option<f64>,
}

#[derive(Deserialize)]
struct Pattern {
    timing: Timing,
    profiles: Vec<Profile>,
    swing: f64,
    stray: f64,
    growth: f64,
}

#[derive(Deserialize)]
struct Pending {
    index: f64,
    probability: f64,
    interval: (f64, f64),
    time: Option<f64>,
    effects: Vec<(Effect, Tally)>,
    _wait: (f64, bool),
}

#[derive(Deserialize)]
struct Effect {
    channel: usize,
    hypothesis: Hypothesis,
    amount: f64,
    jump: f64,
    _preceded_by: f64,
    _clock: f64,
    level: f64,
    slope: f64,
    base: f64,
    _phase_noise: f64,
    noise: f64,
    _context: ([f64; 4], bool, bool),
    least: f64,
    habit: f64,
}

#[derive(Deserialize)]
enum Hypothesis {
    Shock(Shock),
    Spread,
    Shares,
}

#[derive(Deserialize)]
enum Shock {
    Step,
    Turn,
    Swing,
}

impl State {
    pub fn migrate(self) -> Option<Saved> {
        let Self { options, next_index, clock, rows, times, run_starts, last_change, older, posterior, model, held } =
            self;
        let segment = older.iter().map(Tally::durable).collect();
        let mut learned = Learned { changes: last_change.durable(), segment, ..Learned::default() };
        let model = match model {
            Model::Adaptive(model) => {
                model.record(&mut learned, &rows)?;
                None
            }
            Model::Hierarchical(model) => Some(engine::Model::Paper(Predictive::Hierarchical(model))),
            Model::Bocpd(model) => Some(engine::Model::Paper(Predictive::Bocpd(model))),
            Model::Waveform(model) => Some(engine::Model::Waveform(model)),
        };
        let durable =
            Durable { options, position: Position { next_index, clock }, rows: durable_rows(rows, times), learned };
        Some(Saved { durable, engine: model.map(|model| Engine { posterior, run_starts, held, model }) })
    }
}

impl Adaptive {
    fn record(self, learned: &mut Learned, rows: &Rows) -> Option<()> {
        let parameters = (&self.means[..], &self.deviations[..], self.stride);
        learned.classes = stabilised_classes(&self.restaurant, parameters, &self.shares, &rows.types)?;
        learned.changes.unreported = self.pending.map(|pending| pending.migrate(learned.changes.last_detected_at));
        let first_row = rows.indices.first().copied().unwrap_or(0.0);
        for (channel, track) in self.tracks.into_iter().enumerate() {
            let (bins, pattern) = track.map_or((Vec::new(), None), |track| (track.bins, track.pattern));
            let swing = pattern.as_ref().map_or(0.0, |pattern| pattern.swing);
            let older = bins.windows(2).take_while(|pair| pair[1].index <= first_row);
            learned.means.push(older.map(|pair| pair[0].migrate(swing)).collect());
            learned.cycles.extend(pattern.map(|pattern| pattern.migrate(channel)));
        }
        Some(())
    }
}

impl Bin {
    fn migrate(&self, swing: f64) -> Mean {
        let Self { index, first_clock, clock, mean, roughness, profile, count, .. } = *self;
        let (mean, roughness) = (4.0 * (mean - swing * f64::from(profile)), 4.0 * roughness);
        Mean { index: index as u64, first_clock, clock, count: count as u32, mean, roughness }
    }
}

impl Pattern {
    fn migrate(self, channel: usize) -> Cycles {
        Cycles {
            channel,
            by_time: self.timing.by_clock,
            origin: self.timing.origin,
            slot_points: self.timing.points,
            slot_duration: self.timing.duration,
            profiles: self.profiles,
            amplitude: 4.0 * self.swing,
            between_rounds: 4.0 * self.stray,
            noise_growth: self.growth,
        }
    }
}

impl Pending {
    fn migrate(self, detected_at: u64) -> Unreported {
        let Self { index, probability, interval: (first, last), time, effects, .. } = self;
        let channels = effects.iter().map(|(effect, before)| effect.migrate(before.durable())).collect();
        Unreported {
            index: index as u64,
            time,
            interval: (first as u64, last as u64),
            detected_at,
            probability,
            channels,
        }
    }
}

impl Effect {
    fn migrate(&self, before: durable::Tally) -> Moved {
        let kind = match self.hypothesis {
            Hypothesis::Shock(Shock::Step) => Move::Step,
            Hypothesis::Shock(Shock::Turn) => Move::Turn,
            Hypothesis::Shock(Shock::Swing) => Move::Cycle,
            Hypothesis::Spread => Move::Spread,
            Hypothesis::Shares => Move::Shares,
        };
        let [shift, base, level, slope, noise, least] =
            [self.jump, self.base, self.level, self.slope, self.noise, self.least.max(self.habit)]
                .map(|value| 4.0 * value);
        let amount = if kind == Move::Shares { self.amount } else { 4.0 * self.amount };
        Moved { channel: self.channel, kind, amount, shift, base, level, slope, noise, least, before }
    }
}
