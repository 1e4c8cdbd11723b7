//! The crate as wasm, in Node and in a browser.
#![cfg(target_arch = "wasm32")]

use shiftpoint::{Detector, Options, Scenario, Simulator, detect};
use wasm_bindgen_test::wasm_bindgen_test;

#[wasm_bindgen_test]
fn planted_changes_are_found_live_and_with_hindsight() {
    for scenario in [Scenario::Regimes, Scenario::Wide] {
        let mut simulator = Simulator::new(scenario, Some(2)).unwrap();
        let (width, simulation) = (simulator.channels().len(), simulator.next_rows(1500).unwrap());
        let live = Detector::new(Options::default()).unwrap().push_many(&simulation.cells, width).unwrap();
        for batch in [live, detect(&simulation.cells, width, Options::default()).unwrap().batch] {
            assert_eq!(batch.changes.len(), simulation.changes.len());
            assert!(batch.changes.iter().zip(&simulation.changes).all(|(found, &at)| found.index.abs_diff(at) <= 3));
        }
    }
}

#[wasm_bindgen_test]
fn the_host_gives_a_seed_when_there_is_none() {
    let [a, b] = [(); 2].map(|()| Simulator::new(Scenario::Quiet, None).unwrap().next_rows(4).unwrap());
    assert_ne!(a, b);
}

#[wasm_bindgen_test]
fn a_restored_detector_continues_bit_for_bit() {
    let cells = Simulator::new(Scenario::Drill, Some(1)).unwrap().next_rows(3000).unwrap().cells;
    let mut detector = Detector::new(Options::default()).unwrap();
    detector.push_many(&cells[..1000], 1).unwrap();
    let mut restored = Detector::restore(&detector.save()).unwrap();
    assert_eq!(restored.push_many(&cells[1000..], 1), detector.push_many(&cells[1000..], 1));
    assert_eq!(restored.save(), detector.save());
}

#[wasm_bindgen_test]
fn errors_spell_numbers_as_javascript_does() {
    let error = Detector::new(Options::default()).unwrap().push(&[f64::INFINITY]).unwrap_err();
    assert_eq!(error.to_string(), "row 0, channel 0: expected a finite number; found Infinity");
}
