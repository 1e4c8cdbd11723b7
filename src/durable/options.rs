//! The options as formats 2 and 3 hold them. A list of choices may grow at its end.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Options {
    pub method: Method,
    pub sensitivity: Option<f64>,
    pub channels: Option<Vec<ChannelType>>,
    pub lambda: Option<f64>,
    pub alpha: Option<f64>,
    pub classes: Option<u64>,
    pub birth: Option<Birth>,
    pub seed: Option<u64>,
    pub mean_rate: Option<f64>,
    pub variance_rate: Option<f64>,
    pub rate_decay: Option<f64>,
    pub center: Option<Vec<f64>>,
    pub scale: Option<Vec<f64>>,
    pub max_runs: Option<u64>,
    pub max_classes: Option<u64>,
    pub period: Option<Vec<Period>>,
    pub min_shift: Option<Vec<f64>>,
    pub min_relative_shift: Option<Vec<f64>>,
    pub direction: Option<Vec<Direction>>,
    pub min_length: Option<u64>,
    pub max_changes: Option<u64>,
    pub waveform: Option<Waveform>,
    pub fitted: bool,
    /// These have a section of their own.
    #[serde(skip)]
    pub utc_offsets: Vec<UtcOffset>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct UtcOffset {
    pub from: f64,
    pub offset: f64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Method {
    #[default]
    Adaptive,
    Paper,
    Fixed,
    Bocpd,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum ChannelType {
    Real,
    Count,
    Binary,
    Category,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum Birth {
    Always,
    Sampled,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum Period {
    Points(f64),
    Hour,
    Day,
    Week,
    Year,
    Month,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum Direction {
    Both,
    Up,
    Down,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum Waveform {
    Auto,
    Window(u64),
}
