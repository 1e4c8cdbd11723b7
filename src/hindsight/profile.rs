//! A segment's state, unmoved by spikes, for telling whether two segments are alike.

use std::ops::Range;

use crate::review::{Sums, Track, long_run_variance};
use crate::rows::Rows;
use crate::summary::Shares;

/// Two estimates of one state differ by at most this many standard errors.
const CHANCE: f64 = 4.0;
/// However long the segments, levels within this many standard deviations are the same state.
const SAME_LEVEL: f64 = 0.4;
/// Likewise for the log of the ratio of two standard deviations.
const SAME_SPREAD: f64 = 0.25;
/// Likewise for the squared Hellinger distance between two sets of shares.
const SAME_SHARES: f64 = 0.02;

const CLASS_WEIGHT: f64 = 0.0;

pub struct Profile {
    pub length: usize,
    channels: Vec<State>,
    classes: Shares,
}

enum State {
    Unseen,
    Measured { mean: f64, sd: f64, slope: f64, points: f64, duration: f64 },
    Discrete(Shares),
}

impl Profile {
    pub fn of(rows: &Rows, classes: &[i32], span: Range<usize>) -> Self {
        let mut track = Track::default();
        let state = |channel: usize| {
            track.load(rows, channel, span.clone());
            if track.len() == 0 {
                return State::Unseen;
            }
            if !rows.types[channel].is_measured() {
                return State::Discrete(shares(track.raw.iter().map(|&code| code as usize)));
            }
            let cloud = Sums::of(&track.times, &track.clean).centred();
            let line = cloud.sloping();
            track.clean.iter_mut().zip(&track.times).for_each(|(value, &time)| *value -= line.at(time));
            let variance = track.clean.iter().map(|residual| residual * residual).sum::<f64>() / track.len() as f64;
            State::Measured {
                mean: track.origin + cloud.flat().intercept * track.unit,
                sd: variance.max(track.resolution).sqrt() * track.unit,
                slope: line.slope * track.unit,
                points: track.len() as f64
                    / (long_run_variance(&track.clean) / variance.max(track.resolution)).max(1.0),
                duration: 1.0 - track.times[0],
            }
        };
        let channels = (0..rows.width()).map(state).collect();
        let labels = rows.indices[span.clone()].iter().map(|&index| super::class_bin(classes[index as usize]));
        Self { length: span.len(), channels, classes: shares(labels) }
    }

    /// The greatest difference in any respect, where 1 is the most that the same state would show.
    pub fn distance(&self, other: &Self) -> f64 {
        self.channels
            .iter()
            .zip(&other.channels)
            .map(|(a, b)| a.distance(b))
            .fold(shares_distance(&self.classes, &other.classes) * CLASS_WEIGHT, f64::max)
    }
}

impl State {
    fn distance(&self, other: &Self) -> f64 {
        match (self, other) {
            (Self::Discrete(a), Self::Discrete(b)) => shares_distance(a, b),
            (
                &Self::Measured { mean, sd, slope, points, duration },
                &Self::Measured { mean: mean_b, sd: sd_b, slope: slope_b, points: points_b, duration: duration_b },
            ) => {
                let (error, noise) = (CHANCE * (1.0 / points + 1.0 / points_b).sqrt(), sd.max(sd_b));
                let level = (mean - mean_b).abs() / noise / error.max(SAME_LEVEL);
                let rise =
                    (slope - slope_b).abs() / noise * duration.min(duration_b) / 12_f64.sqrt() / error.max(SAME_LEVEL);
                let spread = libm::log(noise / sd.min(sd_b)) / error.max(SAME_SPREAD);
                level.max(rise).max(spread)
            }
            _ => 0.0,
        }
    }
}

fn shares_distance(a: &Shares, b: &Shares) -> f64 {
    let hellinger = 1.0 - a.iter().map(|(code, share)| (share * b.weight(code) / b.total).sqrt()).sum::<f64>();
    let by_chance = (a.iter().count() as f64 * 2.0 + CHANCE * CHANCE) / 8.0 * (1.0 / a.total + 1.0 / b.total);
    hellinger / (SAME_SHARES + by_chance).min(0.5)
}

fn shares(codes: impl Iterator<Item = usize>) -> Shares {
    let mut shares = Shares::default();
    codes.for_each(|code| shares.add(code, 1.0));
    shares
}
