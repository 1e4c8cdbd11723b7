//! Input with no noise at all.
#![cfg(not(target_arch = "wasm32"))]

use shiftpoint::{Detector, Options};

#[test]
fn a_step_between_two_short_constants_is_found_live() {
    let batch = Detector::new(Options::default()).unwrap().push_many(&[[100.0; 12], [10.0; 12]].concat(), 1).unwrap();
    assert_eq!(batch.changes.iter().map(|change| change.index).collect::<Vec<_>>(), [12]);
}
