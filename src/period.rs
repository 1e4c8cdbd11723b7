//! The length of a cycle: as a user gives it, and as a detector finds it.

use serde::{Deserialize, Serialize};

use crate::calendar::{DAY, HOUR, MONTH, YEAR};

/// The length of a cycle. All but [`Points`](Self::Points) follow the clock, and so need times.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Period {
    /// This many points, from 2. It need not be whole.
    Points(f64),
    /// 60 minutes.
    Hour,
    /// 24 hours.
    Day,
    /// 7 days.
    Week,
    /// 365.2425 days, the calendar's average.
    Year,
    /// A month of the calendar, whatever its length.
    Month,
}

impl Period {
    /// The average length in milliseconds, if it follows the clock.
    pub(crate) fn duration(self) -> Option<f64> {
        match self {
            Self::Points(_) => None,
            Self::Hour => Some(HOUR),
            Self::Day => Some(DAY),
            Self::Week => Some(7.0 * DAY),
            Self::Year => Some(YEAR),
            Self::Month => Some(MONTH),
        }
    }
}

/// A cycle that a channel follows.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cycle {
    /// The channel's position in a row.
    pub channel: usize,
    /// The length in points. It need not be whole.
    pub period: f64,
    /// The length in milliseconds, when times are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration: Option<f64>,
}
