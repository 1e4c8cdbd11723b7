//! The types of channel, and the cells that each accepts.

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::limits;

/// What real values are multiplied by inside, so that no difference of two overflows.
pub(crate) const SHRINK: f64 = 0.25;

/// Values that differ by less than this part of their size are taken to be equal.
pub(crate) const ROUNDING: f64 = 1e-14;

/// `value`, moved inside the finite numbers. NaN becomes 0.
pub(crate) fn finite(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(f64::MIN, f64::MAX) }
}

/// What a channel holds. In every type, NaN is a missing cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ChannelType {
    /// Any finite number.
    Real,
    /// A whole number from 0.
    Count,
    /// 0 or 1.
    Binary,
    /// A code from 0 up to [`limits::CATEGORIES`].
    Category,
}

impl ChannelType {
    /// Whether values have a size, rather than only being equal or not.
    pub(crate) fn is_measured(self) -> bool {
        matches!(self, Self::Real | Self::Count)
    }

    /// The value on a scale where noise does not grow with the level, and differences cannot overflow.
    pub(crate) fn stabilise(self, value: f64) -> f64 {
        match self {
            Self::Real => value * SHRINK,
            Self::Count => value.sqrt(),
            Self::Binary | Self::Category => value,
        }
    }

    pub(crate) fn stabilise_all(self, values: &mut [f64]) {
        // Naming each type lets the compiler turn each loop into vectors.
        match self {
            Self::Real => values.iter_mut().for_each(|value| *value = Self::Real.stabilise(*value)),
            Self::Count => values.iter_mut().for_each(|value| *value = Self::Count.stabilise(*value)),
            Self::Binary | Self::Category => {}
        }
    }

    /// A stabilised mean and standard deviation, back in the data's units.
    pub(crate) fn unstabilise(self, mean: f64, sd: f64) -> (f64, f64) {
        match self {
            Self::Count => (mean * mean + sd * sd, 2.0 * mean * sd),
            _ => (4.0 * mean, (4.0 * sd).min(f64::MAX)),
        }
    }

    fn accepts(self, value: f64) -> bool {
        let whole_up_to = |most: u64| value >= 0.0 && value <= most as f64 && value == value.trunc();
        match self {
            Self::Real => !value.is_infinite(),
            _ if value.is_nan() => true,
            Self::Count => whole_up_to(limits::WHOLE_NUMBER),
            Self::Binary => whole_up_to(1),
            Self::Category => whole_up_to(limits::CATEGORIES as u64 - 1),
        }
    }

    fn allowed(self) -> &'static str {
        match self {
            Self::Real => "a finite number",
            Self::Count => "a whole number from 0",
            Self::Binary => "0 or 1",
            Self::Category => "a category code from 0, below the limit on categories",
        }
    }
}

/// Checks `cells`, read row by row.
pub(crate) fn check_cells(types: &[ChannelType], cells: &[f64]) -> Result<(), Error> {
    // The common case, in one loop of vectors.
    let any_infinite = || cells.iter().fold(false, |found, cell| found | cell.is_infinite());
    if cells.len().is_multiple_of(types.len()) && types.iter().all(|&kind| kind == ChannelType::Real) && !any_infinite()
    {
        return Ok(());
    }
    for (row, values) in cells.chunks(types.len().max(1)).enumerate() {
        if values.len() != types.len() {
            return Err(Error::RowWidth { row, found: values.len(), expected: types.len() });
        }
        if let Some(channel) = types.iter().zip(values).position(|(kind, &value)| !kind.accepts(value)) {
            return Err(Error::Cell { row, channel, allowed: types[channel].allowed(), found: values[channel] });
        }
    }
    Ok(())
}
