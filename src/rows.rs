//! Observed rows with their places in the stream. Wholly missing rows are not kept.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::ChannelType;
use crate::channel::check_cells;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Rows {
    pub types: Vec<ChannelType>,
    /// Each row's index in the stream, ascending.
    pub indices: Vec<u64>,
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

    #[inline]
    pub fn push(&mut self, index: u64, row: &[f64]) {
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

    pub fn row(&self, position: usize) -> &[f64] {
        &self.cells[position * self.width()..][..self.width()]
    }

    /// The position of the first row at or after `index` in the stream.
    pub fn position(&self, index: u64) -> usize {
        self.indices.partition_point(|&earlier| earlier < index)
    }

    /// One channel's cells in `span`, missing ones included.
    #[inline]
    pub fn cells(&self, channel: usize, span: Range<usize>) -> impl DoubleEndedIterator<Item = f64> + Clone {
        let width = self.width();
        span.map(move |position| self.cells[position * width + channel])
    }

    /// One channel's present values in `span`, each with its index in the stream.
    pub fn present(&self, channel: usize, span: Range<usize>) -> impl Iterator<Item = (u64, f64)> + Clone {
        self.indices[span.clone()].iter().copied().zip(self.cells(channel, span)).filter(|(_, value)| !value.is_nan())
    }

    pub fn is_sound(&self, next_index: u64) -> bool {
        self.cells.len() as u64 == self.len() as u64 * self.width() as u64
            && self.indices.is_sorted_by(|a, b| a < b)
            && self.indices.last().is_none_or(|&last| last < next_index)
            && check_cells(&self.types, &self.cells).is_ok()
    }
}
