//! What a series does when nothing changes. Sizes are in units of its quickest noise.

use std::f64::consts::{SQRT_2, TAU};

use crate::dice::Dice;

/// The distribution of one shock, with a spread of about 1.
#[derive(Clone, Copy)]
enum Tails {
    Normal,
    Heavy {
        degrees: f64,
    },
    Skewed {
        skew: f64,
    },
    /// A share of the values lie a gap above the rest.
    TwoModes {
        gap: f64,
        share: f64,
    },
}

pub struct Noise {
    tails: Tails,
    /// The way that skew, spikes and bursts mostly point.
    side: f64,
    /// AR(1) correlation, and white noise on top of it.
    correlation: f64,
    white: f64,
    /// What each point adds to the level and to the slope, and how much of that slope is kept.
    walk: f64,
    bend: f64,
    bend_memory: f64,
    /// The rate and the size of spikes, which are too short to be a segment, and of bursts, which fade.
    spikes: (f64, f64),
    bursts: (f64, f64),
    burst_memory: f64,
    /// The rate and the size of the jumps in a level that is restless anyway, and how much of them is kept.
    jolts: (f64, f64, f64),
    /// The spread of the log of the noise's size, and how much of that is kept.
    volatility: (f64, f64),
    /// The size and the period of an oscillation too irregular to be a cycle, as a thermostat makes.
    ripple: (f64, f64),
    /// The height and the usual length of a sawtooth, as memory fills and is freed.
    sawtooth: (f64, f64),
    /// The gap between two states, and how long each usually lasts.
    flips: (f64, f64),
    /// The rate of small shifts in the level, as a latency makes among its spikes, and the spread of those levels.
    creep: (f64, f64),
    /// How far the rounds of a cycle differ, and its period. The cycle draws that, and changes must stand out from it.
    pub between_rounds: (f64, f64),
}

impl Noise {
    /// A `plain` series has white noise. Of the others, half have one oddity, and half any number.
    pub fn draw(dice: &mut Dice, length: usize, plain: bool, shortest: usize) -> Self {
        // Correlation, a walk, a bend, bursts, jolts, volatility, a ripple, a sawtooth, flips and creep.
        let shares = [0.5, 0.3, 0.08, 0.2, 0.1, 0.25, 0.14, 0.06, 0.1, 0.12];
        let only = dice.chance(0.5).then(|| dice.pick(&[0.19, 0.34, 0.02, 0.04, 0.02, 0.03, 0.13, 0.13, 0.03, 0.07]));
        let [correlated, walks, bends, bursts, jolts, volatile, ripples, saws, flips, creeps] =
            std::array::from_fn(|nth| only.map_or(shares[nth], |only| f64::from(only == nth)) * f64::from(!plain));
        // A short series cannot show that it has a habit of jumping.
        let [jolts, saws, flips] = [jolts, saws, flips].map(|share| share * f64::from(length >= 40));
        // A user who asks for very short segments wants such bursts reported.
        let [bursts, jolts, flips] = [bursts, jolts, flips].map(|share| share * f64::from(shortest >= 4));
        let creeps = length >= 400 && dice.chance(creeps);
        let is_simple = plain || only.is_some();
        let tails = match dice.pick(if is_simple { &[0.76, 0.08, 0.09, 0.07] } else { &[0.4, 0.25, 0.28, 0.07] }) {
            0 => Tails::Normal,
            1 => Tails::Heavy { degrees: dice.between(2.0, 7.0) },
            2 => Tails::Skewed { skew: dice.scale(0.3, 1.5) },
            _ => Tails::TwoModes { gap: dice.scale(3.0, 15.0), share: dice.between(0.1, 0.5) },
        };
        // In clean noise, two states that last are changes.
        let flips = flips * f64::from(length < 200 || !matches!(tails, Tails::Normal));
        let correlation = match dice.pick(&[0.92 * correlated, 0.08 * correlated, 1.0]) {
            0 => 1.0 - dice.scale(0.012, 0.8),
            1 => -dice.between(0.0, 0.4),
            _ => 0.0,
        };
        let spiky = if creeps {
            1.0
        } else if is_simple {
            0.2
        } else {
            0.5
        };
        Self {
            tails,
            side: dice.sign(0.8),
            correlation,
            white: if correlation > 0.0 { dice.maybe(0.35, 0.2, 2.0) } else { 0.0 },
            walk: dice.maybe(walks, 0.12, 12.0).min(dice.scale(0.2, 60.0)),
            bend: dice.maybe(bends, 0.003, 0.6),
            bend_memory: 1.0 - dice.scale(0.005, 0.3),
            spikes: (dice.maybe(spiky, 0.002, 0.06), dice.scale(5.0, 100.0)),
            bursts: (dice.maybe(bursts, 0.002, 0.03), dice.scale(2.0, 40.0)),
            burst_memory: 1.0 - dice.scale(0.12, 0.7),
            jolts: (
                dice.maybe(if correlation > 0.5 { 2.0 } else { 0.5 } * jolts, 0.01, 0.1),
                dice.scale(1.0, 10.0),
                1.0 - dice.scale(0.04, 0.25),
            ),
            volatility: (dice.maybe(volatile, 0.1, 0.7), 1.0 - dice.scale(0.02, 0.3)),
            ripple: (dice.maybe(ripples, 0.5, 15.0), (length as f64 / dice.scale(6.0, 45.0)).clamp(3.0, 300.0)),
            sawtooth: (dice.maybe(saws, 3.0, 300.0), dice.scale(6.0, (length as f64 / 10.0).clamp(7.0, 150.0))),
            flips: (dice.maybe(flips, 3.0, 20.0), dice.scale(1.5, (length as f64 / 100.0).clamp(3.0, 25.0))),
            creep: (f64::from(creeps) * dice.scale(5.0, 30.0) / length as f64, dice.scale(0.3, 1.6)),
            between_rounds: (0.0, 1.0),
        }
    }

    /// Whether it is about white and normal, so that the smallest change in it is one that a person would trust.
    pub fn is_plain(&self) -> bool {
        let others = self.walk
            + self.bend
            + self.bursts.0
            + self.jolts.0
            + self.volatility.0
            + self.ripple.0
            + self.sawtooth.0
            + self.flips.0
            + self.creep.0;
        others == 0.0
            && self.correlation < 0.3
            && self.spikes.0 < 0.003
            && matches!(self.tails, Tails::Normal | Tails::TwoModes { .. })
    }

    /// How many points it takes to show that its swings are a habit.
    pub fn recurrence(&self) -> usize {
        let span = |(size, period): (f64, f64)| if size > 2.0 { 2.0 * period } else { 0.0 };
        span(self.ripple).max(span(self.sawtooth)).max(4.0 * span(self.flips)) as usize
    }

    /// About how far the mean of `width` points lies from that of the next `width`, over √2.
    pub fn drift(&self, width: f64) -> f64 {
        let ((saw, tooth), (gap, dwell), rho) = (self.sawtooth, self.flips, self.correlation);
        let correlated = if rho > 0.0 {
            ((1.0 + rho) / (1.0 - rho) / width).min(2.0 * (1.0 - rho) * width).min(1.0)
        } else {
            1.0 / width
        };
        let swing =
            |(size, period): (f64, f64)| (size * (4.0 * width / period).min(period / (4.0 * width))).powi(2) / 2.0;
        let variance = correlated
            + swing(self.ripple)
            + swing(self.between_rounds)
            + self.white.powi(2) / width
            + self.jolts.0 * self.jolts.1.powi(2) * width.min(1.0 / (1.0 - self.jolts.2)) / 2.0
            + (saw / 3.0).powi(2) * (tooth / width).min(1.0)
            + (gap / 2.0).powi(2) * (2.0 * dwell / width).min(1.0)
            + self.creep.1.powi(2) * (8.0 * self.creep.0 * width).min(1.0) / 2.0
            + self.walk.powi(2) * width / 3.0
            + self.bend.powi(2) * width.powi(3) / 30.0;
        variance.sqrt()
    }

    /// The standard error of a step that takes `reach` points on each side, between the best blocks that fit in this `room`.
    pub fn error(&self, reach: usize, room: f64) -> f64 {
        let widths = [1.0, 4.0, 16.0, 64.0, 256.0, room].map(|width| width.min(room).max(3.0 * reach as f64));
        SQRT_2 * widths.map(|width| self.drift(width)).into_iter().fold(f64::MAX, f64::min)
    }

    /// How many times further the mean of `width` points strays than a single point does, if it strays further.
    pub fn wander(&self, width: f64) -> f64 {
        (self.drift(width) / self.drift(1.0)).max(1.0)
    }

    pub fn wanders(&self) -> bool {
        self.wander(16.0) > 1.0
    }

    /// The size against which a change is drawn.
    pub fn size(&self) -> f64 {
        let parts = [
            1.0,
            self.sawtooth.0 / 3.0,
            self.flips.0 / 2.0,
            self.ripple.0 / 2.0,
            self.between_rounds.0 / 2.0,
            self.white,
            self.walk,
            self.bend,
            self.jolts.1 * f64::from(self.jolts.0 > 0.0),
        ];
        parts.iter().map(|part| part * part).sum::<f64>().sqrt()
    }

    fn shock(&self, dice: &mut Dice) -> f64 {
        match self.tails {
            Tails::Normal => dice.normal(),
            Tails::Heavy { degrees } => dice.student(degrees) / 1.2,
            Tails::Skewed { skew } => self.side * (skew * dice.normal()).exp_m1() / (skew * (1.0 + skew / 2.0)),
            Tails::TwoModes { gap, share } => {
                (dice.normal() + gap * (f64::from(dice.chance(share)) - share)) / (1.0 + gap / 4.0)
            }
        }
    }

    /// The noise at each point, where it has these `scales` and the points are these `intervals` apart.
    pub fn ordinary(&self, dice: &mut Dice, scales: &[f64], intervals: &[f64]) -> Vec<f64> {
        let (mut correlated, mut loudness, mut slope, mut level) = (self.shock(dice), dice.normal(), 0.0, 0.0);
        let (mut swing, mut phase, mut filled, mut top, mut is_flipped) =
            (1.0, dice.between(0.0, 7.0), dice.between(0.0, 1.0), 1.0, false);
        let (unevenness, is_heavy) =
            (dice.between(0.0, 0.25), matches!(self.tails, Tails::Heavy { degrees } if degrees > 6.0));
        let (mut jolt, mut crept, irregularity) = (0.0, 0.0, dice.scale(0.15, 1.0));
        let (steepness, lean) = (dice.scale(0.3, 3.0).min(self.ripple.1 / 30.0), dice.between(-0.9, 0.9));
        let point = |(&scale, &interval): (&f64, &f64)| {
            let ((volatility, memory), (ripple, period), (saw, tooth)) = (self.volatility, self.ripple, self.sawtooth);
            correlated = self.correlation * correlated + (1.0 - self.correlation.powi(2)).sqrt() * self.shock(dice);
            loudness = memory * loudness + (1.0 - memory * memory).sqrt() * dice.normal();
            let size = scale * (volatility * loudness).exp();
            slope = self.bend_memory * slope + self.bend * scale * dice.normal();
            level += self.walk * size * interval.sqrt() * if is_heavy { self.shock(dice) } else { dice.normal() }
                + slope * interval;
            jolt = self.jolts.2 * jolt
                + if dice.chance(self.jolts.0) { self.jolts.1 * scale * 1.3 * dice.normal() } else { 0.0 };
            swing += (1.0 - swing) / period + 0.6 * irregularity * dice.normal() / period.sqrt();
            phase += TAU / period + 1.2 * irregularity * dice.normal() / period.sqrt();
            filled += (0.3 * dice.normal()).exp() / tooth;
            if filled > top {
                (filled, top) = (dice.between(0.0, unevenness), 1.0 + dice.between(-unevenness, unevenness));
            }
            is_flipped = if dice.chance(1.0 / self.flips.1) { dice.chance(0.4) } else { is_flipped };
            crept = if dice.chance(self.creep.0) { self.creep.1 * scale * dice.normal() } else { crept };
            size * (correlated + self.white * dice.normal())
                + level
                + jolt
                + crept
                + ripple * swing * (steepness * (phase + lean * phase.sin()).sin()).tanh() / steepness.tanh()
                + saw * filled
                + self.flips.0 * f64::from(is_flipped)
        };
        scales.iter().zip(intervals).map(point).collect()
    }

    /// The spikes and bursts at each of `length` points. `shortest` gives the fewest points in a segment there.
    pub fn outliers(&self, dice: &mut Dice, length: usize, shortest: impl Fn(usize) -> usize) -> Vec<f64> {
        let (mut spike, mut left, mut burst, mut roughness) = (0.0, 0_usize, 0.0, 0.0);
        let (one_sided, long_runs) = (dice.chance(0.7), dice.between(0.0, 0.5));
        // Even a quiet series may have one glitch, which is nearly as long as a segment.
        let glitch = dice.chance(0.1).then(|| (dice.between(0.0, 1.0) * length as f64) as usize);
        let point = |at: usize| {
            if left == 0 && spike == 0.0 && (dice.chance(self.spikes.0) || glitch == Some(at)) {
                spike =
                    self.spikes.1 * (0.7 * dice.normal()).exp() * if one_sided { self.side } else { dice.sign(0.5) };
                left = if dice.chance(long_runs) || glitch == Some(at) {
                    dice.between(2.0, shortest(at) as f64 + 1.0).min(shortest(at) as f64 - 1.0) as usize
                } else {
                    1
                };
                roughness = dice.maybe(0.6, 0.05, 0.6);
            } else if left == 0 {
                spike = 0.0;
            }
            left = left.saturating_sub(1);
            burst *= self.burst_memory;
            if dice.chance(self.bursts.0) {
                burst += self.side * self.bursts.1 * (0.8 * dice.normal()).exp();
            }
            spike * (1.0 + roughness * dice.between(-1.0, 1.0)) + burst * dice.between(0.6, 1.4)
        };
        (0..length).map(point).collect()
    }
}
