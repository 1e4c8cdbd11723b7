//! One row in the form that the classes read.

use serde::{Deserialize, Serialize};

use crate::channel::ChannelType;
use crate::numeric::lanes::{count_present, padded};

/// One row, stabilised and padded for SIMD.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Point {
    pub values: Vec<f64>,
    /// How many cells are not missing.
    pub present: usize,
    all_real: bool,
    /// The positions of the binary and category channels.
    discrete: Vec<usize>,
}

impl Point {
    pub fn new(types: &[ChannelType]) -> Self {
        let discrete = (0..types.len()).filter(|&at| !types[at].is_measured()).collect();
        let all_real = types.iter().all(|&kind| kind == ChannelType::Real);
        Self { values: vec![f64::NAN; padded(types.len())], present: 0, all_real, discrete }
    }

    pub fn load(&mut self, row: &[f64], types: &[ChannelType]) {
        if let ([value], [kind]) = (row, types) {
            (self.values[0], self.present) = (kind.stabilise(*value), 1);
            return;
        }
        self.values[..row.len()].copy_from_slice(row);
        let values = &mut self.values[..types.len()];
        self.present = count_present(values);
        if self.all_real {
            ChannelType::Real.stabilise_all(values);
        } else {
            values.iter_mut().zip(types).for_each(|(value, kind)| *value = kind.stabilise(*value));
        }
    }

    /// The code in each discrete channel.
    pub fn codes(&self) -> impl Iterator<Item = Option<usize>> {
        self.discrete.iter().map(|&at| (!self.values[at].is_nan()).then_some(self.values[at] as usize))
    }

    pub fn is_sound(&self, types: &[ChannelType]) -> bool {
        let fresh = Self::new(types);
        self.values.len() == fresh.values.len() && self.all_real == fresh.all_real && self.discrete == fresh.discrete
    }
}
