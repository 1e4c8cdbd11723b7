//! What a channel looked like over some points, in the data's own units.

use serde::Serialize;

/// One channel over some points.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Summary {
    /// A real, count or binary channel.
    Numeric {
        /// How many values were present.
        count: f64,
        /// `None` when no value was present.
        mean: Option<f64>,
        /// The population standard deviation; `None` when no value was present.
        sd: Option<f64>,
        /// The least-squares rise per point.
        slope: f64,
    },
    /// A category channel.
    Categories {
        /// How many values were present.
        count: f64,
        /// Each code that occurred, with its share of `count`.
        shares: Vec<(u32, f64)>,
    },
}

/// What the model expects of each cell, row by row and in the data's units. A category channel has NaN.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Fitted {
    /// The expected value, with its trend and cycle.
    pub expected: Vec<f64>,
    /// The part of `expected` that is the cycle.
    pub cycle: Vec<f64>,
}
