//! What the default leaves in the durable sections of saved state, and how it goes on from those alone.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::{Distribution, StandardNormal};

use super::Adaptive;
use super::starts::{Start, Starts};
use super::track::Arrival;
use crate::adaptive::cycle::{CycleFinder, Pattern};
use crate::adaptive::effect::Effect;
use crate::adaptive::lasting::Chain;
use crate::adaptive::look::Trained;
use crate::adaptive::shapes::Classifier;
use crate::adaptive::sums::{Reading, Sums};
use crate::change::Placed;
use crate::channel::{SHRINK, finite};
use crate::classes::AdaptiveClasses;
use crate::durable::{Learned, Mean};
use crate::numeric::stats::SD_PER_DEVIATION;
use crate::options::Options;
use crate::paper::posterior::Posterior;
use crate::stream::recent::Recent;
use crate::stream::tally::Tally;

/// At most this many readings are made from the means.
const REMADE: usize = 4096;

impl Adaptive {
    pub fn record(&self, learned: &mut Learned, recent: &Recent) {
        let timed = !recent.times.latest.is_empty();
        learned.classes = self.classifier.classes.durable(&recent.rows.types);
        learned.changes.unreported = self.pending.as_ref().map(|(chain, before)| {
            let channels =
                chain.effects.iter().map(|effect| effect.durable(before[effect.channel].durable())).collect();
            chain.placed.durable(timed.then_some(chain.clock), recent.last_change.detected_at, channels)
        });
        learned.means = self.inherited.clone().unwrap_or_else(|| vec![Vec::new(); recent.rows.width()]);
        for track in &self.tracks {
            let channel = track.watch.channel;
            learned.cycles.extend(track.pattern.as_ref().map(|pattern| pattern.durable(channel)));
            if let (None, Some(&first_row)) = (&self.inherited, recent.rows.indices.first()) {
                learned.means[channel] = means_before(&track.watch.sums, first_row);
            }
        }
    }

    /// One that goes on from what another engine `learned`. It reads the `recent` rows when the next one arrives, since
    /// that may be the first to say whether there are times.
    pub fn rebuild(learned: &Learned, options: &Options, recent: &Recent, posterior: &mut Posterior) -> Self {
        let (types, start) = (&recent.rows.types, recent.last_change.index);
        let mut rebuilt = Self::new(options, types);
        rebuilt.classifier = Classifier::new(AdaptiveClasses::restore(&learned.classes, options, types), types);
        for track in &mut rebuilt.tracks {
            if let Some(cycles) = learned.cycles.iter().find(|cycles| cycles.channel == track.watch.channel) {
                let samples = track.recent_samples(recent, None, options);
                let pattern = Pattern::restore(cycles, samples.first());
                (track.finder, track.pattern) = (CycleFinder::following(&pattern, &samples), Some(pattern));
            }
        }
        rebuilt.pending = learned.changes.unreported.as_ref().map(|change| {
            let (placed, effects) = (Placed::restore(change), change.channels.iter().map(Effect::restore).collect());
            let before = |channel| {
                change.channels.iter().find(|moved| moved.channel == channel).map(|moved| Tally::restore(&moved.before))
            };
            let chain = Chain { placed, clock: change.time.unwrap_or(placed.index), since: start, effects };
            (chain, (0..types.len()).map(|channel| before(channel).unwrap_or_default()).collect())
        });
        posterior.restart(start);
        rebuilt.starts = Starts::certain(start);
        (rebuilt.origin, rebuilt.inherited) = (Start::certain(start), Some(learned.means.clone()));
        rebuilt
    }

    /// Reads the `means` that were inherited, and then the recent rows.
    pub(super) fn catch_up(&mut self, means: &[Vec<Mean>], arrival: &Arrival) {
        for track in &mut self.tracks {
            let older = means.get(track.watch.channel).map_or(Vec::new(), |means| remake(means));
            track.recall(arrival, arrival.index);
            track.reread(&older, arrival, &mut Trained);
        }
    }
}

/// The means of the readings before an `index`, as finely as they are remembered.
fn means_before(sums: &Sums, index: f64) -> Vec<Mean> {
    let (mut means, mut start, end) = (Vec::new(), sums.oldest(), sums.position(index));
    while start < end {
        let next = end.min(start + sums.resolution(start));
        let (block, (index, first_clock), (_, next_clock)) =
            (sums.block(start, next), sums.locate(start), sums.locate(next));
        let clock = first_clock + (next_clock - first_clock) * (block.count - 1.0) / (2.0 * block.count);
        let (mean, roughness) =
            (sums.value(block.mean) / SHRINK, block.noise() * sums.unit() / SHRINK / SD_PER_DEVIATION);
        means.push(Mean { index: index as u64, first_clock, clock, count: block.count as u32, mean, roughness });
        start = next;
    }
    means
}

/// Readings that have these `means`, and white noise of their roughness.
fn remake(means: &[Mean]) -> Vec<Reading> {
    let (mut readings, mut random) = (Vec::new(), Xoshiro256PlusPlus::seed_from_u64(0));
    let total: f64 = means.iter().map(|mean| f64::from(mean.count)).sum();
    for mean in means {
        let count = (f64::from(mean.count) * (REMADE as f64 / total).min(1.0)).ceil();
        let noise: Vec<f64> = StandardNormal.sample_iter(&mut random).take(count as usize).collect();
        let offset = noise.iter().sum::<f64>() / count;
        for (nth, error) in (0..).map(f64::from).zip(noise) {
            let value = finite(mean.mean + (error - offset) * SD_PER_DEVIATION * mean.roughness) * SHRINK;
            let clock = mean.first_clock + 2.0 * (mean.clock - mean.first_clock) * nth / (count - 1.0).max(1.0);
            readings.push(Reading::plain(mean.index as f64 + nth, clock, value));
        }
    }
    readings
}
