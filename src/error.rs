//! Everything that can be refused. A call that returns an error has changed nothing.

/// Why a call was refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that shows it")]
pub enum Error {
    /// An option is out of range.
    #[error("option {option} must be {allowed}; found {}", spell(*.found))]
    OptionRange { option: &'static str, allowed: String, found: f64 },
    /// An option was given to a method that has no use for it.
    #[error("option {option} is not used by method \"{method}\"; it is for {users}")]
    OptionUnused { option: &'static str, method: &'static str, users: String },
    /// An option does not go with another, or with the call.
    #[error("option {option} {reason}")]
    OptionConflict { option: &'static str, reason: &'static str },
    /// A row has the wrong number of cells.
    #[error("row {row} has {found} cells; expected {expected}, one for each channel")]
    RowWidth { row: usize, found: usize, expected: usize },
    /// A cell does not fit its channel.
    #[error("row {row}, channel {channel}: expected {allowed}; found {}", spell(*.found))]
    Cell { row: usize, channel: usize, allowed: &'static str, found: f64 },
    /// A time is not finite, or is past [`limits::TIME`](crate::limits::TIME).
    #[error("row {row}: time must be milliseconds since 1970 within ±8.64e15; found {}", spell(*.found))]
    TimeRange { row: usize, found: f64 },
    /// A time is earlier than the one before it.
    #[error("row {row}: time must not go backwards; found {} after {}", spell(*.found), spell(*.previous))]
    TimeOrder { row: usize, found: f64, previous: f64 },
    /// There are more or fewer times than rows.
    #[error("found {found} times; expected {expected}, one for each row")]
    TimeCount { found: usize, expected: usize },
    /// A stream that has times was given none.
    #[error("no time was given, but the earlier rows had times; give a time on every call or on none")]
    TimeMissing,
    /// A stream that has no times was given one.
    #[error("a time was given, but the earlier rows had none; give a time on every call or on none")]
    TimeUnexpected,
    /// Something is past one of the [`limits`](crate::limits).
    #[error("too many {what}: found {found}; the limit is {limit}")]
    Limit { what: &'static str, found: u64, limit: u64 },
    /// The bytes did not come from [`Detector::save`](crate::Detector::save).
    #[error("these bytes are not a saved shiftpoint detector")]
    Foreign,
    /// The bytes were saved by a later release.
    #[error("the saved detector has format version {found}; this release reads up to {newest}, so upgrade shiftpoint")]
    Newer { found: u16, newest: u16 },
    /// The bytes were cut short or altered.
    #[error("the saved detector is damaged: {cause}")]
    Damaged { cause: &'static str },
    /// No seed was given, and the platform has no randomness to make one from.
    #[error("this platform has no source of randomness; give a seed")]
    NoRandomness,
}

// The package's users see a number as JavaScript writes it.
#[cfg(all(feature = "wasm", target_arch = "wasm32"))]
use crate::wasm::spell;

#[cfg(not(all(feature = "wasm", target_arch = "wasm32")))]
fn spell(number: f64) -> String {
    number.to_string()
}

/// Refuses `found` when it is past `limit`.
pub(crate) fn within(what: &'static str, found: u64, limit: usize) -> Result<(), Error> {
    let limit = limit as u64;
    if found > limit { Err(Error::Limit { what, found, limit }) } else { Ok(()) }
}
