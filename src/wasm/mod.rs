//! The JavaScript bindings: conversion and errors, no statistics.
//!
//! The package's TypeScript checks the type of every argument first, since release builds of wasm-bindgen coerce.

mod convert;
mod detector;
mod simulator;

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A number as JavaScript writes it.
    #[wasm_bindgen(js_name = String)]
    pub fn spell(number: f64) -> String;
}

/// No input should reach a panic. If one does, the console says where.
#[wasm_bindgen(start)]
fn report_panics() {
    console_error_panic_hook::set_once();
}

/// Smaller and faster than Rust's own allocator for wasm.
#[cfg(all(target_arch = "wasm32", not(target_feature = "atomics")))]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
