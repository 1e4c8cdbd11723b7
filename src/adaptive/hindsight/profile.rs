//! A segment's state, unmoved by spikes, for telling whether two segments are alike.

use std::ops::Range;

use super::study::Study;
use crate::adaptive::fit::{Moments, centre};
use crate::adaptive::sums::{Block, Position, Reading, Sums};
use crate::channel::ROUNDING;
use crate::numeric::lanes::{greater, quick_ln};
use crate::stream::rows::Rows;
use crate::stream::tally::Shares;

/// Two estimates of one state differ by at most this many standard errors.
const CHANCE: f64 = 4.0;
/// However long the segments, levels within this many standard deviations are the same state.
const SAME_LEVEL: f64 = 0.4;
/// Likewise for the log of the ratio of two standard deviations.
const SAME_SPREAD: f64 = 0.25;
/// Likewise for the squared Hellinger distance between two sets of shares.
const SAME_SHARES: f64 = 0.02;

/// A long segment is known by an even sample of about this many readings.
const SAMPLED: usize = 192;

const BLOCKS: Position = 64;

pub struct Profile {
    pub length: usize,
    channels: Vec<State>,
}

enum State {
    Unseen,
    Measured(Measured),
    Discrete(Shares),
}

struct Measured {
    mean: f64,
    sd: f64,
    slope: f64,
    /// How many independent points the values are worth.
    points: f64,
    duration: f64,
}

impl Profile {
    pub fn of(rows: &Rows, studies: &[Study], span: Range<usize>) -> Self {
        // The rows nearest to a change may belong to the other side.
        let trimmed = (span.len() / 8).min(16);
        let inner = span.start + trimmed..span.end - trimmed;
        let index = |position: usize| rows.indices.get(position).copied().unwrap_or(f64::MAX);
        let state = |channel: usize| {
            if rows.types[channel].is_measured() {
                let readings = studies[channel].between(index(inner.start), index(inner.end));
                return Measured::of(readings).map_or(State::Unseen, State::Measured);
            }
            let mut shares = Shares::default();
            rows.cells(channel, inner.clone())
                .iter()
                .filter(|code| !code.is_nan())
                .for_each(|&code| shares.add(code as usize, 1.0));
            if shares.total > 0.0 { State::Discrete(shares) } else { State::Unseen }
        };
        Self { length: span.len(), channels: (0..rows.width()).map(state).collect() }
    }

    /// The greatest difference in any respect, if that is at most 1, which is the most that the same state would show.
    pub fn distance(&self, other: &Self) -> Option<f64> {
        let distance = |states: (&State, &State)| match states {
            (State::Measured(a), State::Measured(b)) => a.distance(b),
            (State::Discrete(a), State::Discrete(b)) => shares_distance(a, b),
            _ => 0.0,
        };
        let mut distances = self.channels.iter().zip(&other.channels).map(distance);
        distances.try_fold(0.0, |most, next| Some(next.max(most)).filter(|&most| most <= 1.0))
    }
}

impl Measured {
    fn of(readings: &[Reading]) -> Option<Self> {
        let sample: Vec<Reading> = readings.iter().copied().step_by((readings.len() / SAMPLED) | 1).collect();
        let (duration, sums) = (readings.last()?.clock - readings[0].clock, Sums::of(&sample, 4));
        let (whole, count) = (sums.block(0, sums.len()), sums.len().min(BLOCKS));
        let edge = |nth: Position| nth * sums.len() / count;
        let mut blocks: Vec<Block> = (0..count).map(|nth| sums.block(edge(nth), edge(nth + 1))).collect();
        centre(&mut blocks, whole);
        let (line, mean) = (Moments::of(&blocks).line(), sums.value(whole.mean));
        let sd = greater(whole.noise() * sums.unit(), greater(ROUNDING * mean.abs(), f64::MIN_POSITIVE));
        // Blocks that scatter about the line more than their noise explains show that the values are correlated.
        let inflation = greater(1.0, line.residual * (sums.unit() / sd).powi(2) / count as f64);
        Some(Self {
            mean,
            sd,
            slope: line.slope * sums.unit() / sums.tick(),
            points: whole.count / inflation,
            duration,
        })
    }

    fn distance(&self, other: &Self) -> f64 {
        let (error, noise) = (CHANCE * (1.0 / self.points + 1.0 / other.points).sqrt(), self.sd.max(other.sd));
        // How far two lines with these slopes lie apart over the shorter segment, as a root mean square.
        let tilt = (self.slope - other.slope).abs() * self.duration.min(other.duration) / 12_f64.sqrt();
        let level = (self.mean - other.mean).abs().max(tilt) / noise / error.max(SAME_LEVEL);
        level.max(quick_ln(noise / self.sd.min(other.sd)) / error.max(SAME_SPREAD))
    }
}

fn shares_distance(a: &Shares, b: &Shares) -> f64 {
    let hellinger = 1.0 - a.iter().map(|(code, share)| (share * b.weight(code) / b.total).sqrt()).sum::<f64>();
    let by_chance = (a.iter().count() as f64 * 2.0 + CHANCE * CHANCE) / 8.0 * (1.0 / a.total + 1.0 / b.total);
    hellinger / (SAME_SHARES + by_chance).min(0.5)
}
