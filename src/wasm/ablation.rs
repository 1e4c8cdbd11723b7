//! The accuracy benchmark's switches.

use wasm_bindgen::prelude::*;

use crate::adaptive::ablation;

#[wasm_bindgen]
pub fn mechanisms() -> Vec<String> {
    ablation::names()
}

#[wasm_bindgen]
pub fn disable(position: Option<u32>) {
    ablation::disable(position);
}
