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
    /// Padded for SIMD, with infinity in the slots that hold no run.
    starts: Vec<f64>,
    /// Padded likewise, with 0.
    probabilities: Vec<f64>,
    /// The starts of the newest runs, as a ring. They are not dropped, as they have had no time to gather evidence.
    young: Vec<f64>,
    oldest_young: usize,
    count: usize,
    capacity: usize,
}

impl Posterior {
    /// One run, in slot 0, that starts with the stream.
    pub fn new(capacity: usize) -> Self {
        let (slots, young) = (vec![0.0; padded(capacity)], vec![0.0; capacity / 4]);
        let mut posterior =
            Self { starts: slots.clone(), probabilities: slots, young, oldest_young: 0, count: 0, capacity };
        posterior.restart(0.0);
        posterior
    }

    /// Leaves one run, in slot 0, that starts at `index`.
    pub fn restart(&mut self, index: f64) {
        self.starts.fill(f64::INFINITY);
        self.probabilities.fill(0.0);
        (self.starts[0], self.probabilities[0], self.count) = (index, 1.0, 1);
    }

    /// The length of the arrays that run beside this one.
    pub fn slots(&self) -> usize {
        self.probabilities.len()
    }

    /// Starts a run at `index` with probability `hazard`, in place of the weakest if all slots are taken.
    /// Returns its slot, which is never `kept`.
    #[inline]
    pub fn begin(&mut self, index: f64, hazard: f64, kept: usize) -> usize {
        let slot = if self.count < self.capacity { self.count } else { self.weakest(kept) };
        self.count = self.count.max(slot + 1);
        self.starts[slot] = index;
        // The others are left at odds of 1 rather than 1 − hazard, since `observe` normalises.
        self.probabilities[slot] = hazard / lanes::greater(1.0 - hazard, f64::EPSILON);
        if let Some(start) = self.young.get_mut(self.oldest_young) {
            *start = index;
            self.oldest_young = if self.oldest_young + 1 == self.young.len() { 0 } else { self.oldest_young + 1 };
        }
        slot
    }

    #[inline]
    fn weakest(&self, kept: usize) -> usize {
        let young_from = Lanes::splat(self.young.get(self.oldest_young).copied().unwrap_or(f64::MAX));
        let kept_start = Lanes::splat(self.starts[kept]);
        // A mask of set bits is NaN, which is never the least.
        let spared = lanes::read(&self.starts).map(|start| start.simd_ge(young_from) | start.simd_eq(kept_start));
        lanes::least(lanes::read(&self.probabilities).zip(spared).map(|(probability, spared)| probability | spared))
            .0
            .min(self.count - 1)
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
        for (probability, start) in lanes::write(&mut self.probabilities).zip(lanes::read(&self.starts)) {
            let floor = start.simd_lt(Lanes::splat(f64::INFINITY)) & Lanes::splat(FLOOR);
            *probability = (Lanes::from(*probability) * normaliser).fast_max(floor).to_array();
        }
    }

    /// Multiplies the odds of every run but `kept` by `factor`.
    pub fn discount_all_but(&mut self, kept: usize, factor: f64) {
        let spared = self.probabilities[kept];
        self.probabilities.iter_mut().for_each(|probability| *probability *= factor);
        self.probabilities[kept] = spared;
        self.observe(std::iter::repeat(Lanes::ONE));
    }

    pub fn start(&self, slot: usize) -> f64 {
        self.starts[slot]
    }

    pub fn probability(&self, slot: usize) -> f64 {
        self.probabilities[slot]
    }

    /// Each run's start and probability, in the order of their slots.
    pub fn runs(&self) -> impl Iterator<Item = (f64, f64)> {
        self.starts[..self.count].iter().copied().zip(self.probabilities.iter().copied())
    }

    /// The slot of the most probable run.
    #[inline]
    pub fn best(&self) -> usize {
        if self.probabilities[0] > 0.5 { 0 } else { lanes::least(lanes::read(&self.probabilities).map(|p| -p)).0 }
    }

    pub fn is_sound(&self, capacity: usize, next_index: u64) -> bool {
        self.capacity == capacity
            && [&self.starts, &self.probabilities].iter().all(|slots| slots.len() == padded(capacity))
            && (1..=capacity).contains(&self.count)
            && self.runs().all(|(start, mass)| (0.0..next_index.max(1) as f64).contains(&start) && mass > 0.0)
            && self.young.len() == capacity / 4
            && self.oldest_young < self.young.len().max(1)
    }
}
