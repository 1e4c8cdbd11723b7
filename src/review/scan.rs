//! The gain of a change at every split of a sequence.

use std::ops::Range;

use super::fit::{Cut, Sums};
use super::shift::{Sequence, shape_costs};
use crate::lanes::{self, Lanes, first};

/// A coarse scan tries one split in this many, and then all those near the best of them and near the ends.
const COARSE: usize = 8;

struct Scan<'a> {
    sequence: Sequence<'a>,
    whole: Sums,
    /// The least misfit so far of a step, and of a bend.
    closest: [Lanes; 2],
    /// What each shape's misfit is multiplied by, for its cost.
    handicaps: [f64; 4],
}

impl Sequence<'_> {
    /// Fills `gains` with the log likelihood ratio of a change at each of `splits`. `persistence` makes slopes dearer.
    /// Unless `exact`, the splits far from the best take the gain of a neighbour.
    ///
    /// Returns the log likelihood ratio of the best step to the best bend.
    pub fn scan(self, splits: Range<usize>, persistence: f64, exact: bool, gains: &mut Vec<f64>) -> f64 {
        let (count, whole) = (self.values.len() as f64, Sums::of(self.times, self.values));
        let handicap = |cost: f64| 1.0 + 2.0 * cost * persistence / count;
        let mut scan = Scan {
            sequence: self,
            whole,
            closest: [Lanes::splat(f64::MAX); 2],
            handicaps: shape_costs(self.slope_cost).map(handicap),
        };
        gains.resize(splits.len(), 0.0);
        if exact || splits.len() < 6 * COARSE {
            scan.misfits(splits.start, 1, gains);
        } else {
            // Whole pairs of cells leave at least one cell's worth of splits at the end, where gains vary fastest.
            let coarse = (splits.len() - COARSE) / (2 * COARSE) * 2 * COARSE;
            scan.misfits(splits.start + COARSE / 2, COARSE, &mut gains[..coarse]);
            scan.misfits(splits.start + coarse, 1, &mut gains[coarse..]);
            let best = lanes::least(lanes::read(gains)).0 / COARSE * COARSE;
            let near = best.saturating_sub(COARSE)..coarse.min(best + 2 * COARSE);
            if !near.is_empty() {
                scan.misfits(splits.start + near.start, 1, &mut gains[near]);
            }
        }
        let [flat, line] = whole.centred().misfits().map(|misfit| first(misfit).max(self.resolution * count));
        let (steady, per_misfit) = (flat.min(line * handicap(self.slope_cost)), count / 2.0 / lanes::extremes(gains).0);
        gains.iter_mut().for_each(|gain| *gain = (steady - *gain) * per_misfit);
        let [step, bend] = scan.closest.map(|misfits| lanes::lesser(first(misfits), misfits.to_array()[1]));
        (bend - step) * per_misfit
    }
}

impl Scan<'_> {
    /// Fills each `stride` entries of `misfits` with the least misfit at one split, the first of them at `start`.
    fn misfits(&mut self, start: usize, stride: usize, misfits: &mut [f64]) {
        let Sequence { times, values, resolution, .. } = self.sequence;
        let floor = Lanes::splat(resolution * values.len() as f64);
        // One lane takes the first half of the splits, and the other the last half.
        let steps = (misfits.len() / stride).div_ceil(2);
        let offset = misfits.len() - steps * stride;
        let up_to_start = match start > values.len() / 2 {
            true => self.whole.minus(Sums::of(&times[start..], &values[start..])),
            false => Sums::of(&times[..start], values),
        };
        let between =
            Sums::of(&times[start..start + offset], &values[start..]).0.map(|sum| Lanes::from([0.0, first(sum)]));
        let mut before = up_to_start.plus(Sums(between));
        let pair = |numbers: &[f64], at: usize| Lanes::from([numbers[at], numbers[at + offset]]);
        for cell in (0..steps).map(|step| step * stride) {
            let at = start + cell;
            let [step, on_line, bend, two] = Cut::new(self.whole, before, pair(times, at - 1)).misfits();
            self.closest = [self.closest[0].fast_min(step.fast_min(on_line)), self.closest[1].fast_min(bend)];
            let cost = |misfit: Lanes, shape: usize| misfit.fast_max(floor) * self.handicaps[shape];
            let least =
                cost(step, 0).fast_min(cost(on_line, 1)).fast_min(cost(bend, 2).fast_min(cost(two, 3))).to_array();
            for nth in 0..stride {
                before = before.plus(Sums::point(pair(times, at + nth), pair(values, at + nth)));
                (misfits[cell + nth], misfits[cell + nth + offset]) = (least[0], least[1]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coarse_and_exact_scans_peak_at_a_planted_step_wherever_it_is() {
        let times: Vec<f64> = (-200..0).map(f64::from).collect();
        for step in 4..=196 {
            let values: Vec<f64> =
                (0..200).map(|at| f64::from(at >= step) + 0.01 * libm::sin(at as f64 * 2.4)).collect();
            let sequence =
                Sequence { times: &times, values: &values, raw: &values, resolution: 1e-12, slope_cost: 5.0 };
            for exact in [true, false] {
                let mut gains = Vec::new();
                sequence.scan(4..197, 1.0, exact, &mut gains);
                assert_eq!(4 + (0..193).max_by(|&a, &b| gains[a].total_cmp(&gains[b])).unwrap(), step);
            }
        }
    }
}
