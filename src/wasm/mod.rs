//! The JavaScript bindings: conversion and errors, no statistics.
//!
//! The package's TypeScript checks the type of every argument first, since release builds of wasm-bindgen coerce.

mod convert;
mod detector;
mod simulator;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
