//! `Detector` and `detect`, on rows that are already numbers.

use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

use super::convert::{batch_to_js, to_js};
use crate::calendar::UtcOffset;
use crate::change::{Batch, Change};
use crate::options::Options;
use crate::stream::clock::Clock;
use crate::{detector, limits};

/// A detector, with the result of its last `push` to read field by field: building an object here would be slow.
#[wasm_bindgen]
pub struct Detector {
    inner: detector::Detector,
    class: i32,
    run_length: u64,
    change: Option<Change>,
    note: String,
}

impl From<detector::Detector> for Detector {
    fn from(inner: detector::Detector) -> Self {
        Self { inner, class: -1, run_length: 0, change: None, note: String::new() }
    }
}

#[wasm_bindgen]
impl Detector {
    #[wasm_bindgen(constructor)]
    pub fn new(options: JsValue) -> Result<Detector, JsValue> {
        Ok(detector::Detector::new(from_value(options)?)?.into())
    }

    /// Refuses foreign or newer state by its first bytes, before the rest is copied in.
    #[wasm_bindgen(js_name = checkHeader)]
    pub fn check_header(first_bytes: &[u8]) -> Result<(), JsValue> {
        Ok(crate::saved::read_header(first_bytes).map(drop)?)
    }

    pub fn restore(bytes: &[u8]) -> Result<Detector, JsValue> {
        let (inner, note) = detector::Detector::restore_with_note(bytes)?;
        Ok(Self { note: note.into(), ..inner.into() })
    }

    /// The note that came with the restored bytes.
    #[wasm_bindgen(js_name = takeNote)]
    pub fn take_note(&mut self) -> String {
        std::mem::take(&mut self.note)
    }

    pub fn save(&self, note: &str) -> Vec<u8> {
        self.inner.save_with_note(note)
    }

    #[wasm_bindgen(js_name = setUtcOffset)]
    pub fn set_utc_offset(&mut self, from: f64, offset: f64) -> Result<(), JsValue> {
        // A row whose time goes backwards is about to be refused, and must change nothing.
        if matches!(self.inner.0.clock, Clock::Timed(latest) if from < latest) {
            return Ok(());
        }
        Ok(self.inner.set_utc_offset(UtcOffset { from, offset })?)
    }

    /// Returns whether the row confirmed a change.
    pub fn push(&mut self, row: &[f64], time: Option<f64>) -> Result<bool, JsValue> {
        let step = self.inner.push_row(row, time)?;
        (self.class, self.run_length, self.change) =
            (step.class.map_or(-1, |id| id as i32), step.run_length, step.change);
        Ok(self.change.is_some())
    }

    /// `push` for one channel, with no array to copy.
    #[wasm_bindgen(js_name = pushValue)]
    pub fn push_value(&mut self, value: f64, time: Option<f64>) -> Result<bool, JsValue> {
        self.push(&[value], time)
    }

    #[wasm_bindgen(js_name = lastClass)]
    pub fn last_class(&self) -> i32 {
        self.class
    }

    #[wasm_bindgen(js_name = lastRunLength)]
    pub fn last_run_length(&self) -> f64 {
        self.run_length as f64
    }

    #[wasm_bindgen(js_name = lastChange)]
    pub fn last_change(&self) -> Result<JsValue, JsValue> {
        to_js(&self.change)
    }

    #[wasm_bindgen(js_name = pushMany)]
    pub fn push_many(&mut self, cells: &[f64], width: usize, times: Option<Vec<f64>>) -> Result<JsValue, JsValue> {
        batch_to_js(&self.inner.push_rows(cells, width, times.as_deref())?, None)
    }

    /// `pushMany` for missing rows, while the channels are still unknown.
    pub fn skip(&mut self, count: usize, times: Option<Vec<f64>>) -> Result<JsValue, JsValue> {
        let mut batch = Batch::with_capacity(count);
        for nth in 0..count {
            let time = times.as_ref().and_then(|times| times.get(nth).copied());
            batch.record(None, self.inner.push_row(&[], time)?.run_length);
        }
        batch_to_js(&batch, None)
    }

    pub fn observations(&self) -> f64 {
        self.inner.observations() as f64
    }

    pub fn channels(&self) -> Result<JsValue, JsValue> {
        to_js(&self.inner.channels())
    }

    /// Each run's length and probability, one run after another.
    pub fn posterior(&self) -> Vec<f64> {
        self.inner.posterior().into_iter().flat_map(|(length, probability)| [length as f64, probability]).collect()
    }

    pub fn classes(&self) -> Result<JsValue, JsValue> {
        to_js(&self.inner.classes())
    }

    pub fn cycles(&self) -> Result<JsValue, JsValue> {
        to_js(&self.inner.cycles())
    }

    pub fn reset(&mut self) {
        self.inner.reset();
    }
}

#[wasm_bindgen]
pub fn detect(
    cells: &[f64],
    width: usize,
    times: Option<Vec<f64>>,
    options: JsValue,
    left_out: &[f64],
) -> Result<JsValue, JsValue> {
    let detection = crate::detection::detect_rows(cells, width, times.as_deref(), from_value(options)?, left_out)?;
    batch_to_js(&detection.batch, Some(&detection))
}

/// Checks the options, and returns the types of the channels that they declare.
#[wasm_bindgen(js_name = declaredChannels)]
pub fn declared_channels(options: JsValue) -> Result<JsValue, JsValue> {
    let options: Options = from_value(options)?;
    options.check()?;
    to_js(&options.declared_types().unwrap_or_default())
}

/// The limits on channels, categories and cells, which the package applies before it copies anything.
#[wasm_bindgen]
pub fn limits() -> Vec<u32> {
    [limits::CHANNELS, limits::CATEGORIES, limits::SERIES_CELLS].map(|limit| limit as u32).into()
}
