//! Summaries in the making. No finite input overflows here.

use std::ops::Range;

use libm::hypot;
use serde::{Deserialize, Serialize};

use crate::channel::{ChannelType, finite};
use crate::durable;
use crate::numeric::lanes;
use crate::numeric::lanes::Lanes;
use crate::stream::rows::Rows;
use crate::summary::Summary;

impl Summary {
    pub(crate) fn level(count: f64, mean: f64, sd: f64) -> Self {
        Numbers { count, mean, sd, ..Numbers::default() }.summary()
    }
}

/// The moments of some numbers and of their times.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Numbers {
    pub count: f64,
    pub mean: f64,
    pub sd: f64,
    pub slope: f64,
    pub mean_time: f64,
    time_squares: f64,
}

impl Numbers {
    pub fn one(value: f64) -> Self {
        Self { count: 1.0, mean: value, ..Self::default() }
    }

    /// The moments of the present values in one channel of `span`.
    pub fn of(rows: &Rows, channel: usize, span: Range<usize>) -> Self {
        let (times, cells) = (&rows.indices[span.clone()], rows.cells(channel, span));
        let Some(at) = cells.iter().position(|cell| !cell.is_nan()) else { return Self::default() };
        let (start, first, (low, high)) = (times[at], cells[at], lanes::extremes(cells));
        // Measured from the first value in units of the range, the squares neither overflow nor cancel.
        let unit = (high / 2.0 - low / 2.0).max(f64::MIN_POSITIVE);
        let per_unit = 1.0 / unit;
        let [count, t, y, tt, ty, yy] = lanes::sums(times, cells, |index, cell| {
            let present = cell.simd_eq(cell);
            let (time, half) = ((index - start) & present, ((cell * 0.5 - first / 2.0) * per_unit) & present);
            [Lanes::ONE & present, time, half, time * time, time * half, half * half]
        });
        let (time_squares, shift) = (tt - t * t / count, y / count * unit);
        Self {
            count,
            mean: first + shift + shift,
            sd: 2.0 * ((yy - y * y / count).max(0.0) / count).sqrt() * unit,
            slope: if time_squares > 0.0 { finite(2.0 * (ty - t * y / count) / time_squares * unit) } else { 0.0 },
            mean_time: start + t / count,
            time_squares,
        }
    }

    pub fn merge(self, later: Self) -> Self {
        if self.count == 0.0 || later.count == 0.0 {
            return if later.count == 0.0 { self } else { later };
        }
        let count = self.count + later.count;
        let (p, q) = (self.count / count, later.count / count);
        let (half_rise, elapsed) = (later.mean / 2.0 - self.mean / 2.0, later.mean_time - self.mean_time);
        let time_squares = self.time_squares + later.time_squares + count * p * q * elapsed * elapsed;
        let share = |squares: f64| if time_squares > 0.0 { squares / time_squares } else { 0.0 };
        let within = share(self.time_squares) * self.slope + share(later.time_squares) * later.slope;
        Self {
            count,
            mean: finite(self.mean + q * half_rise + q * half_rise),
            sd: finite(hypot(hypot(p.sqrt() * self.sd, q.sqrt() * later.sd), 2.0 * (p * q).sqrt() * half_rise)),
            slope: finite(finite(within) + share(2.0 * count * p * q * elapsed) * half_rise),
            mean_time: self.mean_time + q * elapsed,
            time_squares,
        }
    }

    pub fn durable(self) -> durable::Tally {
        let Self { count, mean, sd, slope, mean_time, time_squares } = self;
        durable::Tally {
            count,
            mean,
            sd,
            slope,
            mean_index: mean_time,
            index_squares: time_squares,
            weights: Vec::new(),
        }
    }

    pub fn restore(&durable::Tally { count, mean, sd, slope, mean_index, index_squares, .. }: &durable::Tally) -> Self {
        Self { count, mean, sd, slope, mean_time: mean_index, time_squares: index_squares }
    }

    fn summary(self) -> Summary {
        let known = |value| (self.count > 0.0).then_some(finite(value));
        Summary::Numeric { count: self.count, mean: known(self.mean), sd: known(self.sd), slope: self.slope }
    }
}

/// How much of each category has been seen.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Shares {
    weights: Vec<f64>,
    pub total: f64,
}

impl Default for Shares {
    /// With room for a few categories, so that meeting one of those allocates nothing.
    fn default() -> Self {
        Self { weights: vec![0.0; 16], total: 0.0 }
    }
}

impl Shares {
    pub fn add(&mut self, code: usize, weight: f64) {
        if code >= self.weights.len() {
            self.weights.resize(code + 1, 0.0);
        }
        self.weights[code] += weight;
        self.total += weight;
    }

    pub fn clear(&mut self) {
        self.weights.fill(0.0);
        self.total = 0.0;
    }

    pub fn weight(&self, code: usize) -> f64 {
        self.weights.get(code).copied().unwrap_or(0.0)
    }

    /// Each code that occurred, with its share.
    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        self.weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0).map(|(code, w)| (code, w / self.total))
    }

    pub fn durable(&self) -> durable::Tally {
        let used = self.weights.iter().rposition(|&weight| weight != 0.0).map_or(0, |last| last + 1);
        durable::Tally { weights: self.weights[..used].to_vec(), ..durable::Tally::default() }
    }

    pub fn restore(tally: &durable::Tally) -> Self {
        let mut shares = Self::default();
        tally.weights.iter().enumerate().for_each(|(code, &weight)| shares.add(code, weight));
        shares
    }

    pub fn summary(&self, kind: ChannelType) -> Summary {
        if kind == ChannelType::Binary {
            let ones = self.weight(1) / self.total;
            return Summary::level(self.total, ones, (ones * (1.0 - ones)).max(0.0).sqrt());
        }
        Summary::Categories {
            count: self.total,
            shares: self.iter().map(|(code, share)| (code as u32, share)).collect(),
        }
    }
}

/// A summary in the making, which takes rows in stretches.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Tally {
    numbers: Numbers,
    shares: Shares,
}

impl Tally {
    pub fn add(&mut self, rows: &Rows, channel: usize, span: Range<usize>) {
        match rows.types[channel] {
            ChannelType::Category => {
                let codes = rows.cells(channel, span).iter().filter(|code| !code.is_nan());
                codes.for_each(|&code| self.shares.add(code as usize, 1.0));
            }
            _ => self.numbers = self.numbers.merge(Numbers::of(rows, channel, span)),
        }
    }

    pub fn clear(&mut self) {
        self.numbers = Numbers::default();
        self.shares.clear();
    }

    pub fn durable(&self) -> durable::Tally {
        durable::Tally { weights: self.shares.durable().weights, ..self.numbers.durable() }
    }

    pub fn restore(tally: &durable::Tally) -> Self {
        Self { numbers: Numbers::restore(tally), shares: Shares::restore(tally) }
    }

    /// The summary of what was tallied in a channel of this `kind`.
    pub fn summary(&self, kind: ChannelType) -> Summary {
        if kind == ChannelType::Category { self.shares.summary(kind) } else { self.numbers.summary() }
    }

    /// The summary of what was tallied, followed by `span`.
    pub fn summary_with(mut self, rows: &Rows, channel: usize, span: Range<usize>) -> Summary {
        self.add(rows, channel, span);
        self.summary(rows.types[channel])
    }
}

/// The summary of one channel of `span`.
pub fn summarise(rows: &Rows, channel: usize, span: Range<usize>) -> Summary {
    Tally::default().summary_with(rows, channel, span)
}
