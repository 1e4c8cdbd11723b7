//! A segment's state, unmoved by spikes, for telling whether two segments are alike.

use std::ops::Range;

use crate::lanes::{self, quick_ln};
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

/// A longer segment is known by this many rows from its middle, which bounds the working memory.
const LONGEST: usize = 8192;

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
    pub fn of(rows: &Rows, span: Range<usize>) -> Self {
        // The rows nearest to a change may belong to the other side.
        let trimmed = (span.len() / 8).min(16).max(span.len().saturating_sub(LONGEST) / 2);
        let (inner, mut track) = (span.start + trimmed..span.end - trimmed, Track::default());
        let state = |channel: usize| {
            track.load(rows, channel, inner.clone());
            if track.len() == 0 {
                State::Unseen
            } else if rows.types[channel].is_measured() {
                State::Measured(Measured::of(&mut track))
            } else {
                let mut shares = Shares::default();
                track.raw.iter().for_each(|&code| shares.add(code as usize, 1.0));
                State::Discrete(shares)
            }
        };
        Self { length: span.len(), channels: (0..rows.width()).map(state).collect() }
    }

    /// The greatest difference in any respect, where 1 is the most that the same state would show.
    pub fn distance(&self, other: &Self) -> f64 {
        let distance = |states: (&State, &State)| match states {
            (State::Measured(a), State::Measured(b)) => a.distance(b),
            (State::Discrete(a), State::Discrete(b)) => shares_distance(a, b),
            _ => 0.0,
        };
        self.channels.iter().zip(&other.channels).map(distance).fold(0.0, f64::max)
    }
}

impl Measured {
    fn of(track: &mut Track) -> Self {
        let (count, cloud) = (track.len() as f64, Sums::of(&track.times, &track.clean).centred());
        let (line, residuals) = (cloud.sloping(), &mut track.clean);
        residuals.iter_mut().zip(&track.times).for_each(|(value, &time)| *value -= line.at(time));
        let variance = (lanes::dot(residuals, residuals) / count).max(track.resolution);
        Self {
            mean: track.origin + cloud.flat().intercept * track.unit,
            sd: (variance.sqrt() * track.unit).max(f64::MIN_POSITIVE),
            slope: line.slope * track.unit,
            points: count / (long_run_variance(residuals) / variance).max(1.0),
            duration: 1.0 - track.times[0],
        }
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
