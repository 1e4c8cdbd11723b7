//! The evidence that a channel's expected value changed: by a step, by a turn, or in the swing of its cycle.
//!
//! Each hypothesis, "no change" included, is given the noise model that suits it best, so wander must be ruled out
//! before a step is believed.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::IMPOSSIBLE;
use super::smoother::{Filtered, Observation, Score, filter};
use crate::adaptive::ablation::Mechanism;
use crate::adaptive::history::{Bin, pooled};
use crate::adaptive::noise::{MODELS, Model, NOISE_MODELS, Noise};
use crate::adaptive::tuning;
use crate::numeric::lanes;
use crate::numeric::lanes::{Lanes, greater, lesser, quick_ln};
use crate::numeric::stats::{SD_PER_DEVIATION, select};

/// No noise is taken to be smaller than this share of the values' range, which keeps the evidence finite.
const FINEST: f64 = 1e-6;

/// What may happen to the expected value. It indexes arrays.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shock {
    Step,
    Turn,
    Swing,
}

/// The noise model that best explains the values under one hypothesis.
#[derive(Debug, Clone, Copy)]
pub struct Choice {
    pub model: &'static Model,
    pub sloped: bool,
    /// The scale of the noise, in the channel's units.
    pub scale: f64,
    /// The log posterior of each model, up to a constant.
    pub log_weights: [f64; MODELS],
}

/// Where the values stand if nothing has changed.
#[derive(Debug, Clone, Copy)]
pub struct Null {
    pub choice: Choice,
    /// The level at the last bin, its rise per unit of the clock, and the cycle's swing.
    pub level: f64,
    pub slope: f64,
    pub swing: f64,
    /// The share of a surprise that the level takes up, and the standard deviation of a surprise.
    pub gain: f64,
    pub surprise: f64,
}

/// The case for one kind of shock.
#[derive(Debug, Clone)]
pub struct Alternative {
    pub choice: Choice,
    /// For each bin, the log Bayes factor of a shock just before it.
    pub log_factors: Vec<f64>,
    pub estimates: Vec<Estimate>,
}

/// A shock just before a bin. Slopes and turns are per unit of the clock.
#[derive(Debug, Clone, Copy, Default)]
pub struct Estimate {
    pub size: f64,
    /// What the earlier bins predict for that one.
    pub level: f64,
    pub slope: f64,
}

#[derive(Debug, Clone)]
pub struct LevelEvidence {
    pub null: Null,
    /// By [`Shock`]. There is none for a swing unless the channel has a cycle.
    pub alternatives: Vec<Alternative>,
}

/// The bins in units where nothing overflows, and the prior on their scale.
struct Scaled {
    observations: Vec<Observation>,
    origin: f64,
    unit: f64,
    /// The typical interval between values, and the window's length in such intervals.
    tick: f64,
    span: f64,
    prior_scale: f64,
    prior_squares: f64,
    degrees: f64,
    per_degree: f64,
    least_variance: f64,
}

impl Scaled {
    fn new(bins: &[Bin], noise: &Noise) -> Self {
        let (mut low, mut high, mut roughness, mut differences) = (f64::MAX, f64::MIN, 0.0, 0.0);
        for bin in bins {
            (low, high) = (lesser(low, bin.adjusted(noise.swing)), greater(high, bin.adjusted(noise.swing)));
            // Merging hid these values' scatter from the filter, so it comes in through the prior.
            if bin.count > 1.0 && bin.differences > 0.0 {
                differences += f64::from(bin.differences);
                roughness += (bin.roughness - roughness) * (f64::from(bin.differences) / differences);
            }
        }
        let (scale, weight) = if differences >= tuning::SCALE_WEIGHT / 2.0 {
            (SD_PER_DEVIATION * roughness, lesser(differences / 2.0, tuning::SCALE_WEIGHT))
        } else {
            (noise.scale, noise.scale_weight)
        };
        let rounding = crate::channel::ROUNDING / FINEST * greater(low.abs(), high.abs());
        let unit = [scale, noise.grain, rounding, f64::MIN_POSITIVE / FINEST].into_iter().fold(high - low, greater);

        let apart = |pair: &[Bin]| f64::from(pair[0].count + pair[1].count) / 2.0;
        let mut intervals: Vec<f64> =
            bins.windows(2).map(|pair| (pair[1].clock - pair[0].clock) / apart(pair)).collect();
        let duration = bins[bins.len() - 1].clock - bins[0].clock;
        let (shortest, longest) = lanes::extremes(&intervals);
        let median = if longest - shortest < 1e-6 * longest { longest } else { select(&mut intervals, 0.5) };
        // Times may repeat.
        let tick = if median > 0.0 { median } else { greater(duration / crate::adaptive::history::count(bins), 1.0) };

        let (per_tick, per_unit) = (1.0 / tick, 1.0 / unit);
        let observe = |at: usize| {
            let (last, bin) = (&bins[at.max(1) - 1], &bins[at]);
            let (count, apart) = (f64::from(bin.count), f64::from(last.count + bin.count) / 2.0);
            let elapsed = (bin.clock - last.clock) * per_tick;
            let (variance, points) = (f64::from(bin.count / bin.weight), greater(elapsed, apart));
            Observation {
                value: (bin.adjusted(noise.swing) - low) * per_unit,
                regressor: f64::from(bin.profile) * noise.swing * per_unit,
                count,
                variance,
                elapsed,
                points,
                walked: points
                    * if variance == 1.0 && last.weight == last.count {
                        1.0
                    } else {
                        (variance * count + f64::from(last.count * last.count / last.weight)) / (2.0 * apart)
                    },
                per_value: f64::from(1.0 / bin.weight),
                lead: elapsed * (count + 1.0) / (2.0 * apart),
            }
        };
        Self {
            observations: (0..bins.len()).map(observe).collect(),
            origin: low,
            unit,
            tick,
            span: greater(duration * per_tick, 1.0),
            prior_scale: scale * per_unit,
            prior_squares: weight * (scale * per_unit).powi(2),
            degrees: weight + (bins.len() - 1) as f64,
            per_degree: 1.0 / (weight + (bins.len() - 1) as f64),
            least_variance: (noise.grain * per_unit).powi(2) / 12.0 + FINEST * FINEST,
        }
    }

    /// The likeliest variance, given these residual `squares`. Rounding alone has some.
    fn variance(&self, squares: f64) -> f64 {
        greater((squares + self.prior_squares) * self.per_degree, self.least_variance)
    }

    /// The log likelihood at that variance.
    fn log_likelihood(&self, squares: f64) -> f64 {
        let variance = self.variance(squares);
        let misfit =
            if variance > self.least_variance { self.degrees } else { (squares + self.prior_squares) / variance };
        -0.5 * (self.degrees * quick_ln(variance) + misfit)
    }

    /// The log likelihood once a shock is fitted, less its Occam factor under a prior of this `width`. The prior widens
    /// to cover a shock that is larger, as a heavy-tailed one would.
    fn log_likelihood_with(&self, squares: f64, (score, information): (f64, f64), width: f64) -> f64 {
        let gain = lesser(score * score / information, squares);
        let occam = 1.0 + width * width * information + gain / self.variance(squares - gain);
        self.log_likelihood(squares - gain) - 0.5 * quick_ln(occam)
    }
}

/// One noise model's filter and scores, with the log posterior of its flat and its sloped form.
struct Run {
    filtered: Filtered,
    scores: Vec<[Score; 3]>,
    /// The prior and the determinant, which no shock changes.
    base: [f64; 2],
}

/// Information below this is rounding error.
const LEAST_INFORMATION: f64 = 1e-9;

impl Run {
    fn score(&self, at: usize, shock: usize, lane: usize) -> (f64, f64) {
        let Score { score, information } = self.scores[at][shock];
        let information = information.to_array()[lane];
        if information > LEAST_INFORMATION { (score.to_array()[lane], information) } else { (0.0, LEAST_INFORMATION) }
    }

    /// In each lane, the split at which the `shock` explains most.
    fn peaks(&self, splits: Range<usize>, shock: usize) -> [usize; 2] {
        let (mut best, mut peak) = (Lanes::ZERO, Lanes::splat(splits.start as f64));
        let mut position = peak;
        for scores in &self.scores[splits] {
            let Score { score, information } = scores[shock];
            let gain = score * score / information;
            let better = gain.simd_gt(best) & information.simd_gt(Lanes::splat(LEAST_INFORMATION));
            (best, peak) = (better.select(gain, best), better.select(position, peak));
            position += Lanes::ONE;
        }
        peak.to_array().map(|at| at as usize)
    }
}

/// The best of the models tried so far under one hypothesis.
#[derive(Clone, Copy)]
struct Leader {
    log_posterior: f64,
    model: usize,
    lane: usize,
    peak: usize,
    log_weights: [f64; MODELS],
}

impl Leader {
    fn consider(&mut self, log_posterior: f64, model: usize, lane: usize, peak: usize) {
        self.log_weights[model] = greater(self.log_weights[model], log_posterior);
        if log_posterior > self.log_posterior {
            *self = Self { log_posterior, model, lane, peak, ..*self };
        }
    }
}

/// Weighs a shock before each bin in `splits`, which starts at 2 or later and may be empty. There are at least 3 `bins`.
/// Only the noise models that are set in the mask `tried` take part.
pub fn weigh(bins: &[Bin], noise: &Noise, splits: Range<usize>, tried: u32) -> LevelEvidence {
    let scaled = Scaled::new(bins, noise);
    let Scaled { ref observations, origin, unit, tick, span, .. } = scaled;
    let tilt = (observations[bins.len() - 1].value - observations[0].value) / span;
    let known_scale = if scaled.prior_scale > 0.0 { scaled.prior_scale } else { bins[bins.len() - 2].roughness / unit };
    let ridge = if noise.swing > 0.0 { (greater(known_scale, FINEST) / tuning::SWING_WIDTH).powi(2) } else { 0.0 };
    let widths = [tuning::STEP_WIDTH, tuning::TURN_WIDTH, 1.0 / greater(ridge, FINEST * FINEST).sqrt()];
    let shocks = if ridge > 0.0 && Mechanism::Swing.is_on() { 3 } else { 2 };

    // Across a gap longer than the data, some slope or wander explains any step. The values on its two sides must show
    // that slope or wander themselves.
    let is_long_gap =
        |observation: &Observation| observation.elapsed > span / 2.0 && span > 8.0 && Mechanism::LongGaps.is_on();
    let gap_cost = if observations.iter().any(is_long_gap) { tuning::KIND_COST } else { 0.0 };
    let tried = if Mechanism::NoiseModels.is_on() && tried & ((1 << MODELS) - 1) != 0 { tried } else { 1 };

    let first = tried.trailing_zeros() as usize;
    let nobody = Leader { log_posterior: f64::MIN, model: first, lane: 0, peak: 0, log_weights: [f64::MIN; MODELS] };
    let (mut null, mut leaders) = (nobody, [nobody; 3]);
    let mut runs = [const { None }; MODELS];
    for (id, model) in NOISE_MODELS.iter().enumerate().filter(|(id, _)| tried >> id & 1 == 1) {
        let filtered = filter(observations, model, tilt, ridge);
        let squares = filtered.squares.to_array().map(|squares| greater(0.0, squares));
        // A slope has the prior that a turn has.
        let steepness = filtered.slope.to_array()[1].powi(2) / scaled.variance(squares[1]);
        let slope_prior = tuning::TURN_WIDTH.powi(2) + steepness + filtered.slope_variance;
        let slope_costs = Lanes::from([0.0, gap_cost + 0.5 * quick_ln(slope_prior)]);
        let base = (Lanes::splat(noise.log_weights[id]) - slope_costs - filtered.log_determinant * 0.5).to_array();

        (0..2).for_each(|lane| null.consider(base[lane] + scaled.log_likelihood(squares[lane]), id, lane, 0));
        // A looser model gains less from a shock, so one that is far behind a tighter one cannot lead.
        if null.log_weights[id] < null.log_posterior - 2.0 * tuning::MODEL_MEMORY && id != first {
            continue;
        }
        let run = Run { scores: filtered.smooth(observations), filtered, base };
        for shock in (0..shocks).filter(|_| !splits.is_empty()) {
            for (lane, peak) in run.peaks(splits.clone(), shock).into_iter().enumerate() {
                let fitted = scaled.log_likelihood_with(squares[lane], run.score(peak, shock, lane), widths[shock]);
                leaders[shock].consider(base[lane] + fitted, id, lane, peak);
            }
        }
        runs[id] = Some(run);
    }

    let run_of = |leader: &Leader| runs[leader.model].as_ref().expect("a leader is one of the models that were run");
    let choose = |leader: &Leader, squares: f64| Choice {
        model: &NOISE_MODELS[leader.model],
        sloped: leader.lane == 1,
        scale: scaled.variance(squares).sqrt() * unit,
        log_weights: leader.log_weights,
    };
    let alternative = |shock: usize| {
        let (leader, run) = (&leaders[shock], run_of(&leaders[shock]));
        let (lane, per) = (leader.lane, [unit, unit / tick, noise.swing][shock]);
        let squares = greater(0.0, run.filtered.squares.to_array()[lane]);
        let across_gap = is_long_gap(&observations[leader.peak]);
        let rival = if across_gap { scaled.log_likelihood(squares) } else { null.log_posterior - run.base[lane] };
        let (score, information) = run.score(leader.peak, shock, lane);
        let choice = choose(leader, squares - lesser(score * score / information, squares));

        let per_tick = 1.0 / tick;
        let mut log_factors = vec![IMPOSSIBLE; bins.len()];
        let mut estimates = vec![Estimate::default(); bins.len()];
        let peak = scaled.log_likelihood_with(squares, (score, information), widths[shock]) - rival;
        // A shock must stand out from the noise that follows it too, as in Welch's test.
        let welch = 0.5 * score * score / information
            * (unit / greater(choice.scale, least_scale(&bins[leader.peak..]))).powi(2);
        let discount = greater(0.0, peak - welch);
        for at in splits.clone() {
            let (score, information) = run.score(at, shock, lane);
            let factor = scaled.log_likelihood_with(squares, (score, information), widths[shock]) - rival - discount;
            log_factors[at] = greater(IMPOSSIBLE, factor);
            let [level, slope] = run.filtered.predicted(at);
            let (level, slope) = (level.to_array()[lane] * unit, slope.to_array()[lane] * unit);
            estimates[at] =
                Estimate { size: score / information * per, level: origin + level, slope: slope * per_tick };
        }
        Alternative { choice, log_factors, estimates }
    };

    let (filtered, lane) = (&run_of(&null).filtered, |values: Lanes| values.to_array()[null.lane]);
    let (choice, (gain, variance)) = (choose(&null, greater(0.0, lane(filtered.squares))), filtered.last_update());
    LevelEvidence {
        null: Null {
            choice,
            level: origin + lane(filtered.level) * unit,
            slope: lane(filtered.slope) * unit / tick,
            swing: noise.swing * (1.0 + lane(filtered.coefficient)),
            gain: lane(gain),
            surprise: choice.scale * lane(variance).sqrt(),
        },
        alternatives: (0..shocks).map(alternative).collect(),
    }
}

/// A low estimate of the scale of the noise in the `bins` after a shock, which allows for their being few.
fn least_scale(bins: &[Bin]) -> f64 {
    // The first second difference reaches back across the shock.
    pooled(&bins[1..]).map_or(0.0, |after| SD_PER_DEVIATION * after.roughness / 1.5)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::evidence::ALL_MODELS;
    use crate::testing::{bins, noise};

    #[test]
    fn a_step_in_white_noise_has_the_evidence_of_the_two_sample_t_test() {
        // The values mirror each other, so neither hypothesis has any use for a slope.
        let mirrored = |half: Vec<f64>| half.iter().chain(half.iter().rev()).copied().collect::<Vec<_>>();
        let after: Vec<f64> = mirrored(noise(4, 2)).iter().map(|value| value + 1.0).collect();
        let (before, white_only) = (mirrored(noise(30, 1)), 1);
        let values = [before.clone(), after.clone()].concat();
        let found = weigh(&bins(&values), &Noise::default(), 60..61, white_only);
        let step = &found.alternatives[Shock::Step as usize];
        assert!(!found.null.choice.sloped && !step.choice.sloped);

        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let squares = |values: &[f64]| values.iter().map(|value| (value - mean(values)).powi(2)).sum::<f64>();

        let (total, within) = (squares(&values), squares(&before) + squares(&after));
        let width = tuning::STEP_WIDTH.powi(2) * NOISE_MODELS[0].white.recip() * 60.0 * 8.0 / 68.0;
        let expected = 33.5 * (total / within).ln() - 0.5 * (1.0 + width + (total - within) / (within / 67.0)).ln();
        assert!((step.log_factors[60] - expected).abs() < 1e-2, "{} is not {expected}", step.log_factors[60]);
        assert!((step.estimates[60].size - (mean(&after) - mean(&before))).abs() < 1e-6);
        assert!((step.estimates[60].level - mean(&before)).abs() < 1e-6);
    }

    #[test]
    fn a_random_walk_gets_a_model_with_a_long_memory_and_its_jump_is_read_as_the_jump() {
        let mut steps = noise(70, 2);
        let walk = |steps: &[f64]| (1..=steps.len()).map(|end| steps[..end].iter().sum()).collect::<Vec<f64>>();
        let quiet = weigh(&bins(&walk(&steps)), &Noise::default(), 4..66, ALL_MODELS);
        assert!(quiet.null.choice.model.correlation > 0.8 || quiet.null.choice.model.wander > 0.0);
        steps[50] = 12.0;
        let step = &weigh(&bins(&walk(&steps)), &Noise::default(), 4..66, ALL_MODELS).alternatives[0];
        assert_eq!(crate::numeric::stats::argmax(&step.log_factors), 50);
        assert!((step.estimates[50].size - 12.0).abs() < 1.0 && step.log_factors[50] > 20.0);
    }
}
