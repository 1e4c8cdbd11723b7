//! The run-length recursion: equations (5) and (7) of the paper, over a bounded set of runs.
//!
//! A run is the hypothesis that the current segment began at a given index. Each lives in a slot, and predictive
//! models keep their statistics in arrays with the same slots.

use serde::{Deserialize, Serialize};

use crate::lanes::{self, Lanes, padded};

/// Live runs keep at least this probability, which spares the arithmetic from underflow.
const FLOOR: f64 = 1e-250;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Posterior {
    starts: Vec<u64>,
    /// Padded for SIMD, with 0 in the slots that hold no run.
    probabilities: Vec<f64>,
    /// The slots of the newest runs, as a ring. They are not dropped, since they have had no time to gather evidence.
    young: Vec<u32>,
    oldest_young: usize,
    capacity: usize,
}

impl Posterior {
    /// One run, in slot 0, that starts with the stream.
    pub fn new(capacity: usize) -> Self {
        let mut probabilities = vec![0.0; padded(capacity)];
        probabilities[0] = 1.0;
        let mut starts = Vec::with_capacity(capacity);
        starts.push(0);
        Self { starts, probabilities, young: vec![0; capacity / 4], oldest_young: 0, capacity }
    }

    /// The length of the arrays that run beside this one.
    pub fn slots(&self) -> usize {
        self.probabilities.len()
    }

    /// Starts a run at `index` with probability `hazard`, in place of the weakest if all slots are taken.
    /// Returns its slot, which is never `kept`.
    #[inline]
    pub fn begin(&mut self, index: u64, hazard: f64, kept: usize) -> usize {
        let slot = if self.starts.len() < self.capacity {
            self.starts.push(index);
            self.starts.len() - 1
        } else {
            self.weakest(kept)
        };
        self.starts[slot] = index;
        // The others are left at odds of 1 rather than 1 − hazard, since `observe` normalises.
        self.probabilities[slot] = hazard / (1.0 - hazard).max(f64::EPSILON);
        if let Some(entry) = self.young.get_mut(self.oldest_young) {
            *entry = slot as u32;
            self.oldest_young = if self.oldest_young + 1 == self.young.len() { 0 } else { self.oldest_young + 1 };
        }
        slot
    }

    #[inline]
    fn weakest(&self, kept: usize) -> usize {
        let young_from = self.young.get(self.oldest_young).map_or(u64::MAX, |&slot| self.starts[slot as usize]);
        let (mut weakest, mut least) = (usize::from(kept == 0), u64::MAX);
        for (slot, (&start, probability)) in self.starts.iter().zip(&self.probabilities).enumerate() {
            // Probabilities order as their bits do, and integers compare without branching.
            let rank = if (start >= young_from) | (slot == kept) { u64::MAX } else { probability.to_bits() };
            (weakest, least) = if rank < least { (slot, rank) } else { (weakest, least) };
        }
        weakest
    }

    /// Weighs each run by how well it predicted the observation, and normalises.
    #[inline]
    pub fn observe(&mut self, predictive: impl Iterator<Item = Lanes>) {
        let mut total = Lanes::ZERO;
        for (probability, predicted) in lanes::write(&mut self.probabilities).zip(predictive) {
            let joint = Lanes::from(*probability) * predicted;
            total += joint;
            *probability = joint.to_array();
        }
        let normaliser = Lanes::splat(1.0 / total.reduce_add());
        for probability in lanes::write(&mut self.probabilities) {
            *probability = (Lanes::from(*probability) * normaliser).fast_max(Lanes::splat(FLOOR)).to_array();
        }
        if self.starts.len() < self.slots() {
            self.probabilities[self.starts.len()..].fill(0.0);
        }
    }

    /// Multiplies the odds of every run but `kept` by `factor`.
    pub fn discount_all_but(&mut self, kept: usize, factor: f64) {
        let spared = self.probabilities[kept];
        self.probabilities.iter_mut().for_each(|probability| *probability *= factor);
        self.probabilities[kept] = spared;
        self.observe(std::iter::repeat(Lanes::ONE));
    }

    /// Moves the run in `slot` to start at `index`, and gives it all the probability.
    pub fn settle(&mut self, slot: usize, index: u64) {
        self.starts.truncate(1);
        self.probabilities.fill(0.0);
        self.young.fill(0);
        (self.starts[slot], self.probabilities[slot]) = (index, 1.0);
    }

    pub fn start(&self, slot: usize) -> u64 {
        self.starts[slot]
    }

    pub fn probability(&self, slot: usize) -> f64 {
        self.probabilities[slot]
    }

    /// Each run's start and probability, in the order of their slots.
    pub fn runs(&self) -> impl Iterator<Item = (u64, f64)> {
        self.starts.iter().copied().zip(self.probabilities.iter().copied())
    }

    /// The slot of the most probable run.
    #[inline]
    pub fn best(&self) -> usize {
        if self.probabilities[0] > 0.5 { 0 } else { self.best_where(|_| true).unwrap_or(0) }
    }

    /// The slot of the most probable run among those whose start passes `test`.
    pub fn best_where(&self, test: impl Fn(u64) -> bool) -> Option<usize> {
        let passing = self.runs().enumerate().filter(|(_, (start, _))| test(*start));
        passing.reduce(|best, run| if run.1.1 > best.1.1 { run } else { best }).map(|(slot, _)| slot)
    }

    pub fn is_sound(&self, capacity: usize, next_index: u64) -> bool {
        self.capacity == capacity
            && self.probabilities.len() == padded(capacity)
            && (1..=capacity).contains(&self.starts.len())
            && self.starts.iter().all(|&start| start < next_index.max(1))
            && self.young.len() == capacity / 4
            && self.oldest_young < self.young.len().max(1)
            && self.young.iter().all(|&slot| (slot as usize) < self.starts.len())
    }
}
