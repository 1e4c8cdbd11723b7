//! What a saved detector holds whatever its engine, in plain types that depend on nothing else in the crate.
//!
//! These types are format 3. postcard names no fields, so their types and order never change: what is new goes in a new
//! section. An index counts observations from 0, and a time is in milliseconds since 1970.

pub mod options;

use serde::{Deserialize, Serialize};

use self::options::{ChannelType, Options};

/// Each field is one section.
#[derive(Debug)]
pub struct Durable {
    pub options: Options,
    pub position: Position,
    pub rows: Rows,
    pub learned: Learned,
}

/// The sections that hold what was learned.
#[derive(Debug, Default)]
pub struct Learned {
    pub classes: Classes,
    pub cycles: Vec<Cycles>,
    pub changes: Changes,
    /// For each channel, the part of the current segment that came before the rows.
    pub segment: Vec<Tally>,
    /// For each channel, means of what came before the rows, oldest first. An engine may keep none.
    pub means: Vec<Vec<Mean>>,
    /// For each channel, the reported changes that it has not come back from, oldest first. Formats 1 and 2 have none.
    pub departures: Vec<Vec<Departure>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Position {
    pub next_index: u64,
    pub clock: Clock,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum Clock {
    Undecided,
    Untimed,
    /// With the latest time.
    Timed(f64),
}

/// The latest rows that were not wholly missing.
#[derive(Debug, Serialize, Deserialize)]
pub struct Rows {
    pub types: Vec<ChannelType>,
    /// Whole numbers. As floats they take the same room however long the stream is.
    pub indices: Vec<f64>,
    /// The times of the last of them. That is all, unless some came from a format that had no times.
    pub times: Vec<f64>,
    /// Each channel's cells, with NaN for a missing one.
    pub columns: Vec<Vec<f64>>,
}

/// One channel over some points.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Tally {
    pub count: f64,
    pub mean: f64,
    pub sd: f64,
    /// The least-squares rise per point, the mean index, and the sum of the indices' squared distances from that.
    pub slope: f64,
    pub mean_index: f64,
    pub index_squares: f64,
    /// How often each code occurred, where the values are labels.
    pub weights: Vec<f64>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Classes {
    pub next_id: u32,
    /// How many rows have joined any class, dropped ones included.
    pub seated: u64,
    pub classes: Vec<Class>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Class {
    pub id: u32,
    pub size: u64,
    /// What `seated` was when a row last joined it.
    pub last_used: u64,
    pub channels: Vec<Members>,
}

/// What a class's rows hold in one channel.
#[derive(Debug, Serialize, Deserialize)]
pub enum Members {
    Tally(Tally),
    /// The mean and mean absolute deviation of a quarter of each real value, or of the root of each count.
    Stabilised {
        mean: f64,
        deviation: f64,
    },
}

impl Members {
    pub fn tally(&self) -> Option<&Tally> {
        if let Self::Tally(tally) = self { Some(tally) } else { None }
    }
}

/// The cycles of one channel, on an even grid of slots.
#[derive(Debug, Serialize, Deserialize)]
pub struct Cycles {
    pub channel: usize,
    /// Whether slots follow the time rather than the index, and the time or index of slot 0.
    pub by_time: bool,
    pub origin: f64,
    /// The length of a slot in points, and in milliseconds if there are times.
    pub slot_points: f64,
    pub slot_duration: Option<f64>,
    /// Shortest first. Their sum has a root mean square of 1.
    pub profiles: Vec<Profile>,
    /// What the profiles are multiplied by, and the standard deviation between rounds, in the data's units.
    pub amplitude: f64,
    pub between_rounds: f64,
    /// Where the profiles sum to c, the noise is 1 + `noise_growth` × c times its usual size.
    pub noise_growth: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Profile {
    /// The length of a round, and the slot at which one starts.
    pub period: f64,
    pub start: f64,
    /// Evenly spaced over the round.
    pub values: Vec<f64>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Changes {
    /// Where the current segment began, and the index at which that became known.
    pub last_index: u64,
    pub last_detected_at: u64,
    pub unreported: Option<Unreported>,
}

/// A change that is confirmed, but has yet to show that it lasts or is large enough.
#[derive(Debug, Serialize, Deserialize)]
pub struct Unreported {
    pub index: u64,
    pub time: Option<f64>,
    pub interval: (u64, u64),
    /// The index at which it, or a later change, was last confirmed. With `waveform`, where that one began.
    pub detected_at: u64,
    pub probability: f64,
    /// Strongest first.
    pub channels: Vec<Moved>,
}

/// What one channel did at a change. Sizes are in the data's units, and are 0 if they have yet to be measured.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Moved {
    pub channel: usize,
    pub kind: Move,
    /// The size of that move. For `Shares` it has no units.
    pub amount: f64,
    /// How far the level jumped, and the level of which that is a share.
    pub shift: f64,
    pub base: f64,
    /// The level just before, net of any cycle, and its rise per millisecond, or per point with no times.
    pub level: f64,
    pub slope: f64,
    /// The standard deviation of the noise, and the least move that the engine would have reported.
    pub noise: f64,
    pub least: f64,
    /// The segment that ended.
    pub before: Tally,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Move {
    Step,
    Turn,
    Spread,
    /// The amplitude or the form of a cycle.
    Cycle,
    /// The shares of categories, classes or shapes.
    #[default]
    Shares,
}

/// Some consecutive values of a channel, net of its cycle and in the data's units.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Mean {
    /// The index of the first.
    pub index: u64,
    /// The first and the mean of their times, or of their indices in a stream with none.
    pub first_clock: f64,
    pub clock: f64,
    pub count: u32,
    pub mean: f64,
    /// Their mean absolute second difference over √6, which for white noise is its mean absolute value.
    pub roughness: f64,
}

/// A figure of one channel that moved at the reported change with this `index`. Sizes are in the data's units.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Departure {
    pub index: u64,
    pub figure: Figure,
    /// Its value before, the sum of its steps since, and whether that is only the one.
    pub from: f64,
    pub net: f64,
    pub is_latest: bool,
    /// How far it may be from that value by chance.
    pub noise: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    Level,
    Spread,
    /// That of the category with this code.
    Share(u32),
}
