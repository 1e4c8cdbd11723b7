//! `Simulator`, with rows as flat numbers.

use js_sys::Float64Array;
use serde::Serialize;
use serde_wasm_bindgen::preserve;
use wasm_bindgen::prelude::*;

use super::convert::to_js;
use crate::simulate;
use crate::simulate::Scenario;

#[wasm_bindgen]
pub struct Simulator(simulate::Simulator);

#[wasm_bindgen]
impl Simulator {
    /// `scenario` is a position in [`Scenario::all`].
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: f64, seed: Option<f64>) -> Result<Simulator, JsValue> {
        let scenario = Scenario::all().nth(scenario as usize).unwrap_or(Scenario::Steps);
        Ok(Self(simulate::Simulator::new(scenario, seed.map(|seed| seed as u64))?))
    }

    /// Each channel's name and type, and the names of the category codes.
    pub fn describe(&self) -> Result<JsValue, JsValue> {
        to_js(&(self.0.channels(), Scenario::PLACES))
    }

    #[wasm_bindgen(js_name = nextRows)]
    pub fn next_rows(&mut self, count: f64) -> Result<JsValue, JsValue> {
        #[derive(Serialize)]
        struct Rows(#[serde(with = "preserve")] Float64Array, Vec<u64>);

        let simulation = self.0.next_rows(count as u64)?;
        to_js(&Rows(simulation.cells.as_slice().into(), simulation.changes))
    }

    #[wasm_bindgen(js_name = injectChange)]
    pub fn inject_change(&mut self) {
        self.0.inject_change();
    }

    #[wasm_bindgen(js_name = injectSpike)]
    pub fn inject_spike(&mut self) {
        self.0.inject_spike();
    }
}
