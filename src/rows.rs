//! Observed rows with their places in the stream. Wholly missing rows are not kept.
//!
//! Inside the crate an index is an `f64`: it is exact up to the limit, serves as time in fits, and fills SIMD lanes.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::ChannelType;
use crate::channel::check_cells;
use crate::lanes::padded;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Rows {
    pub types: Vec<ChannelType>,
    /// Each row's index in the stream, ascending.
    pub indices: Vec<f64>,
    cells: Vec<f64>,
}

pub fn is_missing(row: &[f64]) -> bool {
    row.iter().all(|cell| cell.is_nan())
}

impl Rows {
    pub fn new(types: Vec<ChannelType>) -> Self {
        Self { types, indices: Vec::new(), cells: Vec::new() }
    }

    /// Makes room for `count` rows in all, so that adding them allocates nothing.
    pub fn reserve(&mut self, count: usize) {
        let more = count.saturating_sub(self.len());
        self.indices.reserve_exact(more);
        self.cells.reserve_exact(more * self.width());
    }

    pub fn len(&self) -> usize {
        self.indices.len()
    }

    pub fn width(&self) -> usize {
        self.types.len()
    }

    #[inline(always)]
    pub fn push(&mut self, index: f64, row: &[f64]) {
        self.indices.push(index);
        match row {
            [only] => self.cells.push(*only),
            _ => self.cells.extend_from_slice(row),
        }
    }

    pub fn drop_oldest(&mut self, count: usize) {
        self.indices.drain(..count);
        self.cells.drain(..count * self.width());
    }

    #[inline(always)]
    pub fn row(&self, position: usize) -> &[f64] {
        &self.cells[position * self.width()..][..self.width()]
    }

    /// The position of the first row at or after `index` in the stream.
    pub fn position(&self, index: f64) -> usize {
        self.indices.partition_point(|&earlier| earlier < index)
    }

    /// One channel's cells in `span`, missing ones included.
    #[inline(always)]
    pub fn cells(&self, channel: usize, span: Range<usize>) -> impl Iterator<Item = f64> + Clone {
        let width = self.width();
        span.map(move |position| self.cells[position * width + channel])
    }

    /// One channel's present values in `span`, each with its index in the stream.
    pub fn present(&self, channel: usize, span: Range<usize>) -> impl Iterator<Item = (f64, f64)> + Clone {
        self.indices[span.clone()].iter().copied().zip(self.cells(channel, span)).filter(|(_, value)| !value.is_nan())
    }

    /// One channel's present values in `span`, stabilised, at the front of a `buffer` at least as long as the span.
    pub fn gather<'a>(&self, channel: usize, span: Range<usize>, buffer: &'a mut [f64]) -> &'a [f64] {
        let mut count = 0;
        if self.width() == 1 {
            count = span.len();
            buffer[..count].copy_from_slice(&self.cells[span]);
        } else {
            for value in self.cells(channel, span) {
                buffer[count] = value;
                count += usize::from(!value.is_nan());
            }
        }
        self.types[channel].stabilise_all(&mut buffer[..count]);
        &buffer[..count]
    }

    pub fn is_sound(&self, next_index: u64) -> bool {
        self.cells.len() as u64 == self.len() as u64 * self.width() as u64
            && self.indices.is_sorted_by(|a, b| a < b)
            && self.indices.iter().all(|index| (0.0..next_index as f64).contains(index))
            && check_cells(&self.types, &self.cells).is_ok()
            && (0..self.len()).all(|position| !is_missing(self.row(position)))
    }
}

/// One row, stabilised and padded for SIMD.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Point {
    pub values: Vec<f64>,
    /// How many cells are not missing.
    pub present: usize,
    /// The positions of the channels that are not real: the counts, then the discrete ones.
    counts: Vec<usize>,
    discrete: Vec<usize>,
}

impl Point {
    pub fn new(types: &[ChannelType]) -> Self {
        let positions = |test: fn(ChannelType) -> bool| (0..types.len()).filter(|&at| test(types[at])).collect();
        let (counts, discrete) = (positions(|kind| kind == ChannelType::Count), positions(|kind| !kind.is_measured()));
        Self { values: vec![f64::NAN; padded(types.len())], present: 0, counts, discrete }
    }

    #[inline(always)]
    pub fn load(&mut self, row: &[f64], types: &[ChannelType]) {
        if let ([value], [kind]) = (row, types) {
            (self.values[0], self.present) = (kind.stabilise(*value), 1);
            return;
        }
        // Treating all as real first keeps the common case in vectors.
        self.values.iter_mut().zip(row).for_each(|(value, &cell)| *value = ChannelType::Real.stabilise(cell));
        self.counts.iter().chain(&self.discrete).for_each(|&at| self.values[at] = types[at].stabilise(row[at]));
        self.present = crate::lanes::count_present(row);
    }

    /// The code in each discrete channel.
    pub fn codes(&self) -> impl Iterator<Item = Option<usize>> {
        self.discrete.iter().map(|&at| (!self.values[at].is_nan()).then_some(self.values[at] as usize))
    }

    pub fn is_sound(&self, types: &[ChannelType]) -> bool {
        let fresh = Self::new(types);
        self.values.len() == fresh.values.len() && self.counts == fresh.counts && self.discrete == fresh.discrete
    }
}
