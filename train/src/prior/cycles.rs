//! Cycles. The series goes through the real cycle stage, so the networks learn what that leaves behind.

use std::f64::consts::TAU;

use shiftpoint::training::Kind;

use super::changes::Change;
use crate::dice::Dice;

#[derive(Clone, Copy)]
enum Form {
    Smooth {
        harmonics: [(f64, f64); 3],
    },
    /// Low at night, with steep shoulders.
    Shifts {
        steepness: f64,
        bias: f64,
    },
    /// A job that runs for a share of each round.
    Job {
        share: f64,
    },
}

#[derive(Clone, Copy)]
pub struct Cycle {
    pub period: f64,
    form: Form,
    phase: f64,
    amplitude: f64,
    /// What the last two of every seven rounds are multiplied by.
    weekend: f64,
    /// What every round is multiplied by, above its trough. It is less than 1 on a holiday.
    activity: f64,
    /// How much one round differs from the next, in its height and in its timing.
    unevenness: f64,
}

impl Cycle {
    pub fn draw(dice: &mut Dice, length: usize, plain: bool) -> Self {
        // With under three rounds it is seldom found, but a smooth swing is still no row of turns.
        let longest = length as f64 / if dice.chance(0.25) { 2.0 } else { 4.0 };
        let usual = [7.0, 12.0, 24.0, 48.0, 96.0, 288.0, 1440.0][dice.pick(&[0.2, 0.1, 0.3, 0.1, 0.05, 0.2, 0.05])];
        let period = if usual < longest && dice.chance(0.75) { usual } else { dice.scale(4.0, longest.max(5.0)) };
        Self {
            period,
            form: Self::form(dice),
            phase: dice.between(0.0, 1.0),
            amplitude: dice.scale(1.5, if plain { 40.0 } else { 100.0 }),
            weekend: if period >= 24.0 && 25.0 * period < length as f64 && dice.chance(0.4) {
                dice.between(0.0, 0.9)
            } else {
                1.0
            },
            activity: 1.0,
            unevenness: dice.maybe(if plain { 0.1 } else { 0.8 }, 0.02, 0.35),
        }
    }

    fn form(dice: &mut Dice) -> Form {
        match dice.pick(&[0.55, 0.33, 0.12]) {
            0 => {
                let richness = dice.maybe(0.7, 0.1, 0.8);
                Form::Smooth {
                    harmonics: [1.0, richness, richness * richness].map(|size| (size, dice.between(0.0, TAU))),
                }
            }
            1 => Form::Shifts { steepness: dice.scale(1.5, 12.0), bias: dice.between(-0.6, 0.6) },
            _ => Form::Job { share: dice.scale(0.02, 0.3) },
        }
    }

    /// The same cycle after it stops, grows, shrinks, shifts, or takes another form or period.
    fn changed(self, dice: &mut Dice) -> Self {
        match dice.pick(&[0.15, 0.2, 0.2, 0.15, 0.15, 0.15]) {
            0 => Self { amplitude: 0.0, ..self },
            1 => Self { amplitude: self.amplitude * dice.scale(1.8, 3.0).powf(dice.sign(0.6)), ..self },
            2 => Self { phase: self.phase + dice.between(0.15, 0.85), ..self },
            3 => Self { form: Form::Shifts { steepness: 20.0, bias: dice.between(-0.5, 0.5) }, ..self },
            4 => Self { period: self.period * dice.scale(1.3, 2.0).powf(dice.sign(0.5)), ..self },
            _ => Self {
                weekend: if self.weekend < 0.6 { 1.0 } else { 0.2 },
                form: if self.period < 24.0 { Self::form(dice) } else { self.form },
                ..self
            },
        }
    }

    /// From about −1 to 1, after some `rounds`. Jobs and weekends last a little longer by `overrun`.
    fn height(&self, rounds: f64, overrun: f64) -> f64 {
        let wave = match self.form {
            Form::Smooth { harmonics } => (1..)
                .zip(harmonics)
                .map(|(nth, (size, phase))| size * (TAU * f64::from(nth) * rounds + phase).sin())
                .sum::<f64>(),
            Form::Shifts { steepness, bias } => (steepness * ((TAU * rounds).sin() + bias)).tanh(),
            Form::Job { share } => 3.0 * f64::from(rounds.fract() < share * (1.0 + overrun)) - 0.5,
        };
        (wave + 1.0) * self.activity * if rounds % 7.0 < 5.0 { 1.0 } else { self.weekend } - 1.0
    }

    /// The cycle at each of these `clocks`, and the changes in its form. A new form may last for only a round, as a
    /// holiday does, and a new swing may take turns with the old.
    pub fn heights(self, dice: &mut Dice, clocks: &[f64]) -> (Vec<f64>, Vec<Change>) {
        let at = (dice.between(0.25, 0.85) * clocks.len() as f64) as usize;
        let is_clear = clocks[at] > 5.0 * self.period;
        let later = (is_clear && self.amplitude > 4.0 && self.unevenness < 0.12 && dice.chance(0.75))
            .then(|| self.changed(dice));
        let is_odd_round = self.period >= 16.0 && dice.chance(0.25) && later.is_some();
        let later = if is_odd_round { Some(Self { activity: dice.maybe(0.5, 0.1, 0.4), ..self }) } else { later };
        let after = |at: usize, rounds: f64| {
            at + clocks[at..].partition_point(|clock| clock - clocks[at] < rounds * self.period)
        };
        let swings = later.is_some_and(|later| later.amplitude != self.amplitude && later.amplitude > 0.0);
        let (mut switches, takes_turns) = (vec![at], !is_odd_round && swings && dice.chance(0.6));
        switches.extend(is_odd_round.then(|| after(at, 1.0)));
        while let Some(&last) =
            switches.last().filter(|&&last| takes_turns && last < clocks.len() && switches.len() < 8)
        {
            switches.push(after(last, dice.scale(8.0, 40.0)));
        }
        let (mut gain, mut delay, mut overrun, mut last_round) = (dice.normal(), 0.0, 0.0, 0.0);
        let memory = (-2.0 / self.period).exp();
        let height = |(nth, clock): (usize, &f64)| {
            let cycle = later.filter(|_| switches.partition_point(|&switch| switch <= nth) % 2 == 1).unwrap_or(self);
            for state in [&mut gain, &mut delay] {
                *state = memory * *state + (1.0 - memory * memory).sqrt() * dice.normal();
            }
            let rounds = clock / cycle.period + cycle.phase + 1.0;
            if rounds.floor() != last_round {
                (last_round, overrun) = (rounds.floor(), dice.between(-0.25, 0.25));
            }
            let height = cycle.height(rounds + 0.05 * self.unevenness * delay, overrun);
            cycle.amplitude * ((height + 1.0) * (self.unevenness * gain).exp() - 1.0)
        };
        let heights = clocks.iter().enumerate().map(height).collect();
        // A new form shows only where it differs from the old.
        let reach =
            (self.period * if later.is_some_and(|later| later.weekend != self.weekend) { 3.5 } else { 0.2 }) as usize;
        let starts = switches.into_iter().filter(|&start| later.is_some() && start + reach + 4 < clocks.len());
        (
            heights,
            starts
                .map(|start| Change {
                    reach,
                    slack: self.period as usize,
                    ..Change::sudden(start + reach, Kind::Cycle)
                })
                .collect(),
        )
    }

    /// Whether it has edges that look like steps.
    pub fn is_sharp(&self) -> bool {
        match self.form {
            Form::Smooth { .. } => false,
            Form::Shifts { steepness, .. } => steepness * 16.0 > self.period,
            Form::Job { .. } => true,
        }
    }

    /// How many points it takes until its edges can be told from steps.
    pub fn recurrence(&self) -> usize {
        let rounds = if self.weekend < 1.0 { 7.0 } else { f64::from(self.is_sharp() && self.period > 30.0) };
        (2.2 * rounds * self.period) as usize
    }

    /// How far one round differs from the next, and the period.
    pub fn between_rounds(&self) -> (f64, f64) {
        (self.amplitude * self.unevenness, self.period)
    }

    pub fn amplitude(&self) -> f64 {
        self.amplitude
    }
}
