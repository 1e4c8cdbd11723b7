//! What each scenario draws, and what a change does to it.

use std::ops::Range;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::StandardNormal;

use crate::channel::ChannelType;

/// The simulated streams. Segments last 150 to 399 points, and longer in those that repeat.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scenario {
    /// The level steps by 2 to 4 standard deviations.
    Steps,
    /// The standard deviation switches between 1 and 3.
    Spread,
    /// Level steps, with one point in fifty a spike.
    Spikes,
    /// Three states that recur in the order A B A C B C.
    Regimes,
    /// Like a drill log: strata in large units, correlated noise and brief dropouts.
    Drill,
    /// A line whose slope changes.
    Trend,
    /// Noise with no change.
    Quiet,
    /// Fifty channels, of which three step at each change.
    Wide,
    /// A real, a count, a binary and a category channel, with one cell in ten missing.
    Mixed,
    /// Hourly traffic with a daily swing of 40 and quieter weekends. It steps by 6 to 12 every 700 to 1,099 points.
    Cyclic,
    /// A level that wanders under the noise, and jumps by 6 to 12 standard deviations.
    Wandering,
    /// A beat whose shape changes every 600 to 899 points, in the order A B A C B C. Its mean and spread stay put.
    Waveform,
}

const WIDE_CHANNELS: usize = 50;
/// The traffic in each hour of a weekday, above that of the night.
const DAILY_LOAD: [u8; 24] = [6, 3, 1, 0, 0, 2, 7, 15, 24, 32, 37, 39, 38, 39, 40, 38, 35, 31, 27, 24, 21, 17, 13, 9];
/// One cycle of a swell, a sawtooth and a double beat. Each has a mean of 0 and a standard deviation near 6.
const BEATS: [[i8; 12]; 3] = [
    [0, 4, 8, 9, 8, 4, 0, -4, -8, -9, -8, -4],
    [-11, -9, -7, -5, -3, -1, 1, 3, 5, 7, 9, 11],
    [-5, -4, 5, 17, 1, -9, -4, 5, 8, -3, -6, -5],
];

impl Scenario {
    /// The first nine scenarios. Its length is part of its type, so it cannot grow; [`all`](Self::all) has the rest too.
    pub const ALL: [Self; 9] = {
        use Scenario::{Drill, Mixed, Quiet, Regimes, Spikes, Spread, Steps, Trend, Wide};
        [Steps, Spread, Spikes, Regimes, Drill, Trend, Quiet, Wide, Mixed]
    };

    /// Every scenario.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().chain([Self::Cyclic, Self::Wandering, Self::Waveform])
    }

    /// The names of the codes in the category channel of [`Scenario::Mixed`].
    pub const PLACES: [&str; 3] = ["home", "work", "away"];

    /// How long a segment lasts, if it ends.
    pub(super) fn segment_lengths(self) -> Option<Range<u64>> {
        match self {
            Self::Quiet => None,
            // Four weeks or more, so that each segment shows the cycle.
            Self::Cyclic => Some(700..1100),
            Self::Waveform => Some(600..900),
            _ => Some(150..400),
        }
    }

    pub(super) fn channels(self) -> Vec<(String, ChannelType)> {
        use ChannelType::{Binary, Category, Count, Real};
        match self {
            Self::Wide => (1..=WIDE_CHANNELS).map(|number| (format!("sensor {number}"), Real)).collect(),
            Self::Mixed => [("pulse", Real), ("calls", Count), ("moving", Binary), ("place", Category)]
                .map(|(name, kind)| (name.into(), kind))
                .into(),
            _ => vec![("value".into(), Real)],
        }
    }
}

/// A scenario's hidden state.
#[derive(Debug, Clone)]
pub struct World {
    pub scenario: Scenario,
    pub random: Xoshiro256PlusPlus,
    segment: usize,
    levels: [f64; WIDE_CHANNELS],
    slope: f64,
    correlated_noise: f64,
    walk: f64,
}

impl World {
    pub fn new(scenario: Scenario, random: Xoshiro256PlusPlus) -> Self {
        Self {
            scenario,
            random,
            segment: 0,
            levels: [0.0; WIDE_CHANNELS],
            slope: 0.05,
            correlated_noise: 0.0,
            walk: 0.0,
        }
    }

    pub fn change(&mut self) {
        self.segment += 1;
        match self.scenario {
            Scenario::Trend => {
                // Turning back towards 0 keeps an endless stream in view.
                let turn = 0.05 + 0.05 * self.uniform();
                self.slope -= turn.copysign(self.slope + self.levels[0] / 500.0);
            }
            Scenario::Wide => {
                let first = self.random.random_range(0..WIDE_CHANNELS as u32) as usize;
                (0..3).for_each(|nth| self.step((first + 17 * nth) % WIDE_CHANNELS));
            }
            _ => self.step(0),
        }
    }

    /// Moves a level by 2 to 4, more often towards 0 the further it has strayed.
    fn step(&mut self, channel: usize) {
        let size = 2.0 + 2.0 * self.uniform();
        self.levels[channel] += size.copysign(3.0 * self.normal() - self.levels[channel]);
    }

    pub fn draw_row(&mut self, index: u64, spike: bool, cells: &mut Vec<f64>) {
        let spike = spike || (self.scenario == Scenario::Spikes && self.uniform() < 0.02);
        let jolt = if spike { (10.0 + 10.0 * self.uniform()).copysign(self.normal()) } else { 0.0 };
        let (noise, odd) = (self.normal() + jolt, self.segment % 2);
        match self.scenario {
            Scenario::Steps | Scenario::Spikes | Scenario::Quiet => cells.push(self.levels[0] + noise),
            Scenario::Spread => cells.push([1.0, 3.0][odd] * noise),
            Scenario::Regimes => cells.push([0.0, 4.0, 0.0, -4.0, 4.0, -4.0][self.segment % 6] + noise),
            Scenario::Trend => {
                self.levels[0] += self.slope;
                cells.push(self.levels[0] + noise);
            }
            Scenario::Drill => {
                self.correlated_noise = 0.4 * self.correlated_noise + 0.9 * (noise - jolt);
                let dropout = if self.uniform() < 0.004 { -8.0 - 8.0 * self.uniform() } else { jolt };
                cells.push(115_000.0 + 2_500.0 * (1.5 * self.levels[0] + self.correlated_noise + dropout));
            }
            Scenario::Wide => {
                (0..WIDE_CHANNELS).for_each(|channel| cells.push(self.levels[channel] + self.normal() + jolt))
            }
            Scenario::Cyclic => {
                let (hour, weekend) = (index % 24, index / 24 % 7 >= 5);
                let load = f64::from(DAILY_LOAD[hour as usize]) * if weekend { 0.6 } else { 1.0 };
                cells.push(100.0 + load + 3.0 * self.levels[0] + 2.0 * noise);
            }
            Scenario::Wandering => {
                self.walk += 0.3 * self.normal();
                cells.push(self.walk + 3.0 * self.levels[0] + noise);
            }
            Scenario::Waveform => {
                // The phase, in cycles of about 40 points. No two are quite as long.
                self.walk = (self.walk + 0.025 + 0.002 * self.normal()).fract();
                let beat = BEATS[[0, 1, 0, 2, 1, 2][self.segment % 6]];
                let at = self.walk * beat.len() as f64;
                let [from, to] = [0, 1].map(|next| f64::from(beat[(at as usize + next) % beat.len()]));
                cells.push(from + (to - from) * at.fract() + 0.4 * noise);
            }
            Scenario::Mixed => {
                let (calls, moving, place) = (self.poisson([3.0, 6.0][odd]), self.uniform(), self.uniform());
                let place = [[0.6, 0.9], [0.1, 0.4]][odd].iter().filter(|&&edge| place > edge).count();
                for cell in [[70.0, 80.0][odd] + 6.0 * noise, calls, f64::from(moving < [0.3, 0.7][odd]), place as f64]
                {
                    cells.push(if self.uniform() < 0.1 && !spike { f64::NAN } else { cell });
                }
            }
        }
    }

    fn uniform(&mut self) -> f64 {
        self.random.random()
    }

    fn normal(&mut self) -> f64 {
        self.random.sample(StandardNormal)
    }

    /// The arrivals in one unit of time. The library's sampler for large rates would add to every user's download.
    fn poisson(&mut self, rate: f64) -> f64 {
        let (mut count, mut product) = (0.0, self.uniform());
        while product > libm::exp(-rate) {
            (count, product) = (count + 1.0, product * self.uniform());
        }
        count
    }
}
