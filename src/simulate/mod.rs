//! Seeded, endless streams with known changes.

mod scenarios;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
pub use scenarios::Scenario;
use scenarios::World;

use crate::channel::ChannelType;
use crate::error::{Error, within};
use crate::limits;
use crate::options::seed_or_random;

/// Simulated rows with their planted truth.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// The rows, one after another, with NaN for a gap.
    pub cells: Vec<f64>,
    /// The first index of each new segment, counted from the start of the stream.
    pub changes: Vec<u64>,
}

/// An endless simulated stream. How it is cut into calls does not change it.
#[derive(Debug, Clone)]
pub struct Simulator {
    world: World,
    next_index: u64,
    next_change: u64,
    spike_due: bool,
}

impl Simulator {
    /// The stream of `scenario` that `seed` picks, or a random one.
    ///
    /// # Errors
    /// There is no seed, and the platform has no randomness.
    pub fn new(scenario: Scenario, seed: Option<u64>) -> Result<Self, Error> {
        let world = World::new(scenario, Xoshiro256PlusPlus::seed_from_u64(seed_or_random(seed)?));
        let mut simulator = Self { world, next_index: 0, next_change: 0, spike_due: false };
        simulator.schedule_change();
        Ok(simulator)
    }

    /// Each channel's name and type.
    pub fn channels(&self) -> Vec<(String, ChannelType)> {
        self.world.scenario.channels()
    }

    /// The next `count` rows.
    ///
    /// # Errors
    /// They would hold more than [`limits::SERIES_CELLS`].
    pub fn next_rows(&mut self, count: u64) -> Result<Simulation, Error> {
        let total = count.saturating_mul(self.channels().len() as u64);
        within("cells (rows times channels)", total, limits::SERIES_CELLS)?;
        let mut simulation = Simulation { cells: Vec::with_capacity(total as usize), changes: Vec::new() };
        for _ in 0..count {
            if self.next_index == self.next_change {
                self.world.change();
                self.schedule_change();
                // The stream's first point starts a segment, but nothing came before it.
                simulation.changes.extend((self.next_index > 0).then_some(self.next_index));
            }
            self.world.draw_row(self.next_index, std::mem::take(&mut self.spike_due), &mut simulation.cells);
            self.next_index += 1;
        }
        Ok(simulation)
    }

    /// Makes the next row start a new segment.
    pub fn inject_change(&mut self) {
        self.next_change = self.next_index;
    }

    /// Makes the next row a spike, which is not a change.
    pub fn inject_spike(&mut self) {
        self.spike_due = true;
    }

    fn schedule_change(&mut self) {
        let lengths = self.world.scenario.segment_lengths();
        self.next_change =
            lengths.map_or(u64::MAX, |lengths| self.next_index + self.world.random.random_range(lengths));
    }
}
