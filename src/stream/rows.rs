//! Observed rows with their places in the stream. Wholly missing rows are not kept.
//!
//! Inside the crate an index is an `f64`: it is exact up to the limit, serves as time in fits, and fills SIMD lanes.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::channel::{ChannelType, check_cells};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Rows {
    pub types: Vec<ChannelType>,
    /// Each row's index in the stream, ascending.
    pub indices: Vec<f64>,
    /// Each channel's cells. Rows arrive one at a time, but are read a channel at a time.
    pub columns: Vec<Vec<f64>>,
}

pub fn is_missing(row: &[f64]) -> bool {
    row.iter().all(|cell| cell.is_nan())
}

impl Rows {
    pub fn new(types: Vec<ChannelType>) -> Self {
        Self { columns: vec![Vec::new(); types.len()], types, indices: Vec::new() }
    }

    /// Makes room for `count` rows in all, so that adding them allocates nothing.
    pub fn reserve(&mut self, count: usize) {
        let more = count.saturating_sub(self.len());
        self.indices.reserve_exact(more);
        self.columns.iter_mut().for_each(|column| column.reserve_exact(more));
    }

    pub fn len(&self) -> usize {
        self.indices.len()
    }

    pub fn width(&self) -> usize {
        self.types.len()
    }

    pub fn push(&mut self, index: f64, row: &[f64]) {
        self.indices.push(index);
        self.columns.iter_mut().zip(row).for_each(|(column, &cell)| column.push(cell));
    }

    pub fn drop_oldest(&mut self, count: usize) {
        self.indices.drain(..count);
        self.columns.iter_mut().for_each(|column| drop(column.drain(..count)));
    }

    pub fn row(&self, position: usize) -> impl Iterator<Item = f64> {
        self.columns.iter().map(move |column| column[position])
    }

    /// The position of the first row at or after `index` in the stream.
    pub fn position(&self, index: f64) -> usize {
        self.indices.partition_point(|&earlier| earlier < index)
    }

    /// One channel's cells in `span`, missing ones included.
    pub fn cells(&self, channel: usize, span: Range<usize>) -> &[f64] {
        &self.columns[channel][span]
    }

    /// The index and the value of each of those cells that is not missing.
    pub fn present(&self, channel: usize, span: Range<usize>) -> impl Iterator<Item = (f64, f64)> {
        let cells = self.indices[span.clone()].iter().zip(self.cells(channel, span));
        cells.map(|(&index, &value)| (index, value)).filter(|cell| !cell.1.is_nan())
    }

    pub fn is_sound(&self, next_index: u64) -> bool {
        self.columns.len() == self.width()
            && self.columns.iter().all(|column| column.len() == self.len())
            && self.indices.is_sorted_by(|a, b| a < b)
            && self.indices.iter().all(|index| (0.0..next_index as f64).contains(index))
            && self.types.iter().zip(&self.columns).all(|(&kind, column)| check_cells(&[kind], column).is_ok())
            && (0..self.len()).all(|position| self.row(position).any(|cell| !cell.is_nan()))
    }
}
