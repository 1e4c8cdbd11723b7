//! A whole series, where later points may inform earlier decisions.

pub mod explain;
pub mod fitted;
mod profile;
pub mod regimes;
mod schedule;
pub mod segmentation;
pub mod select;
pub mod series;

/// 0, each of `starts`, and the `length` of the series.
pub fn edges(starts: impl Iterator<Item = f64>, length: f64) -> Vec<f64> {
    [0.0].into_iter().chain(starts).chain([length]).collect()
}
