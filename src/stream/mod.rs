//! What every method keeps of a stream: its latest rows and times, and the summary of its current segment.

pub mod clock;
pub mod recent;
pub mod rows;
pub mod tally;

use crate::options::Options;
use crate::stream::rows::Rows;

/// What a method knows of the stream when a row arrives.
pub struct Stream<'a> {
    pub options: &'a Options,
    /// The rows that are kept. In a live stream, the last is the one that has just arrived.
    pub rows: &'a Rows,
    /// That row, and its index.
    pub row: &'a [f64],
    pub index: f64,
    /// Its time, in a stream that has times. It is never less than the one before.
    pub time: Option<f64>,
}
