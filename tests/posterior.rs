//! The run-length posterior against the enumeration of every segmentation of a short stream.
#![cfg(not(target_arch = "wasm32"))]

use libm::lgamma;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use shiftpoint::{ChannelType, Detector, Method, Options};

const LAMBDA: f64 = 5.0;

/// p(the last segment starts at s), for each s, given each segment's log marginal likelihood.
fn enumerate(length: usize, log_marginal: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut masses = vec![0.0; length];
    for cuts in 0..1_u32 << (length - 1) {
        let (mut start, mut log_joint) = (0, 0.0);
        for point in 1..length {
            if cuts >> (point - 1) & 1 == 1 {
                log_joint += log_marginal(start, point) - LAMBDA.ln();
                start = point;
            } else {
                log_joint += (1.0 - 1.0 / LAMBDA).ln();
            }
        }
        masses[start] += (log_joint + log_marginal(start, length)).exp();
    }
    let total: f64 = masses.iter().sum();
    masses.iter().map(|mass| mass / total).collect()
}

/// Each point's class, and p(the last segment starts at s) for each s.
fn run(method: Method, values: &[f64], adjust: impl FnOnce(&mut Options)) -> (Vec<i32>, Vec<f64>) {
    let mut options = Options::default();
    (options.method, options.lambda, options.max_runs) = (method, Some(LAMBDA), Some(1000));
    (options.center, options.scale) = (Some(vec![1.0]), Some(vec![2.0]));
    adjust(&mut options);
    let mut detector = Detector::new(options).unwrap();
    let classes = detector.push_many(values, 1).unwrap().classes;
    let posterior = detector.posterior();
    assert!(posterior.iter().map(|run| run.0).eq(0..values.len() as u64));
    (classes, posterior.iter().rev().map(|run| run.1).collect())
}

fn class_sizes(classes: &[i32]) -> impl Iterator<Item = f64> {
    (0..16).map(|id| classes.iter().filter(|&&class| class == id).count() as f64).filter(|&size| size > 0.0)
}

fn assert_close(found: &[f64], expected: &[f64]) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-10), "{found:?} is not {expected:?}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn paper_matches_the_ewens_formula(values in prop::collection::vec(-9.0..9.0, 1..11), alpha in 0.2..3.0) {
        let (classes, found) = run(Method::Paper, &values, |options| options.alpha = Some(alpha));
        assert_close(&found, &enumerate(values.len(), |start, end| {
            let tables: f64 = class_sizes(&classes[start..end]).map(|size| f64::ln(alpha) + lgamma(size)).sum();
            tables + lgamma(alpha) - lgamma(alpha + (end - start) as f64)
        }));
    }

    #[test]
    fn fixed_matches_the_dirichlet_multinomial(values in prop::collection::vec(-9.0..9.0, 1..11), count in 1..6_u64) {
        let (classes, found) = run(Method::Fixed, &values, |options| options.classes = Some(count));
        assert_close(&found, &enumerate(values.len(), |start, end| {
            let sizes: f64 = class_sizes(&classes[start..end]).map(|size| lgamma(size + 1.0)).sum();
            sizes + lgamma(count as f64) - lgamma((count as usize + end - start) as f64)
        }));
    }

    #[test]
    fn bocpd_matches_the_normal_gamma_marginal(values in prop::collection::vec(-9.0..9.0, 1..11)) {
        let (_, found) = run(Method::Bocpd, &values, |_| {});
        assert_close(&found, &enumerate(values.len(), |start, end| {
            let standard = || values[start..end].iter().map(|value: &f64| (value - 1.0) / 2.0);
            let (n, sum, squares) = ((end - start) as f64, standard().sum::<f64>(), standard().map(|x| x * x).sum::<f64>());
            let (alpha, beta) = (1.0 + n / 2.0, 1.0 + (squares - sum * sum / (n + 1.0)) / 2.0);
            lgamma(alpha) - alpha * beta.ln() - (n + 1.0).ln() / 2.0 - n / 2.0 * std::f64::consts::TAU.ln()
        }));
    }

    #[test]
    fn bocpd_matches_the_gamma_poisson_marginal(counts in prop::collection::vec(0..12_u8, 1..11)) {
        let values: Vec<f64> = counts.into_iter().map(f64::from).collect();
        let (_, found) = run(Method::Bocpd, &values, |options| options.channels = Some(vec![ChannelType::Count]));
        assert_close(&found, &enumerate(values.len(), |start, end| {
            let (rate, sum) = (1.0 / 1.5, values[start..end].iter().sum::<f64>());
            f64::ln(rate) + lgamma(1.0 + sum) - (1.0 + sum) * (rate + (end - start) as f64).ln()
        }));
    }
}
