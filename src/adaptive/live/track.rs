//! All that `adaptive` keeps for one channel of numbers.

use serde::{Deserialize, Serialize};

use super::cusum::Cusum;
use crate::adaptive::cycle::{CycleFinder, Pattern};
use crate::adaptive::decision::{Relearning, StepHabit, shortest_segment};
use crate::adaptive::effect::{Context, Effect};
use crate::adaptive::evidence::{ALL_MODELS, Evidence, Hypothesis, Null, Shock, Splits};
use crate::adaptive::history::{Bin, Cleaning, History, MOST_BINS, Sample, SpikeFilter, count};
use crate::adaptive::noise::{MODELS, NOISE_MODELS, Noise, Ordinary, Resolution};
use crate::adaptive::tuning;
use crate::channel::SHRINK;
use crate::durable::{Cycles, Mean};
use crate::numeric::lanes;
use crate::numeric::stats::{argmax, log_sum};
use crate::options::Options;

/// Between tests of every noise model, those further than this behind the best are left out.
const PLAUSIBLE: f64 = 4.0;
/// A channel's noise is taken as known after this many values, and a segment's after half as many.
const SETTLED: f64 = 128.0;
/// Every model is tested again when the segment is four times as long, or has grown by this many values.
const FULL_TEST_INTERVAL: f64 = 1024.0;
/// The first such test comes this many values after a change.
const FIRST_FULL_TEST: f64 = 16.0;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Track {
    pub resolution: Resolution,
    filter: SpikeFilter,
    history: History,
    pub finder: CycleFinder,
    pub pattern: Option<Pattern>,
    pub noise: Noise,
    ordinary: Ordinary,
    pub habit: StepHabit,
    cusum: Cusum,
    /// How many values it has had under its present cycles, and how many it had before or is known to have in all.
    observed: f64,
    other_values: f64,
    /// The mask of the plausible noise models, and the number of values at which all are next tested.
    plausible: u32,
    full_test_due: f64,
    pub relearning: Relearning,
    /// Whether the last test found noise that is nearly white, about a flat level.
    pub is_steady: bool,
    /// Whether its last change was a step.
    pub stepped_last: bool,
}

impl Track {
    /// Takes in a value. Returns the CUSUM's suspicion, in nats.
    pub fn observe(&mut self, index: f64, clock: f64, value: f64) -> f64 {
        if !self.resolution.observe(value * SHRINK) {
            return 0.0;
        }
        let mut sample = Sample::new(index, clock, value * SHRINK);
        if let Some(pattern) = &self.pattern {
            pattern.apply(&mut sample);
        }
        self.observed += 1.0;
        self.filter.samples.push(sample);
        self.cusum.observe(&sample)
    }

    /// Takes what is known of a whole channel: its `resolution`, and how many of its `cells` are present.
    pub fn foresee(&mut self, resolution: Resolution, cells: &[f64]) {
        (self.resolution, self.other_values) = (resolution.rewound(), lanes::count_present(cells) as f64);
    }

    /// Starts its segment at the index `start`, among values that were observed with no test. If times have only just
    /// begun, they say nothing of the cycles.
    pub fn resume(&mut self, start: f64, times_are_new: bool) {
        self.history.cut(start);
        if times_are_new {
            self.finder.skip(&self.filter.samples);
        }
    }

    /// Takes up the `cycles` and the `means` that another engine left before these `recent` samples.
    pub fn inherit(&mut self, cycles: Option<&Cycles>, means: &[Mean], recent: &[Sample]) {
        if let Some(cycles) = cycles {
            let pattern = Pattern::restore(cycles, recent.first());
            self.finder = CycleFinder::following(&pattern, recent);
            self.follow(Some(pattern));
        }
        self.history.bins = means[means.len().saturating_sub(MOST_BINS)..].iter().map(Bin::restore).collect();
    }

    /// The means of the segment's values that came before `index`.
    pub fn means_before(&self, index: f64) -> Vec<Mean> {
        let bins = &self.history.bins;
        let ends_in_time = |at: &usize| bins.get(at + 1).map_or(bins[*at].index < index, |next| next.index <= index);
        (0..bins.len()).take_while(ends_in_time).map(|at| bins[at].durable(self.noise.swing)).collect()
    }

    /// The fewest values in a segment of this channel.
    pub fn shortest_segment(&self, options: &Options) -> usize {
        shortest_segment(options, lanes::greater(self.observed, self.other_values))
    }

    /// Lets the finder see the new values, and follows what it finds.
    pub fn seek_cycles(&mut self, timed: bool, options: &Options) {
        if let Some(pattern) = self.finder.update(&self.filter.samples, timed, options) {
            self.follow(pattern);
        }
    }

    /// Follows a new `pattern`. If it has other cycles than the last, the older bins were read wrongly, and go.
    pub fn follow(&mut self, pattern: Option<Pattern>) {
        let cycles = |pattern: &Option<Pattern>| pattern.as_ref().map_or(0, Pattern::cycles);
        let swing = pattern.as_ref().map_or(0.0, |pattern| pattern.swing);
        if cycles(&pattern) != cycles(&self.pattern) {
            for sample in &mut self.filter.samples {
                *sample = Sample::new(sample.index, sample.clock, sample.value);
                pattern.iter().for_each(|pattern| pattern.apply(sample));
            }
            self.filter.restart();
            self.history.clear();
            (self.noise, self.ordinary, self.habit) = Default::default();
            (self.cusum, self.full_test_due) = (Cusum::idle(swing), 0.0);
            (self.other_values, self.observed) = (lanes::greater(self.other_values, self.observed), 0.0);
        }
        (self.noise.swing, self.pattern) = (swing, pattern);
    }

    /// The evidence for each start in the current segment. If it nears `threshold`, every noise model has a say.
    pub fn weigh(&mut self, channel: usize, options: &Options, threshold: f64) -> Option<Evidence> {
        let (shortest, grain) = (self.shortest_segment(options), self.resolution.grain());
        self.history.extend(&self.filter.clean(Cleaning { shortest, swing: self.cusum.swing, grain }));
        self.noise.grain = grain;
        // The very latest starts are weighed too. They cannot be confirmed yet, but they keep a young step from passing
        // for a turn or a change of spread.
        let splits = Splits { before: shortest, after: 1, beside_turn: 1 };
        let weigh = |models| Evidence::of_values(channel, self.history.bins.clone(), &self.noise, splits, models);
        let strength = |evidence: &Evidence| log_sum(&evidence.total, &evidence.widths);
        let is_due = self.observed >= self.full_test_due;
        // Among many models, a loose one can put two large events down to wander. So what is overwhelming under the
        // channel's settled models stands.
        let is_settled = self.observed >= SETTLED;
        let decides = |quick: &Evidence| match strength(quick) {
            strength if strength > tuning::OVERWHELMING * threshold => is_settled,
            // A start that is too young to confirm needs no second opinion yet.
            strength => !is_due && (strength < threshold || quick.count_from(argmax(&quick.total)) < shortest as f64),
        };
        if let Some(quick) = (is_settled || !is_due).then(|| weigh(self.plausible)).flatten().filter(decides) {
            return Some(quick);
        }
        let evidence = weigh(ALL_MODELS)?;
        if is_due && strength(&evidence) < threshold {
            let weights = evidence.level()?.null.choice.log_weights;
            let least = lanes::extremes(&weights).1 - PLAUSIBLE;
            // The last segment's model stays too, since a model that wanders more may be hiding a step.
            let carried = 1 << argmax(&self.noise.log_weights);
            self.plausible =
                (0..MODELS).filter(|&model| weights[model] > least).fold(carried, |mask, model| mask | 1 << model);
            self.full_test_due = self.observed + lanes::lesser(3.0 * count(&self.history.bins), FULL_TEST_INTERVAL);
        }
        if is_due && self.full_test_due <= self.observed {
            self.full_test_due = self.observed + FIRST_FULL_TEST;
        }
        Some(evidence)
    }

    /// Learns from a test that confirmed nothing. It was `calm` if it came nowhere near.
    pub fn learn(&mut self, null: &Null, calm: bool) {
        let swing = if calm { null.swing } else { self.cusum.swing };
        self.cusum = Cusum::new(null, self.history.bins.last().map_or(0.0, |bin| bin.clock));
        self.cusum.swing = swing;
        let length = count(&self.history.bins);
        if self.ordinary.sd == 0.0 || (calm && (length >= SETTLED / 2.0 || self.history.is_first())) {
            let [own, carried] = [null.choice.model, &NOISE_MODELS[argmax(&self.noise.log_weights)]]
                .map(|model| model.ordinary(null.choice.scale));
            // A short segment may seem to wander only because it holds an event that was missed.
            let is_sure = length >= 2.0 * SETTLED || self.history.is_first();
            self.ordinary = if is_sure || own.wander <= carried.wander { own } else { carried };
        }
        let model = null.choice.model;
        self.is_steady = !null.choice.sloped && model.is_steady() && model.correlation == 0.0;
    }

    /// Starts a segment at `index`. `evidence` is that of the test which confirmed it, and `effect` what this channel did.
    pub fn start_segment(&mut self, index: f64, evidence: Option<&Evidence>, effect: Option<&Effect>) {
        let hypothesis = effect.map(|effect| effect.hypothesis);
        if let Some(level) = evidence.and_then(Evidence::level) {
            let choice = match hypothesis {
                Some(Hypothesis::Shock(shock)) => &level.alternatives[shock as usize].choice,
                _ => &level.null.choice,
            };
            let scale = (hypothesis != Some(Hypothesis::Spread)).then_some(choice.scale);
            self.noise.carry(&choice.log_weights, scale, count(&self.history.bins));
        }
        if let Some(effect) = effect {
            self.habit.learn(effect, self.ordinary, index);
            self.finder.refit_soon();
            self.filter.limit = 0.0;
            self.stepped_last = hypothesis == Some(Hypothesis::Shock(Shock::Step));
        }
        self.history.cut(index);
        self.plausible |= 1 << argmax(&self.noise.log_weights);
        (self.cusum, self.full_test_due) = (Cusum::idle(self.cusum.swing), self.observed + FIRST_FULL_TEST);
    }

    /// What was ordinary before `index`.
    pub fn context(&self, index: f64, options: &Options) -> Context {
        let (ordinary, pattern) = (self.ordinary, self.pattern.as_ref());
        let (period, stray) = pattern.map_or((0.0, 0.0), |pattern| (pattern.shortest(), pattern.stray));
        let (swing, proportional) = (self.noise.swing, pattern.is_some_and(Pattern::is_proportional));
        // A cycle that the user has named has no profile in its first round.
        let outdated = self.relearning.covers(index) || (pattern.is_none() && !options.periods().is_empty());
        let (least, habit) = (self.resolution.false_step(ordinary.sd), self.habit.at(index, ordinary));
        Context { ordinary, period, stray, swing, proportional, least, habit, outdated }
    }

    /// The width of a latent class: how far values a few points apart lie from each other.
    pub fn class_width(&self) -> f64 {
        let Ordinary { sd, wander } = self.ordinary;
        // Until the first test, the spike limit is all that is known.
        if sd > 0.0 { sd + wander + self.noise.swing / 4.0 } else { self.filter.limit / (2.0 * tuning::SPIKE_LIMIT) }
    }

    /// The level now, net of the cycle, and its clock.
    pub fn level(&self) -> (f64, f64) {
        (self.cusum.level, self.cusum.clock)
    }

    pub fn is_sound(&self) -> bool {
        let finite = |sample: &Sample| sample.value.abs() <= f64::MAX * SHRINK;
        self.history.bins.len() <= MOST_BINS
            && self.filter.samples.len() <= 1024
            && self.filter.samples.iter().all(finite)
            && self.finder.is_sound()
            && self.pattern.as_ref().is_none_or(Pattern::is_sound)
    }
}
