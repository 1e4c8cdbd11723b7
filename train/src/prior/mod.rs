//! The prior: random series whose changes are known. It is all that the networks know of the world.

mod changes;
mod cycles;
mod eras;
mod lurches;
mod noise;
mod recording;
mod storms;

use std::ops::Range;

pub use changes::Change;
use cycles::Cycle;
use noise::Noise;
use shiftpoint::Options;
use shiftpoint::training::{Kind, shortest_segment};

use crate::dice::Dice;

const HOUR: f64 = 3.6e6;

pub struct Draw {
    pub values: Vec<f64>,
    pub times: Option<Vec<f64>>,
    pub options: Options,
    pub truth: Vec<Change>,
    /// Whether its noise is about white and normal.
    pub is_plain: bool,
    /// At these points its habits cannot yet be told from changes, so little is learned against a candidate.
    pub unfair: Vec<Range<usize>>,
    pub has_sharp_cycle: bool,
    /// Whether it is evenly sampled, with no cycle and no held values, so that it can be one era of a longer series.
    can_be_era: bool,
}

/// A series before it is recorded.
struct Sketch<'a> {
    dice: &'a mut Dice,
    noise: Noise,
    intervals: Vec<f64>,
    places: Vec<usize>,
    /// The spikes and bursts at each point.
    outliers: Vec<f64>,
    plain: bool,
    /// Whether it goes back and forth between two states.
    alternates: bool,
}

pub fn draw(seed: u64) -> Draw {
    let dice = &mut Dice::new(seed);
    let mut options = Options::default();
    options.min_length = dice.chance(0.27).then(|| dice.scale(2.0, 7.0) as u64);
    let mut whole = era(dice, &options);
    while whole.can_be_era && (100..2500).contains(&whole.values.len()) && dice.chance(0.15) {
        let next = std::iter::repeat_with(|| era(dice, &options))
            .find(|next| next.can_be_era && (60..1500).contains(&next.values.len()));
        eras::join(dice, &mut whole, next.expect("the draws have no end"));
    }
    whole
}

/// A series whose noise keeps its character.
fn era(dice: &mut Dice, options: &Options) -> Draw {
    let alternates = dice.chance(0.06);
    let plain = dice.chance(if alternates { 0.8 } else { 0.42 });
    let held = dice.maybe(if alternates { 0.0 } else { 0.08 }, 2.0, 20.0).max(1.0) as usize;
    let lengths =
        [dice.scale(8.0, 60.0), dice.scale(60.0, 600.0), dice.scale(600.0, 5000.0), dice.scale(5000.0, 10_000.0)];
    let longest = if held > 1 {
        6000 / held
    } else if alternates {
        2500
    } else {
        usize::MAX
    };
    let length = (lengths[dice.pick(&[0.45, 0.4, 0.135, 0.015])] as usize).min(longest);

    let shortest = shortest_segment(options, length);
    let mut noise = Noise::draw(dice, length, plain, shortest);
    let wanders = noise.wanders();
    let mut places = changes::places(dice, length, shortest, alternates, wanders);
    // What wanders moves far in a gap anyway.
    let hidden = if wanders { &[] } else { &places[..] };
    let intervals = if held > 1 { vec![1.0; length] } else { recording::intervals(dice, length, hidden) };
    let outliers = noise.outliers(dice, length, |at| shortest_segment(options, at));
    let cycle = (length > 40 && held == 1 && !alternates && dice.chance(if length > 600 { 0.38 } else { 0.25 }))
        .then(|| Cycle::draw(dice, length, plain));
    noise.between_rounds = cycle.map_or(noise.between_rounds, |cycle| cycle.between_rounds());
    let recurrence = noise.recurrence().max(cycle.map_or(0, |cycle| cycle.recurrence()));
    let clocks = running_total(&intervals);
    let (heights, new_forms) = cycle.map_or((vec![0.0; length], Vec::new()), |cycle| cycle.heights(dice, &clocks));
    if let Some(cycle) = cycle {
        places.retain(|at| new_forms.iter().all(|change| at.abs_diff(change.at) as f64 > 2.0 * cycle.period));
    }

    // Counts and flags say little in a short series, and a short one is the most often made up by hand.
    let family = dice.pick(match length {
        ..60 => &[0.7, 0.05, 0.03, 0.05, 0.17],
        60..1500 => &[0.77, 0.07, 0.06, 0.05, 0.05],
        _ => &[0.67, 0.12, 0.15, 0.03, 0.03],
    });
    let is_plain = family == 2 || (family != 4 && noise.is_plain() && (plain || cycle.is_none()));
    let mut sketch = Sketch { dice, noise, intervals, places, outliers, plain, alternates };
    let amplitude = cycle.map_or(1.0, |cycle| cycle.amplitude());
    let (mut values, mut truth) = match family {
        0 => sketch.measured(&heights, amplitude, shortest),
        1 => sketch.counted(&heights, amplitude),
        2 => sketch.binary(),
        3 => sketch.totalled(&heights, amplitude),
        _ => sketch.exact(),
    };
    truth.extend(
        new_forms
            .into_iter()
            .map(|change| Change { is_faint: family != 0, ..change })
            .filter(|_| family != 2 && family != 4),
    );
    truth.sort_by_key(|change| change.at);

    let is_even = clocks[length - 1] == length as f64;
    if wanders && is_even && held == 1 && family == 0 {
        lurches::excuse(&values, &mut truth, shortest);
    }

    let slides = dice.chance(0.6);
    if held > 1 {
        values = recording::hold(dice, &values, &mut truth, held, slides);
    }
    if dice.chance(0.06) {
        recording::lose(dice, &mut values);
    }
    let is_sharp = cycle.is_some_and(|cycle| cycle.is_sharp());
    let day = |cycle: Cycle| 24.0 * HOUR * if cycle.period == 7.0 { 7.0 } else { 1.0 } / cycle.period;
    let tick = cycle.filter(|_| is_sharp || dice.chance(0.7)).map_or(HOUR / 7.3, day);
    let has_times = held == 1 && (!is_even || is_sharp || (!alternates && dice.chance(0.5)));
    let times = has_times.then(|| clocks.iter().map(|clock| clock * tick).collect());
    let plateaus = if family == 4 { 0 } else { first_plateaus(&values, shortest_segment(options, 0)) };
    let unfair = std::iter::once(0..plateaus.max(recurrence * held)).collect();
    let has_sharp_cycle = is_sharp || truth.iter().any(|change| change.kind == Kind::Cycle);
    let can_be_era = is_even && held == 1 && cycle.is_none() && family < 2 && eras::keeps_moving(&values);
    Draw { values, times, options: options.clone(), truth, is_plain, unfair, has_sharp_cycle, can_be_era }
}

impl Sketch<'_> {
    /// A level under noise, which may grow, curve, warm up, compound, be averaged or be rounded.
    fn measured(&mut self, heights: &[f64], amplitude: f64, shortest: usize) -> (Vec<f64>, Vec<Change>) {
        let Self { dice, noise, intervals, places, outliers, plain, alternates } = self;
        let mut course = changes::measured(dice, places, noise, intervals, *plain, *alternates);
        if dice.chance(0.05) {
            changes::warm_up(dice, &mut course, noise.size(), shortest);
        }
        if shortest >= 4 && !*alternates && dice.chance(if *plain { 0.08 } else { 0.2 }) {
            storms::add(dice, &mut course, noise.size(), shortest);
        }
        let (ordinary, length) = (noise.ordinary(dice, &course.scales, intervals), intervals.len());
        let lowest = course.levels.iter().copied().fold(0.0, f64::min);
        let base = (noise.size() * dice.scale(4.0, 100.0)).max(1.3 * amplitude) - lowest;
        // The cycle and the noise are often shares of the level.
        let is_proportional = dice.chance(0.45);
        let noise_growth = if is_proportional { 1.0 } else { f64::from(dice.chance(0.3)) * 0.5 };
        let growth = dice.maybe(0.1, 0.3, 4.0) * dice.sign(0.8) / length as f64;
        let (curve, power) = (
            noise.size() * dice.maybe(if length < 100 { 0.15 } else { 0.06 }, 8.0, 300.0) * dice.sign(0.7),
            dice.between(1.5, 3.0),
        );
        let spike_growth = i32::from(dice.chance(0.5));
        let noise_grows = dice.chance(0.6);
        let value = |at: usize| {
            let (level, grown) = (base + course.levels[at] + course.transients[at], (growth * at as f64).exp());
            let cycle =
                heights[at] * if is_proportional { level / base } else { 1.0 } * f64::from(course.scales[at] > 0.0);
            let size = (1.0 + heights[at] / (base + lowest)).max(0.1).powf(noise_growth)
                * if noise_grows { grown } else { 1.0 };
            (level + cycle) * grown
                + curve * (at as f64 / length as f64).powf(power)
                + size * (ordinary[at] + outliers[at] * course.scales[at].powi(spike_growth))
        };
        let mut values: Vec<f64> = (0..length).map(value).collect();
        if !*plain && dice.chance(0.12) {
            recording::compound(&mut values, dice.scale(0.7, 3.5));
        }
        if shortest >= 4 && dice.chance(if *plain { 0.01 } else { 0.1 }) {
            let width = dice.scale(2.0, 7.0) as usize;
            recording::smooth(&mut values, &mut course.truth, width);
        }
        // A gauge that wanders slowly is the most often read to a coarse grain.
        let wanders = noise.wanders();
        if dice.chance(if wanders { 0.32 } else { 0.16 }) {
            let grain = dice.scale(if wanders { 0.8 } else { 0.3 }, 8.0) * noise.size();
            recording::round(dice, &mut values, grain);
            // Rounding hides a change that moves no value.
            let moves = |change: &Change| {
                values[change.at.saturating_sub(30)..length.min(change.at + 30)]
                    .windows(2)
                    .any(|pair| (pair[0] - pair[1]).abs() > grain / 2.0)
            };
            course.truth.retain(moves);
        }
        (values, course.truth)
    }

    /// Poisson counts, whose rate may itself vary.
    fn counted(&mut self, heights: &[f64], amplitude: f64) -> (Vec<f64>, Vec<Change>) {
        let Self { dice, noise, intervals, places, outliers, plain, .. } = self;
        let dispersion = dice.maybe(if *plain { 0.2 } else { 0.7 }, 0.1, 1.0);
        let course = changes::rates(dice, places, intervals.len(), false, dispersion);
        let (ordinary, depth) = (noise.ordinary(dice, &vec![1.0; intervals.len()], intervals), dice.between(0.2, 0.9));
        let size = ordinary.iter().map(|value| value.abs()).sum::<f64>() / ordinary.len() as f64;
        let count = |at: usize| {
            let factor = (dispersion * (ordinary[at] / size).clamp(-4.0, 4.0)).exp()
                * (1.0 + depth * heights[at] / amplitude).max(0.02);
            dice.poisson(course.levels[at] * factor + outliers[at].abs() * course.levels[at].sqrt().min(1.0))
        };
        ((0..intervals.len()).map(count).collect(), course.truth)
    }

    /// Flags, which may stay as they are for a few points.
    fn binary(&mut self) -> (Vec<f64>, Vec<Change>) {
        let course = changes::rates(self.dice, &self.places, self.intervals.len(), true, 0.0);
        let (stickiness, mut flag) = (self.dice.maybe(0.2, 0.4, 0.8), false);
        let next = |&share: &f64| {
            flag = if self.dice.chance(stickiness) { flag } else { self.dice.chance(share) };
            f64::from(flag)
        };
        (course.levels.iter().map(next).collect(), course.truth)
    }

    /// The running total of counts. A new rate is a turn, and the counter may start again from 0.
    fn totalled(&mut self, heights: &[f64], amplitude: f64) -> (Vec<f64>, Vec<Change>) {
        // A spike in the counts would be a plain step in their total.
        self.outliers.fill(0.0);
        let (counts, mut truth) = self.counted(heights, amplitude);
        truth.iter_mut().for_each(|change| (change.kind, change.slack) = (Kind::Turn, 2 * change.slack));
        let mut totals = running_total(&counts);
        let at = (self.dice.between(0.2, 0.9) * counts.len() as f64) as usize;
        if at > 7
            && at + 7 < counts.len()
            && totals[at] > 20.0
            && self.dice.chance(0.25)
            && truth.iter().all(|change| change.at.abs_diff(at) > 7)
        {
            let reached = totals[at];
            totals[at..].iter_mut().for_each(|total| *total -= reached);
            truth.push(Change::sudden(at, Kind::Step));
        }
        (totals, truth)
    }

    /// Levels, lines and curves with no noise at all.
    fn exact(&mut self) -> (Vec<f64>, Vec<Change>) {
        let Self { dice, noise, intervals, places, outliers, .. } = self;
        let (length, course) = (intervals.len(), changes::measured(dice, places, noise, intervals, true, false));
        let (curve, power, has_spikes) = (dice.maybe(0.15, 1.0, 300.0), dice.between(1.5, 4.0), dice.chance(0.3));
        let value = |at: usize| {
            course.levels[at]
                + curve * (at as f64 / length as f64).powf(power)
                + if has_spikes { outliers[at] } else { 0.0 }
        };
        let rise = |at: usize| (course.levels[at] - course.levels[at - 1]) / intervals[at].max(1e-9);
        let change = |&at: &usize| {
            let kind = if (rise(at + 1) - rise(at - 1)).abs() > 1e-6 { Kind::Turn } else { Kind::Step };
            let known = course.truth.iter().find(|change| change.at == at && change.kind != Kind::Spread);
            known
                .map(|&known| Change { is_faint: false, ..known })
                .or(((rise(at) - rise(at - 1)).abs() > 1e-6).then_some(Change::sudden(at, kind)))
        };
        ((0..length).map(value).collect(), places.iter().filter_map(change).collect())
    }
}

/// How long the `values` are only a plateau or two of at least `shortest` points, as held or rounded ones are at first.
/// A whole series of up to four counts too.
fn first_plateaus(values: &[f64], shortest: usize) -> usize {
    let plateaus = values.chunk_by(|a, b| a == b).map(<[f64]>::len).take_while(|&run| run >= shortest);
    let [two, four] = [2, 4].map(|count| plateaus.clone().take(count).sum());
    if four == values.len() { four } else { two }
}

fn running_total(values: &[f64]) -> Vec<f64> {
    values.iter().scan(0.0, |total, value| (*total += value, Some(*total)).1).collect()
}
