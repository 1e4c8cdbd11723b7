//! The best way to cut a series into flat or sloping lines: the run-length recursion, with maxima in place of sums.

use crate::lanes::{self, LANES, Lanes, quick_ln};
use crate::review::{Background, MIN_SEGMENT, Sums, Track};
use crate::rows::Rows;

/// How many starts for the last segment are kept in view.
const RUNS: usize = 12;
/// The newest runs are not dropped, as they have had no time to gather evidence.
const YOUNG: f64 = 6.0;
/// The noise is measured for this many rows at a time, on them and as many on either side.
const BLOCK: usize = 128;
/// A block's spikes are sought with this many more rows on either side.
const MARGIN: usize = 8;
/// What each channel after the first adds to a segment's cost.
const CHANNEL_COST: f64 = 2.0;
/// What a slope costs, as a part of a segment's cost.
const SLOPE_PART: f64 = 0.6;

/// One measured channel: its current block, and each run's fit in units of that block's noise.
struct Channel {
    position: usize,
    /// The block's values, without spikes; NaN where missing.
    block: [f64; BLOCK],
    noise: f64,
    /// Each run's first value, which its sums are measured from.
    origins: [f64; RUNS],
    sums: [Sums; RUNS / LANES],
}

impl Channel {
    fn load_block(&mut self, rows: &Rows, start: usize, track: &mut Track) {
        let from = start.saturating_sub(MARGIN);
        track.load(rows, self.position, from..rows.len().min(start + BLOCK + MARGIN));
        self.block.fill(f64::NAN);
        for (&place, &value) in track.places.iter().zip(&track.clean) {
            if let Some(slot) = (from + place as usize).checked_sub(start).and_then(|at| self.block.get_mut(at)) {
                *slot = track.origin + value * track.unit;
            }
        }
        let (end, mut buffer) = (rows.len().min(start + 2 * BLOCK), [0.0; 3 * BLOCK]);
        let around = rows.gather(self.position, end.saturating_sub(3 * BLOCK)..end, &mut buffer);
        let background = Background::of(around, super::LAGS_IN_VIEW);
        let noise = background
            .raise(background.roughness.max(track.resolution.sqrt() * track.unit).max(f64::MIN_POSITIVE), 1.0);
        // In the new units, the rows so far keep their misfit and weigh more or less than the rows to come.
        let ratio = (noise / self.noise).clamp(1e-3, 1e3);
        for Sums(sums) in &mut self.sums {
            let factors = [ratio * ratio, ratio * ratio, ratio * ratio, ratio, ratio, 1.0];
            sums.iter_mut().zip(factors).for_each(|(sum, factor)| *sum *= Lanes::splat(factor));
        }
        self.noise = noise;
    }

    fn clear_run(&mut self, slot: usize) {
        self.origins[slot] = f64::NAN;
        let others = Lanes::from([0.0, 1.0]).simd_ne(Lanes::splat((slot % LANES) as f64));
        self.sums[slot / LANES].0.iter_mut().for_each(|sum| *sum &= others);
    }

    /// Takes in a value, and adds to `costs` the cost of each run's best line.
    fn extend(&mut self, value: f64, ages: &[f64], slope_cost: f64, costs: &mut [f64]) {
        let (value, per_noise) = (Lanes::splat(value), 1.0 / self.noise);
        let runs = self.sums.iter_mut().zip(lanes::write(&mut self.origins)).zip(lanes::read(ages));
        for (((sums, origin), age), cost) in runs.zip(lanes::write(costs)) {
            if !value.is_nan().any() {
                *origin = Lanes::from(*origin).is_nan().select(value, Lanes::from(*origin)).to_array();
                let height = ((value - Lanes::from(*origin)) * per_noise).fast_min(Lanes::splat(1e50));
                *sums = sums.plus(Sums::point(age, height.fast_max(Lanes::splat(-1e50))));
            }
            let [flat, sloping] = sums.centred().misfits();
            let own = (flat * 0.5).fast_min(sloping * 0.5 + slope_cost);
            *cost = (Lanes::from(*cost) + (own.simd_eq(own) & own)).to_array();
        }
    }
}

/// Masks the runs that have fewer than `rows` rows before row `end`. Set bits are NaN, which is never the least.
fn younger(firsts: &[f64], end: usize, rows: f64) -> impl Iterator<Item = Lanes> {
    lanes::read(firsts).map(move |first| first.simd_gt(Lanes::splat(end as f64 - rows)))
}

/// The position of the first row of each segment but the first. `eagerness` lowers the cost of a segment.
#[inline(never)]
pub fn partition(rows: &Rows, eagerness: f64) -> Vec<usize> {
    let measured = (0..rows.width()).filter(|&position| rows.types[position].is_measured());
    let blank = |position| Channel {
        position,
        block: [0.0; BLOCK],
        noise: 1.0,
        origins: [0.0; RUNS],
        sums: Default::default(),
    };
    let mut channels: Vec<Channel> = measured.map(blank).collect();
    // A segment costs the log of the length, as in the Bayesian information criterion.
    let cost = (quick_ln(rows.len() as f64) - eagerness).max(1.0);
    let segment_cost = cost + CHANNEL_COST * (channels.len() as f64 - 1.0).max(0.0);

    // For each run: its first row, that row's index, the least cost of all before it, and its cost so far.
    let (mut firsts, mut starts) = ([f64::MIN; RUNS], [0.0; RUNS]);
    let (mut inherited, mut costs) = ([f64::MAX; RUNS], [f64::MAX; RUNS]);
    let (mut last_starts, mut least, mut track) = (vec![0_u32; rows.len() + 1], 0.0, Track::default());
    for (at, &index) in rows.indices.iter().enumerate() {
        if at % BLOCK == 0 {
            channels.iter_mut().for_each(|channel| channel.load_block(rows, at, &mut track));
        }
        let (slot, _) =
            lanes::least(lanes::read(&costs).zip(younger(&firsts, at, YOUNG)).map(|(cost, young)| -cost | young));
        (firsts[slot], starts[slot], inherited[slot]) = (at as f64, index, least + segment_cost);
        costs = inherited;
        let ages = starts.map(|start| index - start);
        for channel in &mut channels {
            channel.clear_run(slot);
            channel.extend(channel.block[at % BLOCK], &ages, SLOPE_PART * cost, &mut costs);
        }
        let too_short = younger(&firsts, at + 1, MIN_SEGMENT as f64);
        let best;
        (best, least) = lanes::least(lanes::read(&costs).zip(too_short).map(|(cost, short)| cost | short));
        last_starts[at + 1] = if least < f64::MAX { firsts[best] as u32 } else { 0 };
    }
    let earlier = |&end: &usize| Some(last_starts[end] as usize).filter(|&start| start > 0);
    let mut cuts: Vec<usize> = std::iter::successors(earlier(&rows.len()), earlier).collect();
    cuts.reverse();
    cuts
}
