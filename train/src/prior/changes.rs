//! Where a series changes, and how.

use shiftpoint::training::Kind;

use super::noise::Noise;
use crate::dice::Dice;

/// A change with a lower z-score than this can hardly be found.
const FAINT: f64 = 4.0;
/// Changes that are more than this many are mostly sudden, and in a mess also clear, or a person would take them for noise.
const MANY: usize = 7;
const CLEAR: f64 = 10.0;
/// Spikes beside even a plain change may move it this far.
const LEAST_SLACK: usize = 3;
/// A segment up to this long is an incident, which mostly ends where it began.
const BRIEF: usize = 40;
/// Every point of a series that is shorter than this shows on a plot.
const SHORT: usize = 600;

#[derive(Debug, Clone, Copy)]
pub struct Change {
    /// Its middle, and how many points it takes on each side of that.
    pub at: usize,
    pub reach: usize,
    /// How far beyond that the noise lets it stray. A candidate that lies further off is not this change.
    pub slack: usize,
    pub kind: Kind,
    /// Whether it is too faint to find. Nothing is learned from such a change, for or against.
    pub is_faint: bool,
}

impl Change {
    pub fn sudden(at: usize, kind: Kind) -> Self {
        Self { at, reach: 0, slack: LEAST_SLACK, kind, is_faint: false }
    }
}

/// The `slack` of a change that has this `z`-score between blocks of each width: the first width at which it shows.
fn slack(room: f64, z: impl Fn(f64) -> f64) -> usize {
    let mut widths = std::iter::successors(Some(LEAST_SLACK as f64), |width| Some(1.4 * width));
    widths.find(|&width| width > room || z(width) > FAINT).unwrap_or(room) as usize
}

/// The parts of a series that its changes move.
pub struct Course {
    pub levels: Vec<f64>,
    /// What overshoots a step, and fades.
    pub transients: Vec<f64>,
    pub scales: Vec<f64>,
    pub truth: Vec<Change>,
}

/// The places of the changes in a series of this `length`, at least `shortest` apart. One that `alternates` has many.
pub fn places(dice: &mut Dice, length: usize, shortest: usize, alternates: bool, wanders: bool) -> Vec<usize> {
    // None, a few, many, or one incident. On a plot of a short series that wanders, a person nearly always marks a few.
    let shares = match (shortest < 4, wanders && length < SHORT) {
        (true, _) => [0.2, 0.3, 0.14, 0.36],
        (_, true) => [0.08, 0.78, 0.1, 0.04],
        _ => [0.24, 0.43, 0.18, 0.15],
    };
    let usual = match dice.pick(&shares) {
        _ if alternates => dice.scale(12.0, 300.0).min(length as f64 / 3.0),
        0 => return Vec::new(),
        1 => length as f64 / dice.scale(if wanders { 1.5 } else { 0.9 }, 7.0),
        2 => (length as f64 / dice.scale(3.0, 30.0)).max(dice.scale(5.0, 60.0)),
        // One incident, in a series that is otherwise quiet.
        _ => {
            let (start, duration) =
                ((dice.between(0.1, 0.9) * length as f64) as usize, shortest + dice.maybe(0.7, 1.0, 24.0) as usize);
            return [start, start + duration]
                .into_iter()
                .filter(|&at| start >= shortest && at + shortest <= length)
                .collect();
        }
    };
    let unevenness = if alternates && dice.chance(0.4) { 0.0 } else { 0.5 };
    let (is_regular, brief) =
        (dice.chance(0.45) || unevenness == 0.0, if alternates { 0.0 } else { dice.maybe(0.45, 0.1, 1.0) });
    let (mut places, mut at, mut is_brief) = (Vec::new(), 0, true);
    loop {
        is_brief = dice.chance(if is_brief { 0.2 } else { 1.0 } * brief) && !places.is_empty();
        at += match is_brief {
            true => shortest + dice.scale(1.0, BRIEF as f64) as usize - 1,
            false if is_regular => shortest.max((usual * dice.between(1.0 - unevenness, 1.0 + unevenness)) as usize),
            false => shortest + (usual * (dice.exponential() + dice.exponential()) / 2.0) as usize,
        };
        if at + shortest > length {
            return places;
        }
        places.push(at);
    }
}

/// The points on the shorter side of the `nth` of the `places`.
pub fn room(places: &[usize], nth: usize, length: usize) -> f64 {
    let (before, after) =
        (nth.checked_sub(1).map_or(0, |nth| places[nth]), places.get(nth + 1).copied().unwrap_or(length));
    (places[nth] - before).min(after - places[nth]) as f64
}

/// Steps, turns, gradual moves and changes of spread at these `places`, among points these `intervals` apart.
pub fn measured(
    dice: &mut Dice,
    places: &[usize],
    noise: &Noise,
    intervals: &[f64],
    plain: bool,
    alternates: bool,
) -> Course {
    let (length, size) = (intervals.len(), noise.size());
    let (is_crowded, usual_room) = (places.len() > MANY, length as f64 / (places.len() + 1) as f64);
    let may_turn = !alternates && (!is_crowded || usual_room > 60.0);
    let wanders = noise.wanders();
    let turn_shares = if wanders { [0.4, 0.35, 0.25] } else { [0.62, 0.14, 0.24] };
    let turning = if may_turn { [0.0, 0.4, 1.0][dice.pick(&turn_shares)] } else { 0.0 };
    let spreading =
        if alternates { f64::from(dice.chance(0.1)) } else { [0.0, 0.3, 1.0][dice.pick(&[0.7, 0.17, 0.13])] };
    let returning = if alternates { 1.0 } else { dice.maybe(0.5, 0.2, 1.4) };
    // What wanders seldom jumps: a price or a population falls over several points.
    let gradual = match (is_crowded, plain) {
        (true, _) => dice.maybe(if alternates { 0.05 } else { 0.25 }, 0.1, 0.6),
        (false, true) => dice.maybe(0.22, 0.3, 2.0),
        (false, false) => dice.maybe(if wanders { 0.7 } else { 0.36 }, 0.3, 2.0),
    };
    let unsettling = dice.maybe(if plain { 0.15 } else { 0.5 }, 0.1, 1.0);
    let (overshooting, sticking) = (dice.maybe(if plain { 0.04 } else { 0.15 }, 0.3, 1.0), dice.maybe(0.16, 0.3, 1.0));
    // What a person marks in a short series that wanders is seldom far beyond its other moves.
    let boldness = if wanders && length < SHORT { 0.25 } else { 1.0 };
    let usual_step = size
        * [dice.scale(1.2, 30.0 * boldness), dice.scale(0.35, 1.8), dice.scale(20.0, 2000.0)]
            [dice.pick(if plain { &[0.6, 0.3, 0.1] } else { &[0.76, 0.13, 0.11] })];
    let usual_step = if alternates { usual_step.min(size * dice.scale(1.2, 30.0)).max(size * 1.2) } else { usual_step };
    let usual_step = if is_crowded && (alternates || !plain) {
        usual_step.max(CLEAR * noise.error(0, usual_room))
    } else {
        usual_step
    };
    // Some series mostly step one way.
    let rising = [0.5, 0.9, 0.1][dice.pick(&[0.8, 0.12, 0.08])];
    let variety = if dice.chance(if alternates { 0.6 } else { 0.25 }) { 0.05 } else { dice.scale(0.2, 1.8) };
    let usual_slope = size * noise.wander(usual_room / 4.0).sqrt() * dice.scale(4.0, 1000.0 * boldness)
        / (2.0 * length as f64 / (places.len() + 1) as f64).min(length as f64);
    let mut slope = if dice.chance(if turning > 0.0 { 0.6 } else { 0.22 }) { usual_slope * dice.normal() } else { 0.0 };

    // Each is what is added at a point, to the level and to the slope.
    let (mut steps, mut turns) = (vec![0.0; length], vec![0.0; length]);
    let mut course =
        Course { levels: Vec::new(), transients: vec![0.0; length], scales: vec![1.0; length], truth: Vec::new() };
    let (mut scale, mut last_step) = (1.0_f64, 0.0);
    turns[0] = slope;
    for (nth, &at) in places.iter().enumerate() {
        let room = room(places, nth, length);
        let mut reach = if room > 9.0 && dice.chance(gradual) {
            dice.scale((room / 16.0).clamp(1.0, 2.0), room / 2.5) as usize
        } else {
            0
        };
        let is_incident = nth > 0 && at - places[nth - 1] <= BRIEF && length > 4 * BRIEF;
        let undoes = (is_incident || scale == 0.0) && last_step != 0.0;
        let (kind, z, slack) = if dice.chance(turning) && room >= 6.0 && !undoes && scale > 0.0 {
            let old = slope;
            // A short slope between two levels is a gradual step, and not two turns.
            let is_short =
                nth > 0 && 3 * (at - places[nth - 1]) < places[nth - 1] - if nth > 1 { places[nth - 2] } else { 0 };
            slope = match dice.pick(&[if slope == 0.0 || is_short { 0.0 } else { 0.3 }, 0.4, 1.0]) {
                0 => 0.0,
                kept => slope * f64::from(kept == 1) + dice.sign(0.5) * usual_slope * dice.scale(0.6, 3.0),
            };
            spread_over(dice, &mut turns[at - reach..=at + reach], slope - old);
            let z = |width: f64| (slope - old).abs() * width / 2.0 / scale / noise.drift(width.max(1.0));
            (Kind::Turn, z(0.12 * room).max(z(0.25 * room)).max(z(0.5 * room)), 3 * slack(room, z) / 2)
        } else if (dice.chance(spreading) || scale == 0.0) && !undoes {
            let sticks = scale == 1.0 && dice.chance(0.15);
            last_step = 0.0;
            let ratio = match scale {
                0.0 => f64::INFINITY,
                _ if sticks => 0.0,
                _ => dice.scale(1.8, 12.0).powf(dice.sign(if scale > 2.0 {
                    0.0
                } else if scale < 0.5 {
                    1.0
                } else {
                    0.5
                })),
            };
            (scale, reach) = (if scale == 0.0 { 1.0 } else { scale * ratio }, 0);
            let z = |width: f64| ratio.ln().abs().min(2.5) * (width / 2.0).sqrt();
            (Kind::Spread, z(room), 2 * slack(room, z))
        } else {
            let returns = last_step != 0.0
                && (scale == 0.0 || dice.chance(if is_incident { returning.max(0.75) } else { returning }));
            // One step may dwarf all the others, as when a unit changes.
            let dwarfing = dice.maybe(if is_crowded { 0.005 } else { 0.05 }, 20.0, 2000.0).max(1.0);
            let own = usual_step * dwarfing * (variety * dice.normal()).exp() * noise.wander(1.0 + 4.0 * reach as f64);
            let step = if returns { -last_step } else { dice.sign(rising) * own };
            spread_over(dice, &mut steps[at - reach..=at + reach], step);
            // A fault often makes a metric noisier too, and its end makes it calm again.
            if dice.chance(unsettling) {
                scale = dice.scale(0.5, 2.0) * (step.abs() / size * dice.scale(0.02, 0.6)).max(1.0);
            }
            // An outage reads the same throughout, and what it held up often comes all at once when it ends.
            scale *= f64::from(!dice.chance(sticking));
            if dice.chance(overshooting) {
                let (height, kept) = (step * dice.scale(0.3, 12.0), dice.between(0.3, 0.85));
                (0..)
                    .zip(course.transients[at..].iter_mut().take(60))
                    .for_each(|(age, transient)| *transient += height * kept.powi(age));
            }
            scale = if returns { 1.0 } else { scale };
            last_step = if returns { 0.0 } else { step };
            let old_scale = course.scales[at - 1];
            let z = step.abs()
                / scale.midpoint(old_scale).min(4.0 * scale.min(old_scale)).max(0.1)
                / noise.error(reach, room);
            let (louder, calmer) = (scale.max(old_scale), scale.min(old_scale));
            (
                if step.abs() < size * louder && louder > 2.0 * calmer {
                    Kind::Spread
                } else if reach > 0 {
                    Kind::Ramp
                } else {
                    Kind::Step
                },
                z,
                slack(room, |width| step.abs() / louder / 1.4 / noise.drift(width)),
            )
        };
        course.scales[at..].fill(scale);
        course.truth.push(Change { at, reach, slack, kind, is_faint: z < FAINT });
    }
    let (mut level, mut slope) = (0.0, 0.0);
    for at in 0..length {
        slope += turns[at];
        level += steps[at] + slope * intervals[at];
        course.levels.push(level);
    }
    course
}

/// Starts the `course` far off its level, as a program is slow until it is warm. Where it has settled is a change.
pub fn warm_up(dice: &mut Dice, course: &mut Course, size: f64, shortest: usize) {
    let (height, pace, power) = (size * dice.scale(10.0, 3000.0), dice.scale(0.5, 30.0), dice.between(1.5, 4.0));
    let (side, roughness) = (dice.sign(0.85), dice.maybe(0.7, 0.1, 0.6));
    let excess = |at: usize| height * (1.0 + at as f64 / pace).powf(-power);
    let settled = (0..).find(|&at| excess(at) < (2.0 * size).max(height / 100.0)).unwrap_or(0);
    if 2 * settled + shortest < course.truth.first().map_or(course.levels.len(), |first| first.at) {
        for (at, transient) in course.transients.iter_mut().enumerate() {
            *transient += side * excess(at) * (roughness * dice.normal()).exp();
        }
        let change = Change {
            at: 2 * settled / 3,
            reach: settled / 3,
            slack: settled / 2 + LEAST_SLACK,
            ..Change::sudden(0, Kind::Step)
        };
        course.truth.splice(..0, (2 * settled / 3 >= shortest).then_some(change));
    }
}

/// Shares an `amount` among some `points`: evenly, as a smooth curve, or fastest at first.
fn spread_over(dice: &mut Dice, points: &mut [f64], amount: f64) {
    let (form, count) = (dice.pick(&[0.4, 0.4, 0.2]), points.len() as f64);
    let weight = |nth: usize| {
        [1.0, (std::f64::consts::PI * (nth as f64 + 0.5) / count).sin().powi(2), (-3.0 * nth as f64 / count).exp()]
            [form]
    };
    let total: f64 = (0..points.len()).map(weight).sum();
    points.iter_mut().enumerate().for_each(|(nth, point)| *point += amount * weight(nth) / total);
}

/// The rate of a count, or the share of ones if it `is_binary`, which steps at these `places`.
pub fn rates(dice: &mut Dice, places: &[usize], length: usize, is_binary: bool, dispersion: f64) -> Course {
    let mut rate = if is_binary { dice.between(-0.15, 1.0).max(0.0).powi(2) } else { dice.scale(0.03, 40.0) };
    let rising = dice.chance(0.3).then_some(f64::from(rate < 0.5));
    let mut course =
        Course { levels: vec![rate; length], transients: Vec::new(), scales: Vec::new(), truth: Vec::new() };
    for (nth, &at) in places.iter().enumerate() {
        let old = rate;
        rate = match is_binary {
            true if dice.chance(0.15) => f64::from(dice.chance(0.3)),
            true => (rate + dice.sign(rising.unwrap_or(1.0 - rate)) * dice.scale(0.08, 0.7)).clamp(0.0, 1.0),
            false => {
                (rate * dice.scale(1.3, 12.0).powf(dice.sign(if rate < 0.2 { 0.9 } else { 0.5 }))).clamp(0.02, 300.0)
            }
        };
        let mean = (rate + old) / 2.0;
        let variance = if is_binary { mean * (1.0 - mean) + 1e-9 } else { mean + (dispersion * mean).powi(2) };
        let (room, z) = (room(places, nth, length), |width: f64| (rate - old).abs() * (width / 2.0 / variance).sqrt());
        course.levels[at..].fill(rate);
        course.truth.push(Change {
            is_faint: z(room) < FAINT,
            slack: slack(room, z),
            ..Change::sudden(at, Kind::Step)
        });
    }
    course
}
