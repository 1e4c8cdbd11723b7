//! The sizes past which input is refused.

/// Channels in a row.
pub const CHANNELS: usize = 10_000;
/// Distinct categories in one channel.
pub const CATEGORIES: usize = 10_000;
/// The largest `classes` and `max_classes`.
pub const CLASSES: usize = 1_000;
/// The largest `max_runs`.
pub const RUNS: usize = 10_000;
/// Periods in `period`.
pub const PERIODS: usize = 4;
/// The longest window of `waveform`, in points.
pub const WINDOW: usize = 1_000;
/// Channels with `waveform`, which keeps thousands of rows of each.
pub const WAVEFORM_CHANNELS: usize = 256;
/// The furthest that a time may be from 1970, in milliseconds. It is the range of JavaScript's dates.
pub const TIME: f64 = 8.64e15;
/// Channels times the runs or classes kept for each, which bounds a detector's memory.
pub const PARAMETERS: usize = 4_000_000;
/// Rows times channels in one call to [`detect`](crate::detect) or [`Simulator::next_rows`](crate::Simulator::next_rows).
pub const SERIES_CELLS: usize = 50_000_000;
/// Segments times channels in the result of [`detect`](crate::detect).
pub const SUMMARIES: usize = 2_000_000;
/// The largest count and the largest index: past this a 64-bit float skips whole numbers.
pub const WHOLE_NUMBER: u64 = (1 << 53) - 1;
