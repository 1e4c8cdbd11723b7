//! A Kalman filter and smoother, which give the score test for a shock at every point in one pass each way
//! (de Jong and Penzer, 1998).
//!
//! The state is a level, a slope and an AR(1) term. The first lane of each vector has no slope, and the second a free one.
//! The cycle's profile is a regressor, so a swing that is larger or smaller than usual is no evidence of a step.

use crate::adaptive::noise::Model;
use crate::numeric::lanes::{Lanes, greater, quick_ln};

/// The variance that stands for no prior knowledge.
const DIFFUSE: f64 = 1e7;

/// A bin, scaled for the filter. Times are in typical intervals.
#[derive(Debug, Clone, Copy)]
pub struct Observation {
    pub value: f64,
    pub regressor: f64,
    pub count: f64,
    /// The variance of the noise here, over its usual variance.
    pub variance: f64,
    /// The time since the last bin, and the points of noise that came in it. A gap counts as points.
    pub elapsed: f64,
    pub points: f64,
    /// Those points, each counted by its variance, and the variance of a mean of white noise.
    pub walked: f64,
    pub per_value: f64,
    /// The time since the last value before this bin.
    pub lead: f64,
}

/// The least-squares estimate of a shock is `score / information`, and it takes `score² / information` off the squares.
#[derive(Debug, Clone, Copy, Default)]
pub struct Score {
    pub score: Lanes,
    pub information: Lanes,
}

/// What the forward pass leaves for the backward one.
#[derive(Debug, Clone, Copy)]
struct Update {
    innovation: Lanes,
    regressor: Lanes,
    precision: Lanes,
    gains: [Lanes; 3],
    loading: Lanes,
    decay: Lanes,
    predicted: [Lanes; 2],
}

/// One noise model's account of the observations. The first fixes the level, and is not scored.
#[derive(Debug, Clone)]
pub struct Filtered {
    /// The sum of the squared innovations over their variances, and the sum of the logs of those variances. The second
    /// lane still lacks the log of its prior variance for the slope.
    pub squares: Lanes,
    pub log_determinant: Lanes,
    /// The state at the last observation, and the regressor's coefficient.
    pub level: Lanes,
    pub slope: Lanes,
    pub coefficient: Lanes,
    pub slope_variance: f64,
    coefficient_information: Lanes,
    updates: Vec<Update>,
}

/// The mean of the state.
#[derive(Clone, Copy)]
struct Mean([Lanes; 3]);

impl Mean {
    /// Moves on to an observed `value`. Returns the level and the slope predicted for it, and its innovation.
    fn observe(
        &mut self,
        value: f64,
        elapsed: Lanes,
        decay: Lanes,
        loading: Lanes,
        gains: [Lanes; 3],
    ) -> ([Lanes; 2], Lanes) {
        let [level, slope, term] = self.0;
        let (level, term) = (level + slope * elapsed, term * decay);
        let innovation = Lanes::splat(value) - level - loading * term;
        self.0 = [level + gains[0] * innovation, slope + gains[1] * innovation, term + gains[2] * innovation];
        ([level, slope], innovation)
    }
}

/// Filters at least two `observations`. The slope starts at `tilt`, and the coefficient has the prior precision `ridge`.
pub fn filter(observations: &[Observation], model: &Model, tilt: f64, ridge: f64) -> Filtered {
    let (zero, first, splat) = (Lanes::ZERO, &observations[0], Lanes::splat);
    let mut data = Mean([splat(first.value), Lanes::from([0.0, tilt]), zero]);
    let mut cycle = Mean([splat(first.regressor), zero, zero]);
    // The covariances of the level (l), the slope (s) and the AR term (a), which has the variance 1.
    let (mut ll, mut ls, mut la, mut sa, mut aa) = (splat(DIFFUSE), zero, zero, zero, Lanes::ONE);
    let diffuse_slope = DIFFUSE / greater(observations[1].elapsed, 1.0).powi(2);
    let mut ss = Lanes::from([0.0, diffuse_slope]);
    let (mut squares, mut products, mut information) = (zero, zero, splat(ridge));
    let (mut determinant, mut log_determinant) = (Lanes::ONE, zero);
    let log = |value: Lanes| Lanes::from([quick_ln(value.to_array()[0]), quick_ln(value.to_array()[1])]);
    let mut updates = Vec::with_capacity(observations.len());
    let inflation = (1.0 + model.correlation) / (1.0 - model.correlation);

    for (at, next) in observations.iter().enumerate() {
        // Means of the AR process are treated as an AR process with the same long-run variance.
        let (decay, loading) = if model.correlated > 0.0 {
            let variance = model.correlated * next.variance * inflation / (next.count + inflation - 1.0);
            (splat((inflation - 1.0) / (inflation - 1.0 + 2.0 * next.points)), splat(variance.sqrt()))
        } else {
            (zero, zero)
        };
        let (elapsed, points) = (splat(next.elapsed), next.points);
        let walk = model.wander * next.walked;
        let bend = model.bend * points * next.variance;
        ll += elapsed * (ls + ls + elapsed * ss) + splat(walk + bend * (points * points - 1.0) * (1.0 / 3.0));
        ls += elapsed * ss + splat(bend * (points - 1.0) * 0.5);
        ss += splat(if at > 0 { bend } else { 0.0 });
        (la, sa, aa) = ((la + elapsed * sa) * decay, sa * decay, Lanes::ONE + (aa - 1.0) * decay * decay);

        // The mean of a stretch of a random walk varies less than the walk at its middle.
        let white = (model.white - model.wander * (next.count * next.count - 1.0) * (1.0 / 6.0)) * next.per_value;
        let (l, s, a) = (ll + loading * la, ls + loading * sa, la + loading * aa);
        let variance = l + loading * a + white;
        let precision = Lanes::ONE / variance;
        let gains = [l * precision, s * precision, a * precision];
        (ll, ls, la) = (ll - gains[0] * l, ls - gains[0] * s, la - gains[0] * a);
        (ss, sa, aa) = (ss - gains[1] * s, sa - gains[1] * a, aa - gains[2] * a);

        let (predicted, innovation) = data.observe(next.value, elapsed, decay, loading, gains);
        let regressor =
            if ridge > 0.0 { cycle.observe(next.regressor, elapsed, decay, loading, gains).1 } else { zero };
        if at > 0 {
            squares += innovation * innovation * precision;
            products += innovation * regressor * precision;
            information += regressor * regressor * precision;
            determinant *= variance;
        }
        if at % 8 == 7 {
            (log_determinant, determinant) = (log_determinant + log(determinant), Lanes::ONE);
        }
        updates.push(Update { innovation, regressor, precision, gains, loading, decay, predicted });
    }
    let (information, occam) = if ridge > 0.0 { (information, information / ridge) } else { (Lanes::ONE, Lanes::ONE) };
    let coefficient = products / information;
    Filtered {
        squares: squares - products * coefficient,
        log_determinant: log_determinant + log(determinant * occam / Lanes::from([1.0, diffuse_slope])),
        slope_variance: ss.to_array()[1],
        level: data.0[0] - coefficient * cycle.0[0],
        slope: data.0[1] - coefficient * cycle.0[1],
        coefficient,
        coefficient_information: information,
        updates,
    }
}

impl Filtered {
    /// The level and the slope that the earlier observations predict for the one `at`.
    pub fn predicted(&self, at: usize) -> [Lanes; 2] {
        self.updates[at].predicted
    }

    /// The share of the last innovation that went into the level, and that innovation's variance.
    pub fn last_update(&self) -> (Lanes, Lanes) {
        let last = &self.updates[self.updates.len() - 1];
        (last.gains[0], Lanes::ONE / last.precision)
    }

    /// For each observation from the third, the scores of a step, a turn and a change of coefficient just before it.
    pub fn smooth(&self, observations: &[Observation]) -> Vec<[Score; 3]> {
        let zero = Lanes::ZERO;
        let mut scores = vec![[Score::default(); 3]; observations.len()];
        // The smoothing cumulants of the data and the regressor, and the information matrix that they share.
        let (mut data, mut cycle) = ([zero; 3], [zero; 3]);
        let (mut ll, mut ls, mut la, mut ss, mut sa, mut aa) = (zero, zero, zero, zero, zero, zero);
        let (mut swing, per_information) = (Score::default(), Lanes::ONE / self.coefficient_information);
        for ((update, observation), scores) in self.updates.iter().zip(observations).zip(&mut scores).skip(2).rev() {
            let &Update { innovation, regressor, precision, gains: [kl, ks, ka], loading, decay, .. } = update;
            let residual = innovation - self.coefficient * regressor;
            for ([level, slope, term], innovation) in [(&mut data, residual), (&mut cycle, regressor)] {
                let error = innovation * precision - kl * *level - ks * *slope - ka * *term;
                (*level, *term) = (*level + error, *term + loading * error);
            }
            let (l, s, a) = (ll * kl + ls * ks + la * ka, ls * kl + ss * ks + sa * ka, la * kl + sa * ks + aa * ka);
            let variance = precision + kl * l + ks * s + ka * a;
            (ll, ls, la) = (ll + variance - l - l, ls - s, la + loading * (variance - l) - a);
            (sa, aa) = (sa - loading * s, aa + loading * (loading * variance - a - a));
            swing.score += regressor * residual * precision;
            swing.information += regressor * regressor * precision;

            // What the regressor could explain as well is no information about the shock.
            let net = |score, information: Lanes, shared: Lanes| Score {
                score,
                information: information - shared * shared * per_information,
            };
            let lead = Lanes::splat(observation.lead);
            *scores = [
                net(data[0], ll, cycle[0]),
                net(lead * data[0] + data[1], lead * (lead * ll + ls + ls) + ss, lead * cycle[0] + cycle[1]),
                net(swing.score, swing.information, swing.information),
            ];

            let elapsed = Lanes::splat(observation.elapsed);
            for [level, slope, term] in [&mut data, &mut cycle] {
                (*slope, *term) = (*slope + elapsed * *level, *term * decay);
            }
            (ss, ls) = (ss + elapsed * (ls + ls + elapsed * ll), ls + elapsed * ll);
            (sa, la, aa) = ((sa + elapsed * la) * decay, la * decay, aa * decay * decay);
        }
        scores
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::noise::NOISE_MODELS;
    use crate::testing::noise;

    const LENGTH: usize = 14;

    /// The covariance of two values under a model, as it is defined.
    fn covariance(model: &Model, i: usize, j: usize) -> f64 {
        let bends: f64 = (1..i.min(j)).map(|shock| ((i - shock) * (j - shock)) as f64).sum();
        model.white * f64::from(i == j)
            + model.correlated * model.correlation.powi(i.abs_diff(j) as i32)
            + model.wander * i.min(j) as f64
            + model.bend * bends
    }

    /// The residual sum of squares of generalised least squares, by a Cholesky factor and Gram–Schmidt.
    fn least_squares(model: &Model, values: &[f64], columns: &[Vec<f64>]) -> f64 {
        let mut factor = [[0.0; LENGTH]; LENGTH];
        for (i, j) in (0..LENGTH).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let rest = covariance(model, i, j) - (0..j).map(|k| factor[i][k] * factor[j][k]).sum::<f64>();
            factor[i][j] = if i == j { rest.sqrt() } else { rest / factor[j][j] };
        }
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let mut basis: Vec<Vec<f64>> = Vec::new();
        for column in columns.iter().map(Vec::as_slice).chain([values]) {
            let mut white = Vec::new();
            (0..LENGTH).for_each(|i| white.push((column[i] - dot(&factor[i], &white)) / factor[i][i]));
            for earlier in &basis {
                let share = dot(&white, earlier) / dot(earlier, earlier);
                white.iter_mut().zip(earlier).for_each(|(value, earlier)| *value -= share * earlier);
            }
            basis.push(white);
        }
        dot(&basis[columns.len()], &basis[columns.len()])
    }

    #[test]
    fn steps_and_turns_take_off_what_generalised_least_squares_says_in_every_model() {
        let (values, profile) = (noise(LENGTH, 1), noise(LENGTH, 2));
        let column = |shape: &dyn Fn(f64) -> f64| (0..LENGTH).map(|t| shape(t as f64)).collect::<Vec<_>>();
        for (model, cyclic) in NOISE_MODELS.iter().flat_map(|model| [(model, false), (model, true)]) {
            let observe = |(at, (&value, &regressor)): (usize, (&f64, &f64))| {
                let elapsed = f64::from(at > 0);
                Observation {
                    value,
                    regressor,
                    count: 1.0,
                    variance: 1.0,
                    elapsed,
                    points: 1.0,
                    walked: 1.0,
                    per_value: 1.0,
                    lead: 1.0,
                }
            };
            let observations: Vec<_> = values.iter().zip(&profile).enumerate().map(observe).collect();
            let filtered = filter(&observations, model, 0.0, if cyclic { 1e-9 } else { 0.0 });
            let scores = filtered.smooth(&observations);
            let mut null = vec![column(&|_| 1.0), column(&|t| t)];
            null.extend(cyclic.then(|| profile.clone()));
            let squares = least_squares(model, &values, &null);
            assert!((filtered.squares.to_array()[1] / squares - 1.0).abs() < 1e-4, "{model:?}");
            for (at, &scores) in scores.iter().enumerate().skip(2) {
                let shocks = [column(&|t| f64::from(t >= at as f64)), column(&|t| (t + 1.0 - at as f64).max(0.0))];
                for (shock, Score { score, information }) in shocks.into_iter().zip(scores) {
                    let gain = squares - least_squares(model, &values, &[null.clone(), vec![shock]].concat());
                    let found = (score * score / information).to_array()[1];
                    assert!((found - gain).abs() < 1e-4 * squares, "{model:?} at {at}: {found} is not {gain}");
                }
            }
        }
    }
}
