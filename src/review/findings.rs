//! What a review has found besides its verdict, for the method to act on.

use super::channel::Channel;
use super::naming::name_channels;
use super::questions::Review;
use super::shift::Weighed;
use super::watch::Baseline;
use crate::ChangeKind;

/// Noise counts as correlated when this many neighbouring values carry the information of one.
pub const PERSISTENT: f64 = 2.0;
/// A step is told from the start of a ramp once it fits better by this many nats, or has this multiple of the bar.
const STEEP: f64 = 1.5;
const OVERWHELMING: f64 = 10.0;

impl Review<'_> {
    /// Whether a channel's level or slope would pass the bar, if only the change had lasted for longer.
    pub fn is_promising(&self) -> bool {
        self.channels.iter().any(|channel| channel.level.strength > self.case.bar.0)
    }

    /// Whether what looks like a step may as well be the start of a ramp, which a few more rows would show.
    pub fn is_ambiguous(&self) -> bool {
        let clearest = self.channels.iter().max_by(|a, b| a.level.strength.total_cmp(&b.level.strength));
        clearest.is_some_and(|channel| {
            let Weighed { turned, strength, .. } = channel.level;
            !turned
                && channel.steepness < STEEP
                && channel.persistence < PERSISTENT
                && (self.case.bar.0..OVERWHELMING * self.case.bar.0).contains(&strength)
        })
    }

    /// Whether a change of level shows with no value set aside as a spike. In a wider spread, it does not.
    pub fn is_plain(&self) -> bool {
        self.channels.iter().any(|channel| channel.level.evidence > 0.0 && channel.plain_strength() > self.case.bar.0)
    }

    /// The channels that moved at row `at` and how, strongest first. The strongest is always named.
    pub fn explain(&mut self, at: usize) -> Vec<(usize, ChangeKind)> {
        let level = self.refit(at);
        // A lone channel has one kind, and a plain step leaves no doubt of it.
        let plain = |only: &Channel| level.evidence > 0.0 && only.plain_strength() > 2.0 * self.case.bar.0;
        let settled = matches!(&*self.channels, [only] if plain(only));
        let evidence = if settled { level } else { level.or_stronger(self.spread(at..at + 1)) }.evidence;
        name_channels(self.channels, evidence)
    }

    /// How far each channel stepped where the level was last weighed.
    pub fn jumps(&self) -> impl Iterator<Item = f64> {
        self.channels.iter().map(Channel::jump)
    }

    /// What each channel is expected to do from the last row on, in a segment that began at row `start`.
    pub fn baselines(&self, start: usize) -> impl Iterator<Item = Baseline> {
        self.channels.iter().map(move |channel| channel.baseline(start - self.case.span.start))
    }
}
