//! Measures readings from an anchor and in a unit that the data gives, so that its own offset and units do not matter.

use serde::{Deserialize, Serialize};

use super::block::{Entry, Position, Reading};
use super::flicker::Flicker;
use crate::numeric::lanes::{clip, greater, lesser};

/// A value is held within this many typical moves of its neighbours' median.
const WINSOR: f64 = 3.0;
/// The typical move is an average over this many.
const MOVE_MEMORY: f64 = 32.0;
/// No value lies further from the anchor than this many units, so that fourth powers are finite.
pub const FARTHEST: f64 = 1e30;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Units {
    /// Each is 0 until the readings give it.
    pub anchor: f64,
    pub unit: f64,
    /// The last reading's clock, and the first interval, in which the clock is measured.
    clock: f64,
    pub tick: f64,
    /// The last five values, before they are winsorised, and the last two clocks.
    pub latest: [f64; 5],
    pub clocks: [f64; 2],
    /// The mean root size of a move, the least move, and how many moves were not 0.
    root_move: f64,
    pub least_move: f64,
    moves: f64,
    /// How many moves the first value of `root_move` is worth.
    head_start: f64,
    flicker: Flicker,
}

impl Units {
    /// The `unit` is a typical move. It counts as a few, so that a spike among the first values is held back too.
    pub fn new(anchor: f64, unit: f64) -> Self {
        Self { anchor, unit, root_move: 1.0, head_start: 6.0, ..Self::default() }
    }

    /// Takes in a `reading` that comes after `count` others. Returns its entry, before that is winsorised.
    pub fn push(&mut self, reading: &Reading, count: Position) -> Entry {
        let entry = if count == 0 { self.first_entry(reading) } else { self.entry(reading, count) };
        let [_, a, b, c, d] = self.latest;
        (self.latest, self.clocks) = ([a, b, c, d, entry[0]], [self.clocks[1], entry[3]]);
        entry
    }

    fn first_entry(&mut self, reading: &Reading) -> Entry {
        (self.anchor, self.clock) = (if self.unit > 0.0 { self.anchor } else { reading.value }, reading.clock);
        [self.in_units(reading.value - self.anchor), 0.0, self.in_units(reading.cycle), 0.0]
    }

    fn entry(&mut self, reading: &Reading, count: Position) -> Entry {
        let (departure, interval) = (reading.value - self.anchor, reading.clock - self.clock);
        self.unit = if self.unit == 0.0 { departure.abs() } else { self.unit };
        (self.clock, self.tick) = (reading.clock, if self.tick == 0.0 { interval } else { self.tick });
        let ([.., before, last], [clock_before, last_clock]) = (self.latest, self.clocks);
        // Readings that share a time still come one after another.
        let ticks = if self.tick > 0.0 { greater(interval / self.tick, 1e-3) } else { 1.0 };
        let (value, cycle, clock) = (self.in_units(departure), self.in_units(reading.cycle), last_clock + ticks);

        let moved = (value - last).abs();
        if moved > 0.0 {
            self.least_move = if self.moves == 0.0 { moved } else { lesser(self.least_move, moved) };
            self.moves += 1.0;
        }
        // One huge value must not drown the sums of the others.
        let ceiling = 4.0 * if self.moves > 8.0 { greater(self.root_move, self.least_move.sqrt()) } else { 1.0 };
        let rate = 1.0 / lesser(count as f64 + self.head_start, MOVE_MEMORY);
        self.root_move += rate * (lesser(moved.sqrt(), ceiling) - self.root_move);
        let share = if count > 1 { ticks / (clock - clock_before) } else { 0.5 };
        let bend = last - share * before - (1.0 - share) * value;
        let size = bend.abs() / ((1.0 + share * share + (1.0 - share) * (1.0 - share)).sqrt() * reading.phase_noise);
        let limit = self.limit();
        let size = self.flicker.unround(size, [last - before, value - last].map(|by| clip(by, -limit, limit)), count);
        [value, lesser(size.sqrt(), 1.5 * ceiling), cycle, clock]
    }

    fn in_units(&self, value: f64) -> f64 {
        if self.unit > 0.0 { clip(value / self.unit, -FARTHEST, FARTHEST) } else { 0.0 }
    }

    /// The median of the latest values, with `reach` on each side of the middle one.
    pub fn median(&self, reach: Position) -> f64 {
        let [a, b, c, d, e] = self.latest;
        let (f, g) = match reach {
            1 => (c, d),
            _ => (greater(lesser(a, b), lesser(c, d)), lesser(greater(a, b), greater(c, d))),
        };
        clip(e, lesser(f, g), greater(f, g))
    }

    /// How far from that a value may lie.
    pub fn limit(&self) -> f64 {
        greater(WINSOR * self.root_move * self.root_move, if self.moves > 3.0 { self.least_move } else { 0.0 })
    }

    /// Measures from this `origin` from now on.
    pub fn rebase(&mut self, origin: Entry) {
        self.latest = self.latest.map(|value| value - origin[0]);
        self.clocks = self.clocks.map(|clock| clock - origin[3]);
        self.anchor += origin[0] * self.unit;
    }
}
