//! Runs that predict a label from the labels they have seen: the paper's Ψ, equations (6), (8) and (9).

use serde::{Deserialize, Serialize};

use crate::numeric::lanes;
use crate::numeric::lanes::Lanes;

/// What a run expects before it has seen anything.
#[derive(Debug, Clone, Copy)]
pub enum Prior {
    /// The Chinese-restaurant process: a label seen m times weighs m, and an unseen one `alpha`.
    Restaurant { alpha: f64 },
    /// A symmetric Dirichlet distribution: each label weighs `each` more than its count, out of `total` in all.
    Dirichlet { each: f64, total: f64 },
}

/// How often each run has seen each label.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct LabelCounts {
    /// A row of runs for each label, so that one observation reads one row.
    counts: Vec<f64>,
    totals: Vec<f64>,
}

impl LabelCounts {
    pub fn new(slots: usize) -> Self {
        Self { counts: Vec::new(), totals: vec![0.0; slots] }
    }

    /// How many labels have a row.
    pub fn labels(&self) -> usize {
        self.counts.len() / self.totals.len()
    }

    pub fn clear_run(&mut self, slot: usize) {
        let mut at = slot;
        while let Some(count) = self.counts.get_mut(at) {
            *count = 0.0;
            at += self.totals.len();
        }
        self.totals[slot] = 0.0;
    }

    /// Frees a label for a new class. What the runs saw of the old one still counts in their totals.
    pub fn clear_label(&mut self, label: usize) {
        if let Some(row) = self.counts.chunks_exact_mut(self.totals.len()).nth(label) {
            row.fill(0.0);
        }
    }

    /// Each run's probability for `label`. Each run counts the label as its probability is read.
    pub fn predict_and_count(&mut self, label: usize, prior: Prior) -> impl Iterator<Item = Lanes> {
        let slots = self.totals.len();
        if self.counts.len() < (label + 1) * slots {
            self.counts.resize((label + 1) * slots, 0.0);
        }
        let row = &mut self.counts[label * slots..][..slots];
        lanes::write(row).zip(lanes::write(&mut self.totals)).map(move |(count, total)| {
            let (seen, length) = (Lanes::from(*count), Lanes::from(*total));
            (*count, *total) = ((seen + 1.0).to_array(), (length + 1.0).to_array());
            match prior {
                Prior::Restaurant { alpha } => {
                    seen.simd_gt(Lanes::ZERO).select(seen, Lanes::splat(alpha)) / (length + alpha)
                }
                Prior::Dirichlet { each, total } => (seen + each) / (length + total),
            }
        })
    }

    pub fn is_sound(&self, slots: usize) -> bool {
        self.totals.len() == slots && self.counts.len().is_multiple_of(slots)
    }
}
