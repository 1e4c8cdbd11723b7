//! The run-length recursion: equations (5) and (7) of the paper, over a bounded set of runs.
//!
//! A run is the hypothesis that the current segment began at a given index. Each lives in a slot, and predictive
//! models keep their statistics in arrays with the same slots.

use serde::{Deserialize, Serialize};

use crate::numeric::lanes;
use crate::numeric::lanes::{Lanes, padded};
use crate::stream::Stream;

/// Live runs keep at least this probability, which spares the arithmetic from underflow.
const FLOOR: f64 = 1e-200;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Posterior {
    /// Padded for SIMD, with infinity in the slots that hold no run.
    starts: Vec<f64>,
    /// Each run's probability times `total`. Padded likewise, with 0.
    weights: Vec<f64>,
    total: f64,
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
            Self { starts: slots.clone(), weights: slots, total: 1.0, young, oldest_young: 0, count: 0, capacity };
        posterior.restart(0.0);
        posterior
    }

    /// Leaves one run, in slot 0, that starts at `index`.
    pub fn restart(&mut self, index: f64) {
        self.starts.fill(f64::INFINITY);
        self.weights.fill(0.0);
        (self.starts[0], self.weights[0], self.total, self.count) = (index, 1.0, 1.0, 1);
    }

    /// The length of the arrays that run beside this one.
    pub fn slots(&self) -> usize {
        self.weights.len()
    }

    /// Starts a run at `index` with probability `hazard`, in place of the weakest if all slots are taken.
    /// Returns its slot, which is never `kept`.
    pub fn begin(&mut self, index: f64, hazard: f64, kept: usize) -> usize {
        let slot = if self.count < self.capacity { self.count } else { self.weakest(kept) };
        self.count = self.count.max(slot + 1);
        self.starts[slot] = index;
        // The others are left at odds of 1 rather than 1 − hazard, since `observe` normalises.
        self.weights[slot] = self.total * hazard / lanes::greater(1.0 - hazard, f64::EPSILON);
        if let Some(start) = self.young.get_mut(self.oldest_young) {
            *start = index;
            self.oldest_young = if self.oldest_young + 1 == self.young.len() { 0 } else { self.oldest_young + 1 };
        }
        slot
    }

    /// Starts a run at the `stream`'s newest row and returns its slot. The first row needs none: it has the stream's own.
    pub fn begin_run(&mut self, stream: &Stream) -> Option<usize> {
        (stream.index > stream.rows.indices[0]).then(|| self.begin(stream.index, stream.options.hazard(), self.best()))
    }

    fn weakest(&self, kept: usize) -> usize {
        let young_from = Lanes::splat(self.young.get(self.oldest_young).copied().unwrap_or(f64::MAX));
        let kept_start = Lanes::splat(self.starts[kept]);
        // A mask of set bits is NaN, which is never the least.
        let spared = lanes::read(&self.starts).map(|start| start.simd_ge(young_from) | start.simd_eq(kept_start));
        lanes::least(lanes::read(&self.weights).zip(spared).map(|(weight, spared)| weight | spared))
            .0
            .min(self.count - 1)
    }

    /// Weighs each run by how well it predicted the observation.
    pub fn observe(&mut self, predictive: impl Iterator<Item = Lanes>) {
        // Normalising by the last row's total, rather than this one's, takes one pass instead of two.
        let (normaliser, mut total) = (Lanes::splat(1.0 / self.total), Lanes::ZERO);
        for ((weight, start), predicted) in
            lanes::write(&mut self.weights).zip(lanes::read(&self.starts)).zip(predictive)
        {
            let floor = start.simd_lt(Lanes::splat(f64::INFINITY)) & Lanes::splat(FLOOR);
            let joint = (Lanes::from(*weight) * normaliser).fast_max(floor) * predicted;
            (*weight, total) = (joint.to_array(), total + joint);
        }
        self.total = total.reduce_add();
    }

    /// Whether the run in `slot` is likelier than all others together.
    pub fn is_likely(&self, slot: usize) -> bool {
        2.0 * self.weights[slot] >= self.total
    }

    pub fn start(&self, slot: usize) -> f64 {
        self.starts[slot]
    }

    /// Each run's start, in the order of their slots.
    pub fn starts(&self) -> &[f64] {
        &self.starts[..self.count]
    }

    /// Each run's start and probability, in the order of their slots.
    pub fn runs(&self) -> impl Iterator<Item = (f64, f64)> {
        self.starts[..self.count].iter().copied().zip(self.weights.iter().map(|weight| weight / self.total))
    }

    /// The slot of the most probable run.
    pub fn best(&self) -> usize {
        if self.is_likely(0) { 0 } else { lanes::least(lanes::read(&self.weights).map(|weight| -weight)).0 }
    }

    pub fn is_sound(&self, capacity: usize, next_index: u64) -> bool {
        self.capacity == capacity
            && [&self.starts, &self.weights].iter().all(|slots| slots.len() == padded(capacity))
            && (1..=capacity).contains(&self.count)
            && self
                .runs()
                .all(|(start, mass)| (0.0..next_index.max(1) as f64).contains(&start) && (0.0..=1.0).contains(&mass))
            && self.weights[self.count..].iter().all(|&weight| weight == 0.0)
            && self.young.len() == capacity / 4
            && self.oldest_young < self.young.len().max(1)
    }
}
