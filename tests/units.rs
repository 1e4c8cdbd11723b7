//! The default's changes do not depend on the data's offset, units or sign.
#![cfg(not(target_arch = "wasm32"))]

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use shiftpoint::{Detector, Options, Scenario, Simulator, detect};

/// The indices that are reported live, and with hindsight.
fn indices(values: &[f64]) -> [Vec<u64>; 2] {
    let live = Detector::new(Options::default()).unwrap().push_many(values, 1).unwrap();
    let hindsight = detect(values, 1, Options::default()).unwrap().batch;
    [live, hindsight].map(|batch| batch.changes.iter().map(|change| change.index).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_linear_map_moves_no_change(
        scenario in prop::sample::select(&[Scenario::Steps, Scenario::Spikes, Scenario::Spread, Scenario::Wandering]),
        seed in 0..1000_u64,
        power in -100..100,
        factor in prop_oneof![-9.0..-1.0, 1.0..9.0],
        offset in -1e4..1e4,
    ) {
        let values = Simulator::new(scenario, Some(seed)).unwrap().next_rows(1500).unwrap().cells;
        let mapped: Vec<f64> = values.iter().map(|value| (value + offset) * factor * 10_f64.powi(power)).collect();
        let found = indices(&values);
        prop_assert!(found.iter().all(|indices| !indices.is_empty()));
        prop_assert_eq!(indices(&mapped), found);
    }
}
